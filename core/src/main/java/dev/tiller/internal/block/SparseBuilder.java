package dev.tiller.internal.block;

import java.util.Arrays;

/** Collects sparse rows one after another. It is reused, so its arrays only ever grow. */
public final class SparseBuilder {
  private final int[] starts = new int[Block.CAPACITY + 1];
  private int[] indices = new int[Block.CAPACITY];
  private double[] values = new double[Block.CAPACITY];
  private int rows;
  private int entries;

  /** Adds an entry to the row that is being built. */
  public void add(int index, double value) {
    reserve(1);
    indices[entries] = index;
    values[entries++] = value;
  }

  /** Ends the row that is being built, which may have no entries. */
  public void endRow() {
    starts[++rows] = entries;
  }

  /** Adds a whole row of another matrix. */
  void addRow(SparseRows source, int row) {
    int from = source.starts()[row];
    int count = source.starts()[row + 1] - from;
    reserve(count);
    System.arraycopy(source.indices(), from, indices, entries, count);
    double[] sourceValues = source.values();
    if (sourceValues == null) {
      Arrays.fill(values, entries, entries + count, 1);
    } else {
      System.arraycopy(sourceValues, from, values, entries, count);
    }
    entries += count;
    endRow();
  }

  /** How many entries all the rows have. */
  public int entries() {
    return entries;
  }

  /** The rows so far, followed by empty ones, in this builder's own arrays. */
  public SparseRows view() {
    Arrays.fill(starts, rows + 1, starts.length, entries);
    return new SparseRows(starts, indices, values);
  }

  /** Hands over a copy of the rows, with no values if all are one, and starts again. */
  SparseRows build() {
    int ones = 0;
    while (ones < entries && values[ones] == 1) {
      ones++;
    }
    SparseRows built =
        new SparseRows(
            Arrays.copyOf(starts, rows + 1),
            Arrays.copyOf(indices, entries),
            ones == entries ? null : Arrays.copyOf(values, entries));
    clear();
    return built;
  }

  /** Forgets every row. */
  public void clear() {
    rows = 0;
    entries = 0;
  }

  private void reserve(int more) {
    if (entries + more > indices.length) {
      int length = Math.max(entries + more, 2 * indices.length);
      indices = Arrays.copyOf(indices, length);
      values = Arrays.copyOf(values, length);
    }
  }
}
