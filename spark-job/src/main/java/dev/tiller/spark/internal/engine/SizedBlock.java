package dev.tiller.spark.internal.engine;

import dev.tiller.internal.data.load.LevelBlock;
import java.io.Serializable;
import org.apache.spark.util.KnownSizeEstimation;

/** A cached block that states its size, which Spark would otherwise measure again and again. */
public final class SizedBlock implements KnownSizeEstimation, Serializable {
  private static final long serialVersionUID = 1L;

  /** The headers and fields of the few objects around a block's arrays. */
  private static final int OVERHEAD_BYTES = 200;

  private final LevelBlock block;
  private final long bytes;

  SizedBlock(LevelBlock block) {
    this.block = block;
    this.bytes = block.heapBytes() + OVERHEAD_BYTES;
  }

  public LevelBlock block() {
    return block;
  }

  @Override
  public long estimatedSize() {
    return bytes;
  }
}
