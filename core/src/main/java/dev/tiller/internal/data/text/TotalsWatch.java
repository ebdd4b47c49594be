package dev.tiller.internal.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.input.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches a file for a row of totals, which would otherwise pass for one more sample. */
final class TotalsWatch {
  private static final Set<String> LABELS =
      Set.of("total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt");

  private static final int SHORTEST_LABEL = 3;
  private static final int LONGEST_LABEL = 30;

  /** Totals, and perhaps an average or a count under them, are among the last so many rows. */
  private static final int LAST_ROWS = 3;

  /** With fewer rows above it, a row may equal their sums by chance. */
  private static final int FEWEST_SUMMED = 4;

  /** Totals are often shown rounded. */
  private static final double ROUNDING = 1e-4;

  private final List<Slot> numbers;
  private final double[] sums;
  private final double[] magnitudes;
  private final double[] last;
  private final List<Label> pending = new ArrayList<>();
  private @Nullable Label firstLabel;
  private long labels;
  private long rows;
  private boolean lastKept;

  private record Label(long row, String text, String place) {}

  TotalsWatch(List<Slot> slots) {
    numbers = new ArrayList<>();
    for (Slot slot : slots) {
      if (slot.form() == Slot.Form.NUMBER) {
        numbers.add(slot);
      }
    }
    sums = new double[numbers.size()];
    magnitudes = new double[numbers.size()];
    last = new double[numbers.size()];
  }

  /** Looks for a label in a record, which is the given row of the batch that is being filled. */
  void inspect(Records record, int row) {
    Cells cells = record.cells();
    byte[] bytes = record.bytes();
    for (int cell = 0; cell < cells.count(); cell++) {
      int start = cells.start(cell);
      int length = cells.end(cell) - start;
      if (bytes[start] > '9'
          && length >= SHORTEST_LABEL
          && length <= LONGEST_LABEL
          && mayBeLabel(bytes, start)) {
        String text = new String(bytes, start, length, UTF_8);
        if (isLabel(text.toLowerCase(Locale.ROOT))) {
          pending.add(new Label(rows + row, text, record.place(record.line())));
          return;
        }
      }
    }
  }

  /** Whether the first two letters are those of a label, so that most text is never decoded. */
  private static boolean mayBeLabel(byte[] bytes, int start) {
    int first = bytes[start] | ' ';
    int second = bytes[start + 1] | ' ';
    return (first == 't' && second == 'o')
        || (first == 's' && second == 'u')
        || (first == 'g' && (second == 'r' || second == 'e'));
  }

  private static boolean isLabel(String text) {
    return LABELS.contains(text.replace(":", "").strip()) || text.startsWith("total ");
  }

  /** What to add to a complaint about a row of the batch that has just been filled. */
  String remark(int row) {
    return pending.stream().anyMatch(label -> label.row() == rows + row)
        ? " By its label this seems to be a totals row: if so, remove it."
        : "";
  }

  /** Takes note of a batch once it is known which of its rows were kept. */
  void review(RawRows batch) {
    for (Label label : pending) {
      int row = (int) (label.row() - rows);
      if (batch.kept(row)) {
        batch.sight(Sign.TOTAL_LABEL, row, label.place(), label.text());
        firstLabel = labels == 0 ? label : firstLabel;
      }
      labels++;
    }
    pending.clear();
    if (batch.rows() > 0) {
      for (int i = 0; i < sums.length; i++) {
        addColumn(i, batch.dense(), numbers.get(i).index() * batch.capacity(), batch.rows());
      }
      rows += batch.rows();
      lastKept = batch.kept(batch.rows() - 1);
    }
  }

  /** Keeps the sums of all rows but the last. */
  private void addColumn(int i, double[] cells, int offset, int count) {
    double sum = sums[i];
    double magnitude = magnitudes[i];
    double previous = last[i];
    for (int row = 0; row < count; row++) {
      if (Double.isFinite(previous)) {
        sum += previous;
        magnitude = Math.abs(previous) > magnitude ? Math.abs(previous) : magnitude;
      }
      previous = cells[offset + row];
    }
    sums[i] = sum;
    magnitudes[i] = magnitude;
    last[i] = previous;
  }

  /**
   * Refuses a file that ends in totals.
   *
   * @param lastHasBlank whether the last row has an empty cell, as totals have under a text column
   */
  void finish(String lastPlace, boolean lastHasBlank) {
    String remedy = " Remove it, or leave it out with data.where. If it is a sample, move it up.";
    if (firstLabel != null && firstLabel.row() >= rows - LAST_ROWS && firstLabel.row() > 1) {
      throw new BadInputException(
          firstLabel.place()
              + ": this row is labelled "
              + Faults.quote(firstLabel.text())
              + " and stands at the end, so it seems to be a totals row."
              + remedy);
    }
    if (lastKept && rows > FEWEST_SUMMED && summedColumns() >= (lastHasBlank ? 1 : 2)) {
      throw new BadInputException(
          lastPlace
              + ": the last row holds the sums of the rows above, so it seems to be a totals row."
              + remedy);
    }
  }

  /** The columns whose last cell is their sum and unlike any other cell, if most are such. */
  private int summedColumns() {
    int summed = 0;
    int other = 0;
    for (int i = 0; i < sums.length; i++) {
      if (!(Math.abs(last[i] - sums[i]) <= ROUNDING * Math.abs(sums[i]))) {
        other++;
      } else if (Math.abs(last[i]) > magnitudes[i]) {
        summed++;
      }
    }
    return summed > other ? summed : 0;
  }
}
