package dev.tiller.internal.kernel;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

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

  /** Takes every branch while warming, since one that is new later discards the compiled code. */
  private static void adopt(Loops loops) {
    double[] in = new double[4 * Loops.LANES];
    double[] out = new double[in.length];
    Arrays.setAll(in, i -> i + 1);
    in[9] = Double.POSITIVE_INFINITY;
    in[21] = 0;
    int[] starts = {0, 1, 2, 3};
    for (int call = 0; call < WARMING_CALLS; call++) {
      int count = call % (in.length - starts.length);
      loops.exp(in, out, count);
      loops.log(in, out, count);
      loops.fold(in, 0, count, out, 0);
      loops.foldProducts(in, 0, in, count, out, 0);
      loops.addFourColumns(in, starts, in, 0, out, count);
    }
    current = loops;
  }
}
