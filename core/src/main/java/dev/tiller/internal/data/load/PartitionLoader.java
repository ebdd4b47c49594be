package dev.tiller.internal.data.load;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.engine.Stopped;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns one partition's rows into blocks as they are asked for, so that a partition need not fit in
 * memory. The blocks of each level come in the order of their rows.
 */
public final class PartitionLoader implements AutoCloseable {
  private final Iterator<Supplier<RowReader>> pieces;
  private final BooleanSupplier stop;
  private final Tally tally;
  private final RawRows batch;
  private final Sieve sieve;
  private final Census census;
  private final LevelSorter sorter;
  private final int[] chosen = new int[Block.CAPACITY];
  private @Nullable RowReader reader;
  private boolean finished;

  /** Prepares to read the pieces of the partition with the given number. */
  public PartitionLoader(
      Projection projection,
      int partition,
      List<Supplier<RowReader>> pieces,
      BooleanSupplier stop) {
    this.pieces = pieces.iterator();
    this.stop = stop;
    this.tally = new Tally(projection);
    this.batch = new RawRows(projection, tally);
    this.sieve = new Sieve(projection, tally);
    this.census = new Census(projection, tally, partition);
    this.sorter = new LevelSorter(projection, tally);
  }

  /**
   * The next block, or null after the last.
   *
   * @throws dev.tiller.api.BadInputException at the first row that is at fault
   * @throws Stopped if the signal is raised
   */
  public @Nullable LevelBlock next() {
    LevelBlock block = sorter.poll();
    while (block == null && !finished) {
      if (stop.getAsBoolean()) {
        throw new Stopped();
      }
      advance();
      block = sorter.poll();
    }
    return block;
  }

  /** What has been counted; complete once {@link #next} has returned null. */
  public Tally tally() {
    return tally;
  }

  private void advance() {
    if (reader == null && pieces.hasNext()) {
      reader = pieces.next().get();
      batch.begin(0);
    } else if (reader == null) {
      sorter.finish();
      finished = true;
    } else if (reader.fill(batch)) {
      Block view = batch.view();
      int count = sieve.sift(batch, view, reader, chosen);
      census.take(batch, view, chosen, count);
      sorter.add(batch, view, chosen, count);
    } else {
      close();
    }
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
