package dev.tiller.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A few daemon threads that work through numbered items together. */
public final class Crew implements AutoCloseable {
  private static final long POLL_MILLIS = 20;

  /** How long interrupted threads get to let go of their simulators. */
  private static final long GRACE_MILLIS = 2_000;

  private final int size;
  private @Nullable ExecutorService pool;

  /** A crew of this many threads, which start when they are first needed. */
  public Crew(int size) {
    this.size = size;
  }

  /** A crew with a thread for each core. */
  public static Crew ofAllCores() {
    return new Crew(Runtime.getRuntime().availableProcessors());
  }

  /** The items of one run, which each member takes from until none is left. */
  public static final class Items {
    private final int count;
    private final BooleanSupplier stop;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    private Items(int count, BooleanSupplier stop) {
      this.count = count;
      this.stop = stop;
    }

    /** The number of the next item, or -1 if there is none. */
    public int take() {
      int item = next.getAndIncrement();
      return item < count && failure.get() == null ? item : -1;
    }

    /** Whether to give up: the signal is raised, or another member has failed. */
    public boolean abandoned() {
      return failure.get() != null || stop.getAsBoolean();
    }
  }

  /**
   * Runs a member on several threads, and throws the first failure of any.
   *
   * @param mayBlock whether a member can wait for long; the caller then only watches the signal,
   *     and interrupts the members when it is raised or one of them fails
   */
  public void run(int count, boolean mayBlock, BooleanSupplier stop, Consumer<Items> member) {
    Items items = new Items(count, stop);
    int helpers = Math.max(0, Math.min(count, size) - (mayBlock ? 0 : 1));
    CountDownLatch done = new CountDownLatch(helpers);
    List<Future<?>> started = new ArrayList<>();
    for (int i = 0; i < helpers; i++) {
      started.add(
          pool()
              .submit(
                  () -> {
                    work(member, items);
                    done.countDown();
                  }));
    }
    if (!mayBlock) {
      work(member, items);
    }
    await(done, started, items);
    Throwable failure = items.failure.get();
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw failure instanceof RuntimeException e ? e : new OracleFailure(failure.toString());
    }
  }

  private static void work(Consumer<Items> member, Items items) {
    try {
      member.accept(items);
    } catch (Throwable failure) {
      items.failure.compareAndSet(null, failure);
    }
  }

  private static void await(CountDownLatch done, List<Future<?>> started, Items items) {
    boolean interrupted = false;
    try {
      do {
        if (done.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          return;
        }
      } while (!items.abandoned());
    } catch (InterruptedException e) {
      interrupted = true;
    }
    items.failure.compareAndSet(null, new Stopped());
    started.forEach(future -> future.cancel(true));
    try {
      done.await(GRACE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized ExecutorService pool() {
    if (pool == null) {
      pool =
          Executors.newFixedThreadPool(
              size,
              work -> {
                Thread thread = new Thread(work, "tiller-worker");
                thread.setDaemon(true);
                return thread;
              });
    }
    return pool;
  }

  @Override
  public synchronized void close() {
    if (pool != null) {
      pool.shutdownNow();
      pool = null;
    }
  }
}
