package dev.tiller.spark.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.engine.Stopped;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Runs and counts Spark jobs whose tasks each give one reply. A job is submitted from a thread of
 * its own, so the caller can take replies as they come, watch the stop signal, and keep its own job
 * properties untouched.
 */
public final class SparkJobs {
  private static final long POLL_MILLIS = 20;

  /** How often a cancellation is repeated, in case it overtook the job's submission. */
  private static final int CANCEL_TRIES = 100;

  /** The cores assumed of a cluster that does not say, since executors may still be starting. */
  private static final int ASSUMED_CORES = 8;

  /** Takes the replies of a job, on the calling thread and in any order. */
  @FunctionalInterface
  public interface Receiver {
    void receive(int partition, byte[] reply);
  }

  /** The work of one task. */
  @FunctionalInterface
  public interface Work extends Serializable {
    byte[] reply(int task, TaskContext context);
  }

  private sealed interface Event {}

  private record Reply(int partition, byte[] bytes) implements Event {}

  private record End(@Nullable Throwable failure) implements Event {}

  private final SparkContext context;
  private final String tag = "tiller-" + UUID.randomUUID();
  private volatile BooleanSupplier stop;
  private int count;

  /** Jobs in a context, which end early when the signal is raised. */
  public SparkJobs(SparkContext context, BooleanSupplier stop) {
    this.context = context;
    this.stop = stop;
  }

  public SparkContext context() {
    return context;
  }

  /** The cores to divide work among. It is the same on every run, as the bits of a sum must be. */
  static int plannedCores(SparkContext context) {
    return context.isLocal() || context.getConf().contains("spark.default.parallelism")
        ? context.defaultParallelism()
        : ASSUMED_CORES;
  }

  int count() {
    return count;
  }

  void stopWhen(BooleanSupplier signal) {
    stop = signal;
  }

  /** Runs numbered tasks that need no cached data, and throws the failure that any replies with. */
  public void run(String name, int tasks, Work work, Receiver receiver) {
    run(
        name,
        new NumberedRdd<>(context, byte[].class, tasks, new Guarded(work)),
        (task, reply) -> receiver.receive(task, Wire.checked(reply)));
  }

  /**
   * Runs a job, which is cancelled if the receiver throws.
   *
   * @param replies has one element in each partition
   * @throws Stopped if the signal is raised
   */
  public void run(String name, RDD<byte[]> replies, Receiver receiver) {
    if (stop.getAsBoolean()) {
      throw new Stopped();
    }
    BlockingQueue<Event> events = new LinkedBlockingQueue<>();
    String jobTag = tag + "-" + count++;
    Thread submitter = new Thread(() -> submit(name, jobTag, replies, events), "tiller-job");
    submitter.setDaemon(true);
    submitter.start();
    boolean ended = false;
    try {
      while (!ended) {
        Event event = events.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        ended = event instanceof End;
        if (event instanceof Reply reply) {
          receiver.receive(reply.partition(), reply.bytes());
        } else if (ended && ((End) event).failure() == null) {
          return;
        }
        if (stop.getAsBoolean()) {
          throw new Stopped();
        }
        if (event instanceof End end) {
          throw SparkFaults.ofJob(requireNonNull(end.failure()));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Stopped();
    } finally {
      if (!ended) {
        cancel(jobTag, submitter);
      }
    }
  }

  private void submit(
      String name, String jobTag, RDD<byte[]> replies, BlockingQueue<Event> events) {
    try {
      context.addJobTag(jobTag);
      context.setInterruptOnCancel(true);
      context.setLocalProperty("callSite.short", name);
      context.setLocalProperty("callSite.long", name);
      context.runJob(
          replies, new OnlyElement(), new Enqueue(events), ClassTag$.MODULE$.apply(byte[].class));
      events.add(new End(null));
    } catch (Throwable failure) {
      events.add(new End(failure));
    }
  }

  private void cancel(String jobTag, Thread submitter) {
    boolean interrupted = Thread.interrupted();
    for (int i = 0; i < CANCEL_TRIES && submitter.isAlive() && !context.isStopped(); i++) {
      context.cancelJobsWithTag(jobTag);
      try {
        submitter.join(POLL_MILLIS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** A named class, and not a lambda, so that Spark's closure cleaner passes over it. */
  private static final class OnlyElement
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<byte[]>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public byte[] apply(TaskContext task, scala.collection.Iterator<byte[]> elements) {
      return elements.next();
    }
  }

  private static final class Enqueue extends AbstractFunction2<Object, byte[], BoxedUnit> {
    private final BlockingQueue<Event> events;

    Enqueue(BlockingQueue<Event> events) {
      this.events = events;
    }

    @Override
    public BoxedUnit apply(Object partition, byte[] reply) {
      events.add(new Reply((Integer) partition, reply));
      return BoxedUnit.UNIT;
    }
  }

  private record Guarded(Work work) implements NumberedRdd.Maker<byte[]> {
    @Override
    public Iterator<byte[]> make(int number, TaskContext task) {
      return List.of(Wire.guarded(() -> work.reply(number, task))).iterator();
    }
  }
}
