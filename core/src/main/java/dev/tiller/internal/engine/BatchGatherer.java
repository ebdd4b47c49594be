package dev.tiller.internal.engine;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.BlockBuilder;
import org.jspecify.annotations.Nullable;

/** Copies a run of a batch's draws out of a table's blocks, which it is offered in rank order. */
public final class BatchGatherer {
  private final BatchRanks ranks;
  private final long end;
  private final Feeder feeder;
  private final int[] chosen;
  private @Nullable BlockBuilder gathered;
  private long next;

  /** Gathers the draws with indices from {@code from} up to {@code to}. */
  public BatchGatherer(BatchRanks ranks, long from, long to, Feeder feeder) {
    this.ranks = ranks;
    this.next = from;
    this.end = to;
    this.feeder = feeder;
    this.chosen = new int[(int) Math.min(to - from, Block.CAPACITY)];
  }

  /** The rank of the next row that is wanted, or {@code Long.MAX_VALUE} if none is. */
  long wanted() {
    return next < end ? ranks.rank(next) : Long.MAX_VALUE;
  }

  /** Takes the draws that fall in a block, and feeds each new block that they complete. */
  public void offer(Block block, long firstRank) {
    long past = firstRank + block.rows();
    for (long rank = wanted(); rank < past; ) {
      if (gathered == null) {
        gathered = BlockBuilder.like(block, chosen.length);
      }
      int count = 0;
      for (; rank < past && count < gathered.room(); rank = wanted()) {
        chosen[count++] = (int) (rank - firstRank);
        next++;
      }
      gathered.append(block, chosen, 0, count);
      if (gathered.room() == 0 || next == end) {
        long serial = ranks.serial(next - gathered.rows());
        feeder.add(gathered.build(), serial);
      }
    }
  }
}
