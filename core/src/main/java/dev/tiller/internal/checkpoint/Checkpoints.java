package dev.tiller.internal.checkpoint;

import dev.tiller.internal.input.Place;
import dev.tiller.internal.storage.Locations;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The folder of a run's checkpoints. Each has a new number and none is changed once written, so
 * they are safe on a store that cannot rename. The caller holds the output folder's lock.
 */
public final class Checkpoints {
  /** The newest, and two to fall back on. */
  static final int KEPT = 3;

  /**
   * Its presence says that the checkpoints' run reached a verdict, and has nothing left to lose.
   */
  private static final String FINISHED = "finished";

  private static final Pattern NAME = Pattern.compile("\\d{8,18}\\.checkpoint");

  private final Storage storage;
  private final String folder;

  /** The number of the first checkpoint that belongs to this run; all before it are another's. */
  private long firstOwn = Long.MAX_VALUE;

  public Checkpoints(Storage storage, String folder) {
    this.storage = storage;
    this.folder = folder;
  }

  /**
   * The newest checkpoint that is intact, if there is one to go on from.
   *
   * @throws BadInputException if it is of an unfinished run on another problem or other data
   */
  public Optional<Checkpoint> resume(Identity identity, Consumer<String> notes) throws IOException {
    List<Storage.Entry> files = files();
    for (int i = files.size() - 1; i >= 0; i--) {
      Storage.Entry file = files.get(i);
      Optional<Checkpoint> found = read(file);
      if (found.isEmpty()) {
        notes.accept(
            "The checkpoint "
                + file.name()
                + " is damaged, so "
                + (i > 0 ? "the one before it is tried." : "the run starts afresh."));
        continue;
      }
      Optional<String> change = identity.changeSince(found.get().identity());
      if (change.isPresent() && storage.find(at(FINISHED)).isPresent()) {
        return Optional.empty();
      }
      if (change.isPresent()) {
        throw Place.of(file.location())
            .error(
                "the run cannot be resumed: "
                    + change.get()
                    + ". Undo the change, or leave out --resume to start afresh.");
      }
      notes.accept("Resumed from the checkpoint " + file.name() + ".");
      if (identity.partitioning() != found.get().identity().partitioning()) {
        notes.accept(
            "The rows are divided otherwise than at the checkpoint, so the answer agrees"
                + " within the tolerance, not bit for bit.");
      }
      firstOwn = 0;
      return found;
    }
    return Optional.empty();
  }

  /** Adds a checkpoint, and only then drops old ones and those of other runs. */
  public void add(Checkpoint checkpoint) throws IOException {
    List<Storage.Entry> files = files();
    long number = files.isEmpty() ? 1 : number(files.get(files.size() - 1)) + 1;
    storage.delete(at(FINISHED));
    storage.write(
        at(String.format(Locale.ROOT, "%08d.checkpoint", number)),
        out -> CheckpointFormat.write(checkpoint, out));
    firstOwn = Math.min(firstOwn, number);
    prune(files, KEPT - 1);
  }

  /** Records that the run has its verdict, so that {@code --resume} on new input starts afresh. */
  public void finish() throws IOException {
    prune(files(), KEPT);
    storage.create(at(FINISHED), new byte[0]);
  }

  private void prune(List<Storage.Entry> files, int kept) throws IOException {
    for (int i = 0; i < files.size(); i++) {
      if (i < files.size() - kept || number(files.get(i)) < firstOwn) {
        storage.delete(files.get(i).location());
      }
    }
  }

  private Optional<Checkpoint> read(Storage.Entry file) throws IOException {
    try (InputStream in = storage.open(file.location(), 0)) {
      if (!CheckpointFormat.isIntact(in, file.size())) {
        return Optional.empty();
      }
    } catch (IOException unreadable) {
      // A file system with checksums of its own reports damage in this way.
      return Optional.empty();
    }
    try (InputStream in = storage.open(file.location(), 0)) {
      return Optional.of(CheckpointFormat.read(in, file.location()));
    }
  }

  private List<Storage.Entry> files() throws IOException {
    return storage.list(folder).stream()
        .filter(entry -> NAME.matcher(entry.name()).matches())
        .sorted(Comparator.comparingLong(Checkpoints::number))
        .toList();
  }

  private static long number(Storage.Entry file) {
    return Long.parseLong(file.name().substring(0, file.name().indexOf('.')));
  }

  private String at(String name) {
    return Locations.resolve(folder, name);
  }
}
