package dev.tiller.internal.engine;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.BlockBuilder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A table's blocks, or those of its higher levels, in one JVM and in the order of their ranks. */
public final class Shelf implements Serializable {
  private static final long serialVersionUID = 1L;

  /** No table: it serves ranges of endless samples only. */
  public static final Shelf NONE = new Builder().build();

  private final Block[] blocks;

  /** The rank of each block's first row, and last the number of rows. */
  private final long[] ranks;

  private final long[] levelSizes;

  private Shelf(List<Block> blocks, long[] levelSizes) {
    this.blocks = blocks.toArray(new Block[0]);
    this.levelSizes = levelSizes;
    this.ranks = new long[this.blocks.length + 1];
    for (int i = 0; i < this.blocks.length; i++) {
      ranks[i + 1] = ranks[i] + this.blocks[i].rows();
    }
  }

  /** The rows here at each level or above. */
  public long[] levelSizes() {
    return levelSizes.clone();
  }

  long count(Sample sample) {
    return Levels.count(sample, levelSizes);
  }

  /** The nearest index at or below the given one at which a sample can be cut without a copy. */
  long boundary(Sample sample, long index) {
    return sample instanceof Sample.Level ? ranks[holding(index)] : index - index % Block.CAPACITY;
  }

  /** Feeds the members of a sample with indices from {@code from} up to {@code to}. */
  void feed(Sample sample, long from, long to, Feeder feeder) {
    if (sample instanceof Sample.Range range) {
      for (long index = from; index < to; index += Block.CAPACITY) {
        long position = range.first() + index;
        feeder.add(
            Block.ofPositions(position, (int) Math.min(Block.CAPACITY, to - index)), position);
      }
    } else if (sample instanceof Sample.Batch batch) {
      BatchGatherer gatherer =
          new BatchGatherer(new BatchRanks(batch, ranks[blocks.length]), from, to, feeder);
      for (long rank = gatherer.wanted(); rank != Long.MAX_VALUE; rank = gatherer.wanted()) {
        int block = holding(rank);
        gatherer.offer(blocks[block], ranks[block]);
      }
    } else {
      for (int i = holding(from); ranks[i] < to; i++) {
        long first = Math.max(from, ranks[i]);
        long past = Math.min(to, ranks[i + 1]);
        feeder.add(blocks[i].slice((int) (first - ranks[i]), (int) (past - ranks[i])), first);
      }
    }
  }

  private int holding(long rank) {
    int found = Arrays.binarySearch(ranks, rank);
    return found >= 0 ? found : -found - 2;
  }

  /** Collects blocks, and joins the short ones that the ends of partitions and levels leave. */
  public static final class Builder {
    private final List<List<Block>> byLevel = new ArrayList<>();
    private final long[] rowsAtLevel = new long[Levels.COUNT];

    /** Adds a block whose rows come after those already added at its level. */
    public void add(int level, Block block) {
      while (byLevel.size() <= level) {
        byLevel.add(new ArrayList<>());
      }
      byLevel.get(level).add(block);
      rowsAtLevel[level] += block.rows();
    }

    /** The shelf. The levels that fit in one block together share it. */
    public Shelf build() {
      long[] sizes = Levels.sizes(rowsAtLevel);
      List<Block> joined = new ArrayList<>();
      List<Block> waiting = new ArrayList<>();
      for (int level = sizes.length - 1; level >= 0; level--) {
        waiting.addAll(byLevel.get(level));
        if (level == 0 || sizes[level - 1] > Block.CAPACITY) {
          join(waiting, joined);
          waiting.clear();
        }
      }
      return new Shelf(joined, sizes);
    }

    private static void join(List<Block> blocks, List<Block> joined) {
      for (int from = 0; from < blocks.size(); ) {
        Block first = blocks.get(from);
        int capacity = BlockBuilder.capacity(first.denseCount());
        int rows = first.rows();
        int to = from + 1;
        while (to < blocks.size() && rows + blocks.get(to).rows() <= capacity) {
          rows += blocks.get(to++).rows();
        }
        joined.add(to == from + 1 ? first : joined(blocks.subList(from, to), rows));
        from = to;
      }
    }

    private static Block joined(List<Block> blocks, int rows) {
      BlockBuilder builder = BlockBuilder.like(blocks.get(0), rows);
      for (Block block : blocks) {
        builder.append(block, 0, block.rows());
      }
      return builder.build();
    }
  }
}
