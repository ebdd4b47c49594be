package dev.tiller.internal.kernel;

import com.sun.management.ThreadMXBean;
import dev.tiller.internal.block.Block;
import dev.tiller.internal.linalg.Vectors;
import java.lang.management.ManagementFactory;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls each vector loop until the optimising compiler has reached it, which shows as its no longer
 * allocating, and then chooses it.
 */
final class WarmUp {
  /** Calls that put a loop in the compiler's queue. */
  private static final int FIRST_CALLS = 3200;

  /**
   * A loop must be quick at these first lengths and on a whole block, since a new kind of length
   * discards its code.
   */
  private static final int LENGTHS = 4 * Loops.LANES;

  /** The compiler drops a loop from its queue that has been idle for 50 ms. */
  private static final long PAUSE_NANOS = 10_000_000;

  /** After this many pauses the compiler is not coming. */
  private static final int MOST_PAUSES = 3000;

  private static final int[] STARTS = {0, 1, 2, 3};

  /**
   * Every branch is taken while warming, since one that is new later discards the compiled code.
   */
  private final double[] input =
      Vectors.of(
          Loops.LEFT * Block.CAPACITY,
          i -> i == 9 ? Double.POSITIVE_INFINITY : i == 21 ? 0 : i % 21 + 1);

  private final double[] output = new double[Block.CAPACITY];
  private final ThreadMXBean threads;
  private final Loops loops;

  private WarmUp(Loops loops, ThreadMXBean threads) {
    this.loops = loops;
    this.threads = threads;
  }

  /** Returns when the loops have been chosen, or have been given up. */
  static void adopt(Loops loops) {
    if (ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
        && threads.isThreadAllocatedMemorySupported()
        && threads.isThreadAllocatedMemoryEnabled()) {
      new WarmUp(loops, threads).run();
    }
  }

  private void run() {
    Set<Loop> cold = EnumSet.allOf(Loop.class);
    for (int pauses = 0; pauses < MOST_PAUSES && !cold.isEmpty(); pauses++) {
      for (Loop loop : List.copyOf(cold)) {
        if (!allocates(loop, pauses == 0 ? FIRST_CALLS : LENGTHS)) {
          loop.choose(loops);
          cold.remove(loop);
        }
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  private boolean allocates(Loop loop, int calls) {
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int call = 0; call < calls; call++) {
      int count = call % LENGTHS == LENGTHS - 1 ? Block.CAPACITY : call % LENGTHS;
      loop.call(loops, input, 0, input, STARTS, output, 0, count);
    }
    return threads.getCurrentThreadAllocatedBytes() - before > calls;
  }
}
