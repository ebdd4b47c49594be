package dev.tiller.internal.data.text;

import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.data.plan.ColumnNames;
import dev.tiller.internal.input.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The first records of a file as one delimiter cuts them, and the header that this suggests. */
final class Reading {
  /** The header is among so many records that are not comments. */
  private static final int HEADER_RECORDS = 100;

  /** So many records after the header show whether the rows fit it. */
  private static final int FOLLOWING_RECORDS = 40;

  /** A header stands if this share of the rows fit it; the others are then errors. */
  private static final double MOST_ROWS = 0.5;

  /** Better readings have more of the expected names, then rows that fit, then several columns. */
  static final Comparator<Reading> BY_MERIT = (a, b) -> Arrays.compare(a.merit(), b.merit());

  private final Head head;
  private final Delimiter delimiter;
  private final List<RecordShape> shapes = new ArrayList<>();

  /** The place of the header among the shapes; or, if the file has none, of the first row. */
  private int chosen;

  private int names;
  private int width;

  /**
   * Reads from the given offset and line.
   *
   * @param expected names in their loose form that the header should have
   * @param declared how many columns the problem lists for a file with no header, or zero
   */
  Reading(
      Head head, Delimiter delimiter, long offset, long line, Set<String> expected, int declared) {
    this.head = head;
    this.delimiter = delimiter;
    scan(head.records(delimiter, offset, line), expected);
    if (declared > 0) {
      chooseFirstRow(declared);
    } else if (!shapes.isEmpty()) {
      chooseHeader();
    }
  }

  private void scan(Records records, Set<String> expected) {
    int last = HEADER_RECORDS + FOLLOWING_RECORDS;
    int counted = 0;
    for (long offset = records.nextOffset();
        counted < last && head.next(records);
        offset = records.nextOffset()) {
      if (records.filledWidth() == 0) {
        continue;
      }
      boolean mayBeHeader = last - counted > FOLLOWING_RECORDS;
      RecordShape shape =
          RecordShape.of(records, offset, delimiter, mayBeHeader ? expected : Set.of());
      // Of a run of comments, however long, only the last is kept.
      if (shape.hash() && !shapes.isEmpty() && shapes.get(shapes.size() - 1).isPlainComment()) {
        shapes.remove(shapes.size() - 1);
      }
      shapes.add(shape);
      counted += shape.isPlainComment() ? 0 : 1;
      if (shape.matches() == Math.max(1, expected.size()) && !shape.hash() && shape.filled() > 1) {
        last = Math.min(last, counted + FOLLOWING_RECORDS + 1);
      }
    }
  }

  /** Passes over comments, and over titles: lines with too few or too many cells, and no number. */
  private void chooseFirstRow(int declared) {
    names = declared;
    width = declared;
    while (chosen < shapes.size()) {
      RecordShape shape = shapes.get(chosen);
      if (fits(shape) || (shape.numeric() && !shape.hash())) {
        break;
      }
      chosen++;
    }
  }

  /** The first record with most of the expected names, or else the first that fills its row. */
  private void chooseHeader() {
    int usual = usualWidth();
    double[] best = {};
    int winner = 0;
    for (int candidate = 0; candidate < shapes.size(); candidate++) {
      choose(candidate);
      RecordShape shape = shapes.get(candidate);
      boolean full = 2 * shape.filled() > usual || shape.reach() == usual;
      boolean plausible = shape.matches() > 0 || (!shape.hash() && full);
      double agreement = plausible && shape.matches() > 0 ? agreement(candidate + 1) : 0;
      double[] merit = {
        shape.hash() && agreement < MOST_ROWS ? 0 : shape.matches(),
        plausible ? 1 : 0,
        agreement >= MOST_ROWS ? 1 : 0,
        shape.hash() ? 0 : 1,
        full ? 1 : 0
      };
      if (Arrays.compare(merit, best) > 0) {
        best = merit;
        winner = candidate;
      }
    }
    choose(winner);
  }

  private void choose(int candidate) {
    chosen = candidate;
    names = shapes.get(candidate).reach();
    width = shapes.get(candidate).cells();
  }

  private int usualWidth() {
    Map<Integer, Integer> counts = new HashMap<>();
    int usual = 0;
    int most = 0;
    for (RecordShape shape : shapes) {
      int count = counts.getOrDefault(shape.reach(), 0) + (shape.hash() ? 0 : 1);
      counts.put(shape.reach(), count);
      if (count > most || (count == most && shape.reach() > usual && !shape.hash())) {
        most = count;
        usual = shape.reach();
      }
    }
    return usual;
  }

  private boolean fits(RecordShape shape) {
    return Header.fits(shape.cells(), shape.reach(), names, width);
  }

  /** The share of the records from the given one on that fit; all of none. */
  private double agreement(int from) {
    int rows = 0;
    int fitting = 0;
    for (int i = from; i < shapes.size() && rows < FOLLOWING_RECORDS; i++) {
      if (!shapes.get(i).hash()) {
        rows++;
        fitting += fits(shapes.get(i)) ? 1 : 0;
      }
    }
    return rows == 0 ? 1 : (double) fitting / rows;
  }

  private double[] merit() {
    if (chosen >= shapes.size()) {
      return new double[0];
    }
    double agreement = agreement(chosen + (fits(shapes.get(chosen)) ? 1 : 0));
    return new double[] {
      shapes.get(chosen).matches(), agreement >= MOST_ROWS ? 1 : 0, names > 1 ? 1 : 0, agreement
    };
  }

  /** The file's layout under this reading. */
  Header header(Set<String> expected, List<String> declared) {
    if (chosen >= shapes.size()) {
      return new Header(head.file(), delimiter, List.of(), 0, 0, head.file().textOffset(), 1);
    }
    RecordShape shape = shapes.get(chosen);
    Records record = head.records(delimiter, shape.offset(), shape.line());
    record.next();
    if (record.cells().count() > Limits.COLUMNS) {
      throw record.error(
          "there are more than " + Shown.count(Limits.COLUMNS, "column") + ", the limit.");
    }
    List<String> cells = new ArrayList<>();
    for (int cell = 0; cell < record.filledWidth(); cell++) {
      cells.add(declared.isEmpty() ? record.text(cell) : RecordShape.name(record, cell));
    }
    if (shape.hash() && !expected.contains(ColumnNames.loosely(cells.get(0)))) {
      cells.set(0, RecordShape.withoutHash(cells.get(0)));
    }
    if (cells.get(0).isEmpty() && delimiter.equals(Delimiter.SPACES) && shape.hash()) {
      cells.remove(0);
    }
    if (!declared.isEmpty() && !loosely(cells).equals(loosely(declared))) {
      return new Header(head.file(), delimiter, declared, width, 0, shape.offset(), shape.line());
    }
    if (shape.matches() == 0 && declared.isEmpty()) {
      refuseNumbers(cells, record);
    }
    return new Header(
        head.file(),
        delimiter,
        declared.isEmpty() ? cells : declared,
        width,
        shape.line(),
        record.nextOffset(),
        record.nextLine());
  }

  private static List<String> loosely(List<String> names) {
    return names.stream().map(ColumnNames::loosely).toList();
  }

  private static void refuseNumbers(List<String> cells, Records record) {
    NumberParser parser = new NumberParser(Decimals.USUAL);
    if (cells.stream().noneMatch(cell -> Double.isNaN(parser.parse(cell)))) {
      throw record.error(
          "the first row holds only numbers, so the file seems to have no header. Name its "
              + Shown.count(cells.size(), "column")
              + " under data.columns.");
    }
  }
}
