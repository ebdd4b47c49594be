package dev.tiller.internal.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.SparseBuilder;
import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Reads one piece of a LIBSVM file: on each line a label, then {@code index:value} pairs. */
final class LibsvmReader extends LineReader {
  private static final String QUERY = "qid:";

  private final List<Slot> slots;
  private final int firstIndex;
  private final NumberParser numbers = new NumberParser(new Decimals(Mark.POINT, true));
  private final BitSet present = new BitSet();
  private int[] indices = new int[Block.CAPACITY];

  /** A reader that takes {@code firstIndex}, zero or one, for the first feature. */
  LibsvmReader(Header header, Piece piece, List<Slot> slots, int firstIndex) {
    super(header, piece);
    this.slots = slots;
    this.firstIndex = firstIndex;
  }

  @Override
  void readRow(RawRows batch, int row) {
    byte[] bytes = records.bytes();
    int start = records.cells().start(0);
    int end = records.cells().end(0);
    int labelEnd = tokenEnd(bytes, start, end);
    for (Slot slot : slots) {
      if (slot.form() == Slot.Form.SPARSE) {
        readFeatures(batch, slot, row, labelEnd, end);
      } else if (slot.form() == Slot.Form.TEXT) {
        batch.texts(slot)[row] = text(start, labelEnd);
      } else if (slot.form() == Slot.Form.NUMBER) {
        readLabel(batch, slot, row, start, labelEnd);
      }
    }
    for (int at = start; at < labelEnd; at++) {
      if (bytes[at] == ':' || bytes[at] == ',') {
        throw records.error(
            "a LIBSVM row begins with one label, not "
                + Faults.quote(text(start, labelEnd))
                + "."
                + " If the file is not LIBSVM, set data.format.");
      }
    }
  }

  private void readLabel(RawRows batch, Slot slot, int row, int start, int end) {
    double label = numbers.parsePlain(records.bytes(), start, end);
    batch.dense()[slot.index() * batch.capacity() + row] = label;
    if (Double.isNaN(label)) {
      batch.parse(slot, row, text(start, end), this);
    }
  }

  private void readFeatures(RawRows batch, Slot slot, int row, int from, int end) {
    byte[] bytes = records.bytes();
    SparseBuilder features = batch.sparse(slot);
    int count = 0;
    boolean ascending = true;
    for (int at = from; at < end && bytes[at] != '#'; ) {
      if (Cells.isBlank(bytes[at])) {
        at++;
        continue;
      }
      int tokenEnd = tokenEnd(bytes, at, end);
      long index = 0;
      int colon = at;
      for (; colon < tokenEnd && bytes[colon] >= '0' && bytes[colon] <= '9'; colon++) {
        index = Math.min(10 * index + bytes[colon] - '0', Integer.MAX_VALUE);
      }
      if (colon > at && bytes[colon] == ':') {
        checkIndex(batch, row, index);
        if (count == indices.length) {
          indices = Arrays.copyOf(indices, 2 * count);
        }
        ascending &= count == 0 || index > indices[count - 1];
        indices[count++] = (int) index;
        features.add((int) index - firstIndex, value(batch, at, colon + 1, tokenEnd));
      } else if (!text(at, tokenEnd).startsWith(QUERY)) {
        throw notAPair(at, tokenEnd);
      }
      at = tokenEnd;
    }
    features.endRow();
    if (!ascending) {
      refuseRepeats(count);
    }
  }

  private void checkIndex(RawRows batch, int row, long index) {
    if (index == 0 && firstIndex == 1) {
      batch.sight(Sign.INDEX_ZERO, row, place(row), "");
    }
    if (index - firstIndex >= Limits.VECTOR_SIZE) {
      throw records.error(
          "a feature's index is too large: a vector may have "
              + Shown.count(Limits.VECTOR_SIZE, "component")
              + ". Number the features from one.");
    }
  }

  /** The value of a pair; NaN if it is spelled as missing. */
  private double value(RawRows batch, int pair, int from, int to) {
    double value = numbers.parsePlain(records.bytes(), from, to);
    if (Double.isNaN(value) && !batch.spellsMissing(text(from, to))) {
      throw notAPair(pair, to);
    }
    return value;
  }

  private void refuseRepeats(int count) {
    for (int i = 0; i < count; i++) {
      if (present.get(indices[i])) {
        throw records.error("the feature " + indices[i] + " occurs twice in this row. Keep one.");
      }
      present.set(indices[i]);
    }
    for (int i = 0; i < count; i++) {
      present.clear(indices[i]);
    }
  }

  private BadInputException notAPair(int from, int to) {
    return records.error(
        Faults.quote(text(from, to))
            + " is not a pair of an index and a number, such as 3:0.5. If the file is not LIBSVM,"
            + " set data.format.");
  }

  private static int tokenEnd(byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && !Cells.isBlank(bytes[at]) && bytes[at] != '#') {
      at++;
    }
    return at;
  }

  private String text(int from, int to) {
    return new String(records.bytes(), from, to - from, UTF_8);
  }
}
