package dev.tiller.internal.block;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One sparse vector for each row of a block, in compressed sparse row form. */
public final class SparseRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] starts;
  private final int[] indices;
  private final double @Nullable [] values;

  /**
   * Wraps the arrays without copying them.
   *
   * @param starts row r holds the entries from {@code starts[r]} up to {@code starts[r + 1]}
   * @param indices the component of each entry, from zero, with none twice in a row
   * @param values the value of each entry, or null if all are one
   */
  public SparseRows(int[] starts, int[] indices, double @Nullable [] values) {
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  public int[] starts() {
    return starts;
  }

  public int[] indices() {
    return indices;
  }

  /** The value of one entry. */
  public double value(int entry) {
    return values == null ? 1 : values[entry];
  }

  public double @Nullable [] values() {
    return values;
  }
}
