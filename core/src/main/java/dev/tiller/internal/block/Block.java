package dev.tiller.internal.block;

import java.io.Serializable;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A few hundred samples in primitive arrays: the unit that is cached, shipped and evaluated.
 * Immutable by agreement, and not a record because Spark's Kryo cannot serialise records.
 */
public final class Block implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most rows in a block: a block of 50 columns then stays in a core's second-level cache. */
  public static final int CAPACITY = 512;

  /** The numbers from zero up, shared by every block of consecutive rows and never written. */
  static final int[] CONSECUTIVE = new int[CAPACITY];

  static {
    for (int row = 0; row < CAPACITY; row++) {
      CONSECUTIVE[row] = row;
    }
  }

  private final int rows;
  private final double[] dense;
  private final SparseRows[] sparse;
  private final long firstPosition;
  private final int[] ordinals;

  /** The upper halves of the ordinals, for the rare block whose rows lie far apart. */
  private final int @Nullable [] upperOrdinals;

  /**
   * Wraps the arrays without copying them.
   *
   * @param dense column after column, each {@code rows} long
   * @param ordinals each row's position, less {@code firstPosition}
   */
  public Block(int rows, double[] dense, SparseRows[] sparse, long firstPosition, int[] ordinals) {
    this(rows, dense, sparse, firstPosition, ordinals, null);
  }

  private Block(
      int rows,
      double[] dense,
      SparseRows[] sparse,
      long firstPosition,
      int[] ordinals,
      int @Nullable [] upperOrdinals) {
    this.upperOrdinals = upperOrdinals;
    this.rows = rows;
    this.dense = dense;
    this.sparse = sparse;
    this.firstPosition = firstPosition;
    this.ordinals = ordinals;
  }

  /** Samples with no columns, only draws, at consecutive positions. */
  public static Block ofPositions(long first, int rows) {
    return new Block(rows, new double[0], new SparseRows[0], first, CONSECUTIVE);
  }

  /** Rows at consecutive positions. The arrays are not copied. */
  public static Block consecutive(int rows, double[] dense, SparseRows[] sparse, long first) {
    return new Block(rows, dense, sparse, first, CONSECUTIVE);
  }

  /** Rows at any positions, which are kept in four bytes each where they lie close together. */
  static Block scattered(int rows, double[] dense, SparseRows[] sparse, long[] positions) {
    int[] lower = new int[rows];
    int[] upper = null;
    for (int row = 0; row < rows; row++) {
      long ordinal = positions[row] - positions[0];
      lower[row] = (int) ordinal;
      if (lower[row] != ordinal) {
        upper = upper == null ? new int[rows] : upper;
        upper[row] = (int) ((ordinal - lower[row]) >> Integer.SIZE);
      }
    }
    return new Block(rows, dense, sparse, positions[0], lower, upper);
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
    long position = firstPosition + ordinals[row];
    return upperOrdinals == null
        ? position
        : position + ((long) upperOrdinals[row] << Integer.SIZE);
  }

  /** How many dense columns there are. */
  public int denseCount() {
    return dense.length / rows;
  }

  /** How many sparse matrices there are. */
  public int sparseCount() {
    return sparse.length;
  }

  /** The same rows with other sparse matrices. */
  public Block withSparse(SparseRows[] replacement) {
    return new Block(rows, dense, replacement, firstPosition, ordinals, upperOrdinals);
  }

  /** The rows from {@code from} up to {@code to}: a copy, unless that is all of them. */
  public Block slice(int from, int to) {
    if (to - from == rows) {
      return this;
    }
    BlockBuilder builder = BlockBuilder.like(this, to - from);
    builder.append(this, from, to);
    return builder.build();
  }

  /** The size of the arrays. */
  public long bytes() {
    return size(bytes -> bytes);
  }

  /** The heap that the arrays take, which depends on this JVM's collector. */
  public long heapBytes() {
    return size(Regions::room);
  }

  private long size(LongUnaryOperator ofArray) {
    long bytes =
        ofArray.applyAsLong((long) Double.BYTES * dense.length) + (long) Integer.BYTES * rows;
    for (SparseRows matrix : sparse) {
      long entries = matrix.starts()[rows];
      bytes += (long) Integer.BYTES * rows + ofArray.applyAsLong(Integer.BYTES * entries);
      bytes += matrix.values() == null ? 0 : ofArray.applyAsLong(Double.BYTES * entries);
    }
    return bytes;
  }
}
