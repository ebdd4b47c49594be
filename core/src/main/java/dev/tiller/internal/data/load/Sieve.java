package dev.tiller.internal.data.load;

import static java.util.Objects.requireNonNull;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.kernel.RowValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** Decides which rows of a batch are kept, and refuses the first one that is at fault. */
final class Sieve {
  private final Projection projection;
  private final Tally tally;
  private final Gaps gaps;
  private final List<RowValues.Evaluator> evaluators = new ArrayList<>();
  private final BitSet undefined = new BitSet();

  Sieve(Projection projection, Tally tally) {
    this.projection = projection;
    this.tally = tally;
    this.gaps = new Gaps(projection);
    for (Projection.Condition condition : projection.conditions()) {
      evaluators.add(condition.formula().evaluator());
    }
  }

  /** Lists the kept rows in {@code chosen}, and returns how many there are. */
  int sift(RawRows batch, Block view, RowReader reader, int[] chosen) {
    gaps.find(batch, view);
    compareTexts(batch);
    boolean[] kept = batch.kept();
    applyConditions(batch, view, kept);
    int count = 0;
    for (int row = 0; row < batch.rows(); row++) {
      if (!kept[row]) {
        tally.rowsDropped++;
      } else if (gaps.has(row)) {
        kept[row] = false;
        skipOrRefuse(batch, view, row, reader);
      } else {
        check(batch, row, reader);
        chosen[count++] = row;
      }
    }
    tally.rowsRead += batch.rows();
    if (count == 0) {
      recordDropped(batch);
    }
    return count;
  }

  private void compareTexts(RawRows batch) {
    for (int number = 0; number < projection.tests().size(); number++) {
      Projection.Test test = projection.tests().get(number);
      String[] cells = batch.texts(test.slot());
      for (int row = 0; row < batch.rows(); row++) {
        int match = test.text().equals(cells[row]) ? 1 : 0;
        batch.dense()[test.column() * batch.capacity() + row] = match;
        tally.matchesRead[number] += match;
      }
      if (tally.matchesRead[number] == 0 || tally.rowsKept() == 0) {
        Set<String> examples = tally.examples.get(test.slot().index());
        for (int row = 0; row < batch.rows() && examples.size() < Tally.MOST_EXAMPLES; row++) {
          examples.add(cells[row]);
        }
      }
    }
  }

  private void applyConditions(RawRows batch, Block view, boolean[] kept) {
    Arrays.fill(kept, true);
    undefined.clear();
    for (int number = 0; number < evaluators.size(); number++) {
      double[] values = evaluators.get(number).evaluate(view);
      List<Slot> used = projection.conditions().get(number).slots();
      for (int row = 0; row < batch.rows(); row++) {
        if (values[row] == 0 && !gaps.has(used, row)) {
          kept[row] = false;
        } else if (Double.isNaN(values[row])) {
          undefined.set(row);
        }
      }
    }
  }

  private void skipOrRefuse(RawRows batch, Block view, int row, RowReader reader) {
    Slot lacking = null;
    for (Slot slot : projection.slots()) {
      if (gaps.has(slot, row)) {
        String complaint = batch.complaint(slot, row);
        if (complaint != null || Gaps.isInfinite(slot, view, row)) {
          throw refusal(reader, row, complaint != null ? complaint : Complaints.infinite(slot));
        }
        lacking = lacking == null || slot.column() < lacking.column() ? slot : lacking;
      }
    }
    if (!projection.skipMissing()) {
      throw refusal(reader, row, Complaints.missing(requireNonNull(lacking)));
    }
    String place = tally.seen(Sign.SKIPPED_ROW).isEmpty() ? reader.place(row) : "";
    batch.sight(Sign.SKIPPED_ROW, row, place, requireNonNull(lacking).name());
  }

  private void check(RawRows batch, int row, RowReader reader) {
    if (undefined.get(row)) {
      throw refusal(
          reader, row, "data.where is undefined (NaN) for this row. Add a test that excludes it.");
    }
    Slot weight = projection.weight();
    if (weight != null) {
      double value = batch.dense()[weight.index() * batch.capacity() + row];
      if (value < 0) {
        throw refusal(reader, row, Complaints.negativeWeight(weight, value));
      }
    }
  }

  /** Remembers what {@code where} saw, in case it turns out to keep nothing. */
  private void recordDropped(RawRows batch) {
    for (Projection.Condition condition : projection.conditions()) {
      for (Slot slot : condition.slots()) {
        for (int row = 0; slot.form() == Slot.Form.NUMBER && row < batch.rows(); row++) {
          double value = batch.dense()[slot.index() * batch.capacity() + row];
          if (!Double.isNaN(value)) {
            tally.dropped.include(slot.id(), value, value);
          }
        }
      }
    }
  }

  private static BadInputException refusal(RowReader reader, int row, String complaint) {
    return new BadInputException(reader.place(row) + ": " + complaint + reader.remark(row));
  }
}
