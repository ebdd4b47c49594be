package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.linalg.Vectors;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Chooses the loops for this JVM. The Vector API is very slow until it is compiled, so work starts
 * on plain loops, and a background thread warms the vector ones once there is enough of it.
 */
public final class LoopChoice {
  private static final String MODULE = "jdk.incubator.vector";

  /** Nanoseconds of work after which warming pays; it costs about half a second of one core. */
  private static final long WORTHWHILE_WORK = 150_000_000;

  /** Calls of each loop that bring it to the optimising compiler. */
  private static final int WARMING_CALLS = 6000;

  /**
   * Nanoseconds to leave the compiler between looks, and the looks after which it is not coming.
   */
  private static final long PAUSE = 50_000_000;

  private static final int MOST_WAITS = 600;
  private static final int LOOPS = 5;
  private static final int[] STARTS = {0, 1, 2, 3};
  private static final double[] INPUT =
      Vectors.of(
          Block.CAPACITY + STARTS.length,
          i -> i == 9 ? Double.POSITIVE_INFINITY : i == 21 ? 0 : i % 21 + 1);
  private static final double[] OUTPUT = new double[Block.CAPACITY];
  private static final AtomicLong WORK = new AtomicLong();
  private static final AtomicBoolean WARMING = new AtomicBoolean();
  private static volatile Loops current = new PlainLoops();

  private LoopChoice() {}

  /** The loops to use now, for about so many nanoseconds of work. */
  static Loops forWork(double nanoseconds) {
    if (!WARMING.get() && WORK.addAndGet((long) nanoseconds) > WORTHWHILE_WORK) {
      warmUp();
    }
    return current;
  }

  /** Starts to warm the vector loops, unless that has been done. A long load should call this. */
  public static void warmUp() {
    if (!WARMING.getAndSet(true)) {
      Thread thread = new Thread(() -> vector().ifPresent(LoopChoice::adopt), "tiller-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Fixes the loops for good, so that a benchmark can compare them. */
  public static void pin(Loops loops) {
    WARMING.set(true);
    current = loops;
  }

  /** The vector loops, if this JVM and processor can run them. */
  public static Optional<Loops> vector() {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // The launcher exports this class: --add-modules would print a warning and slow the start.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      Class<?> type = Class.forName(LoopChoice.class.getPackageName() + ".simd.VectorLoops");
      return Optional.of(type.asSubclass(Loops.class).getConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return Optional.empty();
    }
  }

  /** Takes over once every vector loop has been compiled, which shows as its being no slower. */
  private static void adopt(Loops vector) {
    Loops plain = current;
    for (int loop = 0, waits = 0; loop < LOOPS; ) {
      // Every branch is taken while warming, since one that is new later discards the compiled
      // code.
      for (int call = 0; call < (waits == 0 ? WARMING_CALLS : WARMING_CALLS / 20); call++) {
        for (int other = loop; other < LOOPS; other++) {
          run(vector, other, call % (3 * Loops.LANES), 1);
        }
      }
      while (loop < LOOPS
          && run(vector, loop, Block.CAPACITY, 5) < 2 * run(plain, loop, Block.CAPACITY, 5)) {
        loop++;
      }
      if (++waits > MOST_WAITS) {
        return;
      }
      LockSupport.parkNanos(loop < LOOPS ? PAUSE : 0);
    }
    current = vector;
  }

  /** Runs one loop, and returns the least nanoseconds that it took. */
  private static long run(Loops loops, int loop, int count, int repeats) {
    long least = Long.MAX_VALUE;
    for (int repeat = 0; repeat < repeats; repeat++) {
      long start = System.nanoTime();
      switch (loop) {
        case 0 -> loops.exp(INPUT, OUTPUT, count);
        case 1 -> loops.log(INPUT, OUTPUT, count);
        case 2 -> loops.fold(INPUT, 0, count, OUTPUT, 0);
        case 3 -> loops.foldProducts(INPUT, 0, INPUT, count, OUTPUT, 0);
        default -> loops.addFourColumns(INPUT, STARTS, INPUT, 0, OUTPUT, count);
      }
      least = Math.min(least, System.nanoTime() - start);
    }
    return least;
  }
}
