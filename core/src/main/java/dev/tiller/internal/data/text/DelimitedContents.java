package dev.tiller.internal.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.ColumnType;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the first rows of a delimited file show of its columns and its numbers. */
final class DelimitedContents implements Contents {
  private static final int ROWS = 100;

  /** A wide table's first rows show as much as a narrow one's hundred. */
  private static final int MOST_CELLS = 20_000;

  private final Head head;
  private final Header header;
  private final List<String> na;
  private final BitSet numbers = new BitSet();
  private final BitSet texts = new BitSet();
  private final Set<Sign> signs = EnumSet.noneOf(Sign.class);

  DelimitedContents(Head head, Header header, List<String> na) {
    this.head = head;
    this.header = header;
    this.na = na;
    scan();
  }

  private void scan() {
    NumberParser parser = new NumberParser(Decimals.USUAL);
    Records records = head.records(header.delimiter(), header.rowsOffset(), header.rowsLine());
    int columns = header.names().size();
    for (int row = 0; row < ROWS && (long) row * columns < MOST_CELLS && head.next(records); ) {
      if (header.isRow(records) && header.fits(records)) {
        for (int column = 0; column < columns; column++) {
          classify(records, column, parser);
        }
        row++;
      }
    }
  }

  private void classify(Records records, int column, NumberParser parser) {
    int start = records.cells().start(column);
    int end = records.cells().end(column);
    if (!Double.isNaN(parser.parsePlain(records.bytes(), start, end))) {
      numbers.set(column);
    } else if (!texts.get(column) || records.beginsLikeNumber(column)) {
      String cell = Spellings.trim(new String(records.bytes(), start, end - start, UTF_8));
      if (!Spellings.isMissingNumber(cell) && !na.contains(cell)) {
        (Double.isNaN(parser.parse(cell)) ? texts : numbers).set(column);
      }
    }
    Sign news = parser.takeNews();
    if (news != null) {
      signs.add(news);
    }
  }

  @Override
  public List<String> names() {
    return header.names();
  }

  /** A column is of numbers if it has some, and nothing else but missing cells. */
  @Override
  public ColumnType type(int column) {
    return numbers.get(column) && !texts.get(column) ? ColumnType.NUMBER : ColumnType.TEXT;
  }

  @Override
  public String advice() {
    if (header.line() == 0) {
      return "";
    }
    boolean foreign = String.join("", header.names()).chars().anyMatch(c -> c > '~');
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
    boolean legacy = tally.seen(Sign.LEGACY_TEXT).isPresent() || !head.isUtf8();
    Map<String, String> detected = new LinkedHashMap<>();
    detected.put("encoding", header.file().encoding().orElse(legacy ? "windows-1252" : "UTF-8"));
    detected.put("delimiter", header.delimiter().toString());
    detected.put(
        "header",
        header.line() == 0 ? "none; rows from line " + header.rowsLine() : "line " + header.line());
    return detected;
  }

  @Override
  public Opener opener() {
    return new DelimitedReader.Opening();
  }

  /**
   * The decimal mark, if the numbers agree on one. Where commas part the cells, a quoted "1,5" in
   * some column may be a list, and is no reason to read 1.234 as a whole number in another.
   */
  @Override
  public Optional<Mark> likelyMark() {
    boolean point = signs.contains(Sign.DECIMAL_POINT);
    boolean comma = signs.contains(Sign.DECIMAL_COMMA);
    if (point == comma || (comma && header.delimiter().equals(Delimiter.COMMA))) {
      return Optional.empty();
    }
    return Optional.of(point ? Mark.POINT : Mark.COMMA);
  }
}
