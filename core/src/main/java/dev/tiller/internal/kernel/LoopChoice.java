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

  private static final AtomicLong WORK = new AtomicLong();
  private static final AtomicBoolean WARMING = new AtomicBoolean();

  private LoopChoice() {}

  /** Notes that about so many nanoseconds of work are to be done. */
  static void expect(double nanoseconds) {
    if (!WARMING.get() && WORK.addAndGet((long) nanoseconds) > WORTHWHILE_WORK) {
      warmUp();
    }
  }

  /** Starts to warm the vector loops, unless that has been done. A long load should call this. */
  public static void warmUp() {
    if (!WARMING.getAndSet(true)) {
      Thread thread = new Thread(() -> vector().ifPresent(WarmUp::adopt), "tiller-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Fixes the loops for good, so that a benchmark can compare them. */
  public static void pin(Loops loops) {
    WARMING.set(true);
    Arrays.stream(Loop.values()).forEach(loop -> loop.choose(loops));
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
}
