package dev.tiller.internal.data.load;

import dev.tiller.internal.block.SparseBuilder;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Slot;
import java.io.Serializable;

/** One cell of a vector column on its way into a batch. A reader fills it again for each row. */
public final class VectorCell {
  private static final int FIRST_CAPACITY = 64;

  private double[] values = new double[FIRST_CAPACITY];
  private int[] indices = new int[FIRST_CAPACITY];
  private int entries;
  private int size;
  private boolean sparse;

  /** Makes this a dense vector, and returns the array for its values. */
  public double[] dense(int length) {
    sparse = false;
    size = length;
    entries = length;
    if (values.length < length) {
      values = new double[2 * length];
    }
    return values;
  }

  /**
   * Makes the values that were just given the entries of a sparse vector, and returns the array for
   * their indices.
   *
   * @param indexCount how many indices there are; if not one for each value, the cell is refused
   */
  public int[] sparse(int vectorSize, int indexCount) {
    sparse = true;
    size = vectorSize;
    entries = indexCount == entries ? entries : -1;
    if (indices.length < indexCount) {
      indices = new int[2 * indexCount];
    }
    return indices;
  }

  /** Puts the cell into a dense or a sparse slot, or rejects it. */
  public void copyTo(RawRows batch, Slot slot, int row) {
    if (size != slot.width()) {
      batch.reject(slot, row, Complaints.wrongLength(slot, size));
    } else if (sparse && !isOrdered()) {
      batch.reject(slot, row, Complaints.disordered(slot));
    } else if (slot.form() == Slot.Form.SPARSE) {
      copySparse(batch.sparse(slot));
    } else {
      copyDense(batch.dense(), slot.index() * batch.capacity() + row, batch.capacity());
    }
  }

  /** MLlib checks this when it makes a vector, but other programs write such files too. */
  private boolean isOrdered() {
    int previous = -1;
    for (int i = 0; i < entries; i++) {
      if (indices[i] <= previous) {
        return false;
      }
      previous = indices[i];
    }
    return entries >= 0 && previous < size;
  }

  private void copyDense(double[] into, int offset, int stride) {
    for (int i = 0; i < size; i++) {
      into[offset + i * stride] = sparse ? 0 : values[i];
    }
    for (int i = 0; sparse && i < entries; i++) {
      into[offset + indices[i] * stride] = values[i];
    }
  }

  private void copySparse(SparseBuilder into) {
    for (int i = 0; i < entries; i++) {
      if (values[i] != 0) {
        into.add(sparse ? indices[i] : i, values[i]);
      }
    }
    into.endRow();
  }

  /** Learns from a column's first cells its width, and the better way to store it. */
  public static final class Probe implements Serializable {
    /** So many cells that are not null are enough. */
    public static final int CELLS = 100;

    private static final long serialVersionUID = 1L;

    /** With fewer than one component in this many present, sparse rows are smaller and faster. */
    private static final int SPARSE_RATIO = 4;

    /** Wider vectors are stored sparsely in any case, or a block would hold only a few rows. */
    private static final int WIDEST_DENSE = 1 << 16;

    private int cells;
    private int width;
    private long present;

    /** Takes note of a cell. */
    public void see(VectorCell cell) {
      width = width > 0 ? width : cell.size;
      present += cell.entries;
      cells++;
    }

    /** How many cells it has seen. */
    public int cells() {
      return cells;
    }

    /** The column's type. */
    public ColumnType type() {
      return ColumnType.vector(
          Math.max(1, width),
          width > WIDEST_DENSE || SPARSE_RATIO * present < (long) cells * width);
    }
  }
}
