package dev.tiller.internal.engine;

import dev.tiller.internal.block.Block;
import java.io.Serializable;

/** The map side of a round: what to add up over blocks of samples. It is sent to the workers. */
public interface Job extends Serializable {
  /** How many sums the job yields. */
  int length();

  /**
   * About how many nanoseconds one core spends on one sample. It is worked out, never timed, so
   * that an engine which places work by it places the same work the same way on every run.
   */
  double cost();

  /**
   * Whether the job runs the user's simulator or Java code. On Spark such a job always runs on the
   * executors, however small its sample.
   */
  default boolean runsUserCode() {
    return false;
  }

  /** Starts one thread's share of the work. */
  Accumulator open();

  /** The running sums of one thread. */
  interface Accumulator extends AutoCloseable {
    /**
     * Adds a block's samples.
     *
     * @param serial a number for the block's first row; with the row's index added, it differs for
     *     every sample of the round, even for a row drawn twice
     */
    void add(Block block, long serial);

    /** Hands over the sums of the blocks added since the last call, and starts again from zero. */
    double[] drain();

    @Override
    default void close() {}
  }
}
