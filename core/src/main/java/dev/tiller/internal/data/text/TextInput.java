package dev.tiller.internal.data.text;

import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.DataFiles;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.data.load.Input;
import dev.tiller.internal.data.load.Loader;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.ColumnNames;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Planner;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Mention;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.problem.DataSpec;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.Storage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Delimited or LIBSVM files, which both engines read with the same code. */
public final class TextInput implements Input<TextInput> {
  private final String origin;
  private final List<DataFile> files;
  private final Headers headers;
  private final List<String> names;
  private final @Nullable Preview preview;
  private final Features features;

  /**
   * What is known of a LIBSVM file's features.
   *
   * @param width zero until every row has been read
   * @param tested whether {@code where} may use them, and so needs their width
   */
  private record Features(int firstIndex, int width, boolean tested) {}

  private TextInput(
      String origin,
      List<DataFile> files,
      Headers headers,
      @Nullable Preview preview,
      Features features) {
    this.origin = origin;
    this.files = files;
    this.headers = headers;
    this.preview = preview;
    this.features = features;
    this.names = new ArrayList<>(headers.first().names());
    if (preview != null) {
      ColumnNames own = new ColumnNames(headers.first().names());
      for (String key : headers.first().file().file().keys().keySet()) {
        if (own.matching(key).isEmpty()) {
          names.add(key);
        }
      }
    }
  }

  /** Finds the dialect and the columns from the first file that has any. */
  public static TextInput open(ProblemSpec spec, Storage storage, DataFiles found, Format format) {
    DataSpec data = Loader.dataOf(spec);
    Text delimiter = data.delimiter();
    Dialect dialect =
        new Dialect(
            storage,
            format == Format.LIBSVM,
            data.encoding(),
            delimiter == null ? null : Delimiter.named(delimiter),
            Planner.expectedNames(spec, data),
            List.copyOf(data.columns()));
    String origin = data.location().value();
    for (DataFile file : found.files()) {
      Head head = dialect.head(file);
      Header header = dialect.header(head);
      if (!header.names().isEmpty()) {
        Preview preview = dialect.libsvm() ? null : new Preview(head, header, data.na());
        int firstIndex = dialect.libsvm() && hasIndexZero(head) ? 0 : 1;
        Features features = new Features(firstIndex, 0, testsFeatures(data));
        return new TextInput(
            origin, found.files(), new Headers(dialect, header), preview, features);
      }
    }
    throw Place.of(origin).error("there are no rows of data.");
  }

  private static boolean hasIndexZero(Head head) {
    for (String line : head.latin1().lines().toList()) {
      int zero = line.indexOf(" 0:");
      if (zero >= 0 && line.lastIndexOf('#', zero) < 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean testsFeatures(DataSpec data) {
    Formula where = data.where();
    return where != null
        && where.mentions().stream()
            .map(Mention::name)
            .anyMatch(
                name ->
                    data.vectors().containsKey(name)
                        || ColumnNames.loosely(name).equals("features"));
  }

  /** Divides the files into partitions of about the given size. */
  public Partitions partitions(Projection projection, long partitionBytes, Survey.Counter counter) {
    List<List<Piece>> pieces = new Survey(headers, counter, partitionBytes).partitions(files);
    return new TextPartitions(headers, pieces, projection, features.firstIndex());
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
    if (preview == null) {
      return column == 0 ? ColumnType.NUMBER : ColumnType.vector(features.width(), true);
    }
    String key = headers.first().file().file().keys().get(names.get(column));
    boolean numeric =
        (column < headers.first().names().size() || key == null)
            ? preview.isNumeric(column)
            : !Double.isNaN(new NumberParser(Decimals.USUAL).parse(key));
    return numeric ? ColumnType.NUMBER : ColumnType.TEXT;
  }

  @Override
  public String advice() {
    Header header = headers.first();
    if (preview == null) {
      return " The file was read as LIBSVM; data.format sets another format.";
    }
    if (header.line() == 0) {
      return "";
    }
    boolean foreign = String.join("", names).chars().anyMatch(c -> c > '~');
    return " They were read from line "
        + header.line()
        + " with the delimiter "
        + header.delimiter()
        + ". If that is wrong, set data.delimiter"
        + (foreign ? " or data.encoding" : "")
        + ", or data.columns for a file with no header.";
  }

  @Override
  public Map<String, String> detected(Tally tally) {
    Header header = headers.first();
    Map<String, String> detected = new LinkedHashMap<>();
    detected.put("format", (preview == null ? Format.LIBSVM : Format.CSV).toString());
    if (files.size() > 1) {
      detected.put("files", Integer.toString(files.size()));
    }
    if (header.file().isGzip()) {
      detected.put("compression", "gzip");
    }
    if (preview == null) {
      detected.put("first index", Integer.toString(features.firstIndex()));
      return detected;
    }
    boolean legacy = tally.seen(Sign.LEGACY_TEXT).isPresent() || !preview.isUtf8();
    detected.put("encoding", header.file().encoding().orElse(legacy ? "windows-1252" : "UTF-8"));
    detected.put("delimiter", header.delimiter().toString());
    detected.put(
        "header", header.line() == 0 ? "none" : "line ".concat(Long.toString(header.line())));
    return detected;
  }

  @Override
  public Optional<Mark> likelyMark() {
    return preview == null ? Optional.of(Mark.POINT) : preview.mark();
  }

  @Override
  public boolean mayGroupWithPoints() {
    return headers.first().delimiter().symbol() == ';';
  }

  @Override
  public Optional<TextInput> revised(Tally tally) {
    int shift = tally.seen(Sign.INDEX_ZERO).isPresent() ? 1 : 0;
    boolean needsWidth = preview == null && features.tested() && features.width() == 0;
    if (shift == 0 && !needsWidth) {
      return Optional.empty();
    }
    int width = Math.max(1, tally.widestSparse() + shift);
    Features known = new Features(features.firstIndex() - shift, width, features.tested());
    return Optional.of(new TextInput(origin, files, headers, preview, known));
  }
}
