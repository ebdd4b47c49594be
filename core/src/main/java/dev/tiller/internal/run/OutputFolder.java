package dev.tiller.internal.run;

import dev.tiller.internal.checkpoint.Checkpoint;
import dev.tiller.internal.checkpoint.Checkpoints;
import dev.tiller.internal.checkpoint.Identity;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.report.CsvFiles;
import dev.tiller.internal.report.Finished;
import dev.tiller.internal.report.HtmlReport;
import dev.tiller.internal.report.ResultJson;
import dev.tiller.internal.storage.Locations;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The folder that a run has to itself for its checkpoints and results. */
final class OutputFolder implements AutoCloseable {
  private static final String CHECKPOINTS = "checkpoints";

  /** What a storage names a file while it writes it. */
  private static final Pattern DRAFT =
      Pattern.compile(
          "\\.(result\\.json|solution\\.csv|trace\\.csv|report\\.html|\\d+\\.checkpoint)\\.\\p{XDigit}+\\.tmp");

  private final Storage storage;
  private final String folder;
  private final FolderLock lock;
  private final Checkpoints checkpoints;

  private OutputFolder(Storage storage, String folder, FolderLock lock) {
    this.storage = storage;
    this.folder = folder;
    this.lock = lock;
    this.checkpoints = new Checkpoints(storage, at(CHECKPOINTS));
  }

  /** Takes the folder, or says now why the results could not be written later. */
  static OutputFolder open(Storage storage, String folder, String runId) {
    try {
      requireKind(storage, folder, "", true);
      requireKind(storage, folder, CHECKPOINTS, true);
      for (String file : List.of("solution.csv", "trace.csv", "report.html", "result.json")) {
        requireKind(storage, folder, file, false);
      }
      return new OutputFolder(storage, folder, FolderLock.acquire(storage, folder, runId));
    } catch (IOException fault) {
      throw Place.of(folder)
          .error(
              "the output folder cannot be written: "
                  + Faults.reason(fault)
                  + ". Choose another with --out.");
    }
  }

  private static void requireKind(Storage storage, String folder, String name, boolean isFolder)
      throws IOException {
    String location = name.isEmpty() ? folder : Locations.resolve(folder, name);
    if (storage.find(location).filter(entry -> entry.folder() != isFolder).isPresent()) {
      throw new IOException(
          (name.isEmpty() ? "it" : name + " in it") + (isFolder ? " is a file" : " is a folder"));
    }
  }

  Optional<Checkpoint> resume(Identity identity, Consumer<String> notes) {
    try {
      return checkpoints.resume(identity, notes);
    } catch (IOException fault) {
      throw Place.of(at(CHECKPOINTS))
          .error(
              "the checkpoints cannot be read: "
                  + Faults.reason(fault)
                  + ". Leave out --resume to start afresh.");
    }
  }

  void add(Checkpoint checkpoint) throws IOException {
    lock.verify();
    checkpoints.add(checkpoint);
  }

  /** Writes the results, {@code result.json} last, so that its run id vouches for the others. */
  void write(Finished run, boolean settled) {
    try {
      lock.verify();
      removeDrafts(folder);
      removeDrafts(at(CHECKPOINTS));
      storage.write(at("solution.csv"), out -> CsvFiles.solution(run, out));
      storage.write(at("trace.csv"), out -> CsvFiles.trace(run, out));
      storage.write(at("report.html"), out -> HtmlReport.write(run, out));
      if (settled) {
        checkpoints.finish();
      }
      storage.write(at("result.json"), out -> ResultJson.write(run, out));
    } catch (IOException fault) {
      throw new UncheckedIOException(
          folder + ": the results cannot be written: " + Faults.reason(fault) + ".", fault);
    }
  }

  /** Clears away what killed runs left half written. */
  private void removeDrafts(String from) throws IOException {
    for (Storage.Entry entry : storage.list(from)) {
      if (DRAFT.matcher(entry.name()).matches()) {
        storage.delete(entry.location());
      }
    }
  }

  private String at(String name) {
    return Locations.resolve(folder, name);
  }

  @Override
  public void close() {
    lock.close();
  }
}
