package dev.tiller.internal.engine;

import dev.tiller.internal.block.Block;
import java.util.function.BiConsumer;

/** A job that shows each block and its serial to a test, one at a time. */
public record Visit(BiConsumer<Block, Long> visitor, double cost, boolean runsUserCode)
    implements Job {
  public Visit(BiConsumer<Block, Long> visitor) {
    this(visitor, 1, false);
  }

  @Override
  public int length() {
    return 1;
  }

  @Override
  public Accumulator open() {
    return new Accumulator() {
      private double rows;

      @Override
      public void add(Block block, long serial) {
        synchronized (visitor) {
          visitor.accept(block, serial);
        }
        rows += block.rows();
      }

      @Override
      public double[] drain() {
        double[] sums = {rows};
        rows = 0;
        return sums;
      }
    };
  }
}
