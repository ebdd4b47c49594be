package dev.tiller.internal.block;

/** Gathers rows of other blocks into new ones. It takes the first columns of a wider source. */
public final class BlockBuilder {
  /** Eight megabytes of cells: a very wide table gets short blocks, and not huge ones. */
  private static final int MOST_CELLS = 1 << 20;

  /** The kernel's vector loops take so many rows at a time. */
  private static final int ROW_STEP = 16;

  private static final double[] UNALLOCATED = {};

  private final int capacity;
  private final int denseCount;
  private final SparseBuilder[] sparse;
  private final long[] positions;
  private double[] dense = UNALLOCATED;
  private int rows;

  /** Starts a builder of blocks with up to {@code mostRows} rows. */
  public BlockBuilder(int denseCount, int sparseCount, int mostRows) {
    this.capacity = Math.min(mostRows, capacity(denseCount));
    this.denseCount = denseCount;
    this.positions = new long[capacity];
    this.sparse = new SparseBuilder[sparseCount];
    for (int matrix = 0; matrix < sparseCount; matrix++) {
      sparse[matrix] = new SparseBuilder();
    }
  }

  /** A builder of blocks with the columns of the given one. */
  public static BlockBuilder like(Block block, long mostRows) {
    return new BlockBuilder(
        block.denseCount(), block.sparseCount(), (int) Math.min(mostRows, Block.CAPACITY));
  }

  /**
   * The rows of a full block with this many dense columns: as many as pack well into the heap, and
   * the same in every JVM.
   */
  public static int capacity(int denseCount) {
    int most = Math.max(1, Math.min(Block.CAPACITY, MOST_CELLS / Math.max(1, denseCount)));
    int step = most == Block.CAPACITY ? ROW_STEP : 1;
    for (int rows = most; rows > 0; rows -= step) {
      if (Regions.packWell((long) Double.BYTES * denseCount * rows)) {
        return rows;
      }
    }
    return most;
  }

  public int rows() {
    return rows;
  }

  /** How many more rows fit. */
  public int room() {
    return capacity - rows;
  }

  /** Adds the source's rows from {@code from} up to {@code to}, which must fit. */
  public void append(Block source, int from, int to) {
    append(source, Block.CONSECUTIVE, from, to);
  }

  /** Adds the source's rows {@code chosen[from]} to {@code chosen[to - 1]}, which must fit. */
  public void append(Block source, int[] chosen, int from, int to) {
    if (rows == 0) {
      dense = new double[denseCount * capacity];
    }
    for (int column = 0; column < denseCount; column++) {
      gather(source.dense(), column * source.rows(), chosen, from, to, column * capacity + rows);
    }
    for (int matrix = 0; matrix < sparse.length; matrix++) {
      SparseRows entries = source.sparse(matrix);
      for (int i = from; i < to; i++) {
        sparse[matrix].addRow(entries, chosen[i]);
      }
    }
    for (int i = from; i < to; i++) {
      positions[rows++] = source.position(chosen[i]);
    }
  }

  private void gather(double[] cells, int offset, int[] chosen, int from, int to, int target) {
    double[] into = dense;
    for (int i = from; i < to; i++) {
      into[target - from + i] = cells[offset + chosen[i]];
    }
  }

  /** Hands over the rows, of which there must be some, and starts again. */
  public Block build() {
    double[] cells = dense;
    if (rows < capacity) {
      cells = new double[denseCount * rows];
      for (int column = 0; column < denseCount; column++) {
        System.arraycopy(dense, column * capacity, cells, column * rows, rows);
      }
    }
    SparseRows[] matrices = new SparseRows[sparse.length];
    for (int matrix = 0; matrix < sparse.length; matrix++) {
      matrices[matrix] = sparse[matrix].build();
    }
    Block block = Block.scattered(rows, cells, matrices, positions);
    dense = UNALLOCATED;
    rows = 0;
    return block;
  }
}
