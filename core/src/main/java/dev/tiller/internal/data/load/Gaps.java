package dev.tiller.internal.data.load;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the cells of a batch that have no usable value. */
final class Gaps {
  private final List<Slot> slots;

  /** The numbers that {@code data.na} lists, such as -999. */
  private final double[] sentinels;

  private final Set<String> na;

  /** For each text slot, the texts that it is compared with: these are values, even if "NA". */
  private final Map<Slot, Set<String>> compared = new HashMap<>();

  private final BitSet[] bySlot;
  private final BitSet anywhere = new BitSet();

  Gaps(Projection projection) {
    slots = projection.slots();
    na = new HashSet<>(projection.na());
    NumberParser parser = new NumberParser(projection.decimals());
    double[] listed = new double[na.size()];
    int count = 0;
    for (String spelling : na) {
      double value = parser.parse(spelling);
      if (!Double.isNaN(value)) {
        listed[count++] = value;
      }
    }
    sentinels = Arrays.copyOf(listed, count);
    for (Projection.Test test : projection.tests()) {
      compared.computeIfAbsent(test.slot(), slot -> new HashSet<>()).add(test.text());
    }
    bySlot = new BitSet[slots.size()];
    for (Slot slot : slots) {
      bySlot[slot.id()] = new BitSet(0);
    }
  }

  /** Looks through a batch, and turns the numbers that stand for a missing cell into NaN. */
  void find(RawRows batch, Block view) {
    anywhere.clear();
    for (Slot slot : slots) {
      BitSet gaps = bySlot[slot.id()];
      gaps.clear();
      switch (slot.form()) {
        case TEXT -> inTexts(slot, batch, gaps);
        case SPARSE -> inSparse(view.sparse(slot.index()), batch.rows(), gaps);
        case NUMBER, DENSE -> {
          for (int column = slot.index(); column < slot.index() + slot.width(); column++) {
            inNumbers(batch.dense(), column * batch.capacity(), batch.rows(), gaps);
          }
        }
      }
      anywhere.or(gaps);
    }
  }

  boolean has(int row) {
    return anywhere.get(row);
  }

  boolean has(List<Slot> some, int row) {
    if (anywhere.get(row)) {
      for (Slot slot : some) {
        if (has(slot, row)) {
          return true;
        }
      }
    }
    return false;
  }

  boolean has(Slot slot, int row) {
    return bySlot[slot.id()].get(row);
  }

  /** Whether a cell holds an infinite number, which is a fault and not a missing value. */
  static boolean isInfinite(Slot slot, Block view, int row) {
    if (slot.form() == Slot.Form.SPARSE) {
      SparseRows matrix = view.sparse(slot.index());
      return Arrays.stream(
              requireNonNull(matrix.values()), matrix.starts()[row], matrix.starts()[row + 1])
          .anyMatch(Double::isInfinite);
    }
    boolean infinite = false;
    for (int i = 0; slot.form() != Slot.Form.TEXT && i < slot.width(); i++) {
      infinite |= Double.isInfinite(view.dense()[(slot.index() + i) * view.rows() + row]);
    }
    return infinite;
  }

  private void inTexts(Slot slot, RawRows batch, BitSet gaps) {
    String[] cells = batch.texts(slot);
    Set<String> values = compared.getOrDefault(slot, Set.of());
    for (int row = 0; row < batch.rows(); row++) {
      String cell = cells[row];
      if ((Spellings.isMissingText(cell) || na.contains(cell)) && !values.contains(cell)) {
        gaps.set(row);
      }
    }
  }

  private void inNumbers(double[] cells, int offset, int rows, BitSet gaps) {
    blankSentinels(cells, offset, offset + rows);
    if (!allFinite(cells, offset, offset + rows)) {
      for (int row = 0; row < rows; row++) {
        if (!Double.isFinite(cells[offset + row])) {
          gaps.set(row);
        }
      }
    }
  }

  private void inSparse(SparseRows matrix, int rows, BitSet gaps) {
    double[] values = requireNonNull(matrix.values());
    int[] starts = matrix.starts();
    blankSentinels(values, 0, starts[rows]);
    for (int row = 0; row < rows; row++) {
      if (!allFinite(values, starts[row], starts[row + 1])) {
        gaps.set(row);
      }
    }
  }

  private void blankSentinels(double[] cells, int from, int to) {
    for (double sentinel : sentinels) {
      for (int i = from; i < to; i++) {
        if (cells[i] == sentinel) {
          cells[i] = Double.NaN;
        }
      }
    }
  }

  private static boolean allFinite(double[] cells, int from, int to) {
    for (int i = from; i < to; i++) {
      if (!Double.isFinite(cells[i])) {
        return false;
      }
    }
    return true;
  }
}
