package dev.tiller.internal.data.load;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.SparseRows;
import java.io.Serializable;
import java.util.function.Supplier;

/**
 * A block whose rows all have one level, as it is cached. The codes of a {@code onehot} depend on
 * every partition, so the block keeps those columns as text until it is first used. It is not a
 * record, because Spark's Kryo cannot serialise records.
 */
public final class LevelBlock implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String[][] ENCODED = {};

  private final int level;
  private Block block;
  private String[][] onehotCells;

  LevelBlock(int level, Block block, String[][] onehotCells) {
    this.level = level;
    this.block = block;
    this.onehotCells = onehotCells;
  }

  public int level() {
    return level;
  }

  /** The size of the block's arrays, with a start and an index for each cell of a onehot. */
  public synchronized long bytes() {
    return block.bytes() + 2L * Integer.BYTES * block.rows() * onehotCells.length;
  }

  /** The heap that those arrays take. */
  public synchronized long heapBytes() {
    return bytes() - block.bytes() + block.heapBytes();
  }

  /** The block, with a sparse matrix for each onehot after its other ones. */
  public synchronized Block block(Supplier<Codes> codes) {
    if (onehotCells.length > 0) {
      SparseRows[] matrices = new SparseRows[block.sparseCount() + onehotCells.length];
      for (int matrix = 0; matrix < matrices.length; matrix++) {
        int onehot = matrix - block.sparseCount();
        matrices[matrix] =
            onehot < 0 ? block.sparse(matrix) : codes.get().encode(onehot, onehotCells[onehot]);
      }
      block = block.withSparse(matrices);
      onehotCells = ENCODED;
    }
    return block;
  }
}
