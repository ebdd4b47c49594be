package dev.tiller.internal.block;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A few hundred samples in primitive arrays: the unit that is cached, shipped and evaluated.
 * Immutable by agreement, and not a record because Spark's Kryo cannot serialise records.
 */
public final class Block implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most rows in a block: a block of 50 columns then stays in a core's second-level cache. */
  public static final int CAPACITY = 512;

  private final int rows;
  private final double[] dense;
  private final SparseRows[] sparse;
  private final long firstPosition;
  private final int[] ordinals;

  /**
   * Wraps the arrays without copying them.
   *
   * @param dense column after column, each {@code rows} long
   * @param ordinals each row's position, less {@code firstPosition}
   */
  public Block(int rows, double[] dense, SparseRows[] sparse, long firstPosition, int[] ordinals) {
    this.rows = rows;
    this.dense = dense;
    this.sparse = sparse;
    this.firstPosition = firstPosition;
    this.ordinals = ordinals;
  }

  /** Samples with no columns, only draws, at consecutive positions. */
  public static Block ofPositions(long first, int rows) {
    return new Block(
        rows, new double[0], new SparseRows[0], first, IntStream.range(0, rows).toArray());
  }

  public int rows() {
    return rows;
  }

  /** The dense cells: row r of column c is at {@code c * rows() + r}. */
  public double[] dense() {
    return dense;
  }

  public SparseRows sparse(int index) {
    return sparse[index];
  }

  /** The row's position in the whole input, from zero and before filtering. It keys the draws. */
  public long position(int row) {
    return firstPosition + ordinals[row];
  }
}
