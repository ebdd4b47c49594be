package dev.tiller.internal.engine;

import dev.tiller.internal.block.Block;
import java.util.function.BooleanSupplier;

/** Passes blocks to one accumulator, and polls the stop signal between them. */
public final class Feeder implements AutoCloseable {
  /** A block that would take longer than this is cut up, so that a stop is prompt. */
  private static final double NANOS_BETWEEN_POLLS = 5e7;

  /** No cut makes fewer rows than this, so that a simulator's pipeline stays full. */
  private static final int FEWEST_ROWS = 32;

  private final Job.Accumulator accumulator;
  private final BooleanSupplier stop;
  private final int mostRows;

  /** Opens one thread's share of a job. */
  public Feeder(Job job, BooleanSupplier stop) {
    this.stop = stop;
    this.mostRows =
        Math.max(FEWEST_ROWS, (int) Math.min(Block.CAPACITY, NANOS_BETWEEN_POLLS / job.cost()));
    this.accumulator = job.open();
  }

  /**
   * Adds a block's samples.
   *
   * @throws Stopped if the signal is raised
   */
  public void add(Block block, long serial) {
    for (int from = 0; from < block.rows(); from += mostRows) {
      if (stop.getAsBoolean()) {
        throw new Stopped();
      }
      accumulator.add(block.slice(from, Math.min(block.rows(), from + mostRows)), serial + from);
    }
  }

  /** Hands over the sums since the last call. */
  public double[] drain() {
    return accumulator.drain();
  }

  @Override
  public void close() {
    accumulator.close();
  }
}
