package dev.tiller.internal.simulator;

import dev.tiller.internal.engine.Stopped;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * The simulator processes of this JVM, which outlive a round. An executor may never hear that a
 * solve has ended, so a process is also ended once it has long been idle, and when the JVM exits.
 */
final class ProcessPool {
  private static final long IDLE_SECONDS = 300;

  private static final Set<Child> ALL = new HashSet<>();

  /** The processes that no thread is using, each with the time at which it was given back. */
  private static final Map<Child, Long> IDLE = new LinkedHashMap<>();

  static {
    Runtime.getRuntime()
        .addShutdownHook(Child.daemon(() -> all().forEach(child -> child.end(false))));
    Child.daemon(ProcessPool::reap).start();
  }

  private ProcessPool() {}

  private static synchronized List<Child> all() {
    return List.copyOf(ALL);
  }

  /**
   * Takes an idle process or starts one; the signal is asked under the lock, so none starts after
   * the end.
   */
  static synchronized Child take(String run, Simulation.Command command, BooleanSupplier mustStop) {
    if (mustStop.getAsBoolean()) {
      throw new Stopped();
    }
    Child child =
        IDLE.keySet().stream()
            .filter(idle -> idle.run.equals(run))
            .findFirst()
            .orElseGet(() -> new Child(run, command));
    IDLE.remove(child);
    ALL.add(child);
    return child;
  }

  static synchronized void giveBack(Child child) {
    if (ALL.contains(child)) {
      IDLE.put(child, System.nanoTime());
    }
  }

  static void discard(Child child) {
    end(child::equals);
  }

  /** Ends the processes of one solve. */
  static void end(String run) {
    end(child -> child.run.equals(run));
  }

  private static void end(Predicate<Child> chosen) {
    Map<Child, Boolean> idle = new HashMap<>();
    synchronized (ProcessPool.class) {
      ALL.stream().filter(chosen).forEach(child -> idle.put(child, IDLE.remove(child) != null));
    }
    idle.forEach(Child::end);
    synchronized (ProcessPool.class) {
      ALL.removeAll(idle.keySet());
      IDLE.keySet().removeAll(idle.keySet());
    }
  }

  private static void reap() {
    try {
      while (true) {
        TimeUnit.SECONDS.sleep(IDLE_SECONDS / 10);
        long now = System.nanoTime();
        end(
            child ->
                TimeUnit.NANOSECONDS.toSeconds(now - IDLE.getOrDefault(child, now)) > IDLE_SECONDS);
      }
    } catch (InterruptedException exiting) {
      Thread.currentThread().interrupt();
    }
  }
}
