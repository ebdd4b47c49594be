package dev.tiller.internal.data.text;

import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.DataFiles;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.data.load.FolderColumns;
import dev.tiller.internal.data.load.Input;
import dev.tiller.internal.data.load.Loader;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Planner;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.problem.DataSpec;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Delimited text, LIBSVM or JSON Lines, which both engines read with the same code. */
public final class TextInput implements Input<TextInput> {
  private final String origin;
  private final List<DataFile> files;
  private final Headers headers;
  private final Contents contents;
  private final Map<String, String> folderKeys;
  private final List<String> names;

  private TextInput(String origin, List<DataFile> files, Headers headers, Contents contents) {
    this.origin = origin;
    this.files = files;
    this.headers = headers;
    this.contents = contents;
    this.folderKeys = headers.first().file().file().keys();
    this.names = FolderColumns.names(contents.names(), folderKeys);
  }

  /** Finds the dialect and the columns from the first file that has any. */
  public static TextInput open(ProblemSpec spec, Storage storage, DataFiles found, Format format) {
    DataSpec data = Loader.dataOf(spec);
    Text delimiter = data.delimiter();
    Dialect dialect =
        new Dialect(
            storage,
            format,
            data.encoding(),
            delimiter == null ? null : Delimiter.named(delimiter),
            Planner.expectedNames(spec, data),
            List.copyOf(data.columns()));
    String origin = data.location().value();
    for (DataFile file : found.files()) {
      Head head = dialect.head(file);
      Header header = dialect.header(head);
      Contents contents =
          switch (format) {
            case LIBSVM -> LibsvmContents.of(head, data);
            case JSON -> new JsonContents(header, dialect.expected());
            default -> new DelimitedContents(head, header, data.na());
          };
      if (!contents.names().isEmpty()) {
        return new TextInput(origin, found.files(), new Headers(dialect, header), contents);
      }
    }
    throw Place.of(origin).error("there are no rows of data.");
  }

  /** Divides the files into partitions of about the given size. */
  public Partitions partitions(Projection projection, long partitionBytes, Survey.Counter counter) {
    List<Slot> inFiles = new ArrayList<>();
    List<Slot> inFolders = new ArrayList<>();
    for (Slot slot : projection.slots()) {
      (slot.column() < contents.names().size() ? inFiles : inFolders).add(slot);
    }
    List<List<Piece>> pieces = new Survey(headers, counter, partitionBytes).partitions(files);
    return new TextPartitions(headers, contents.opener(), pieces, inFiles, inFolders);
  }

  @Override
  public String origin() {
    return origin;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public ColumnType type(int column) {
    return column < contents.names().size()
        ? contents.type(column)
        : FolderColumns.type(names.get(column), folderKeys);
  }

  @Override
  public String advice() {
    return contents.advice();
  }

  @Override
  public Map<String, String> detected(Tally tally) {
    Map<String, String> detected = headers.dialect().format().detected(files.size());
    if (headers.first().file().isGzip()) {
      detected.put("compression", "gzip");
    }
    detected.putAll(contents.detected(tally));
    return detected;
  }

  @Override
  public Optional<Mark> likelyMark() {
    return contents.likelyMark();
  }

  @Override
  public boolean mayGroupWithPoints() {
    return headers.first().delimiter().symbol() == ';';
  }

  @Override
  public Optional<TextInput> revised(Tally tally) {
    return contents.revised(tally).map(known -> new TextInput(origin, files, headers, known));
  }
}
