package dev.tiller.spark.internal.engine;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;

/** Applies a function to each of a list of items, in one Spark job. */
public final class Mapping {
  /** Many small items share a few tasks for each core, and do not get one task each. */
  private static final int TASKS_PER_CORE = 4;

  /** The work on one item, which should end early if the signal is raised. */
  @FunctionalInterface
  public interface Function<I, R> extends Serializable {
    R apply(I item, BooleanSupplier stop);
  }

  private record Items<I, R>(List<I> items, Function<I, R> function) implements Serializable {
    Object[] results(int first, int step, BooleanSupplier stop) {
      return IntStream.iterate(first, i -> i < items.size(), i -> i + step)
          .mapToObj(i -> function.apply(items.get(i), stop))
          .toArray();
    }
  }

  private record Share(Shipped<?> items, int tasks) implements SparkJobs.Work {
    @Override
    public byte[] reply(int task, TaskContext context) {
      return Wire.encode(
          ((Items<?, ?>) items.shared()).results(task, tasks, context::isInterrupted));
    }
  }

  private Mapping() {}

  /** The results in the order of the items. Both must be serialisable. */
  public static <I, R> List<R> map(
      SparkJobs jobs, String name, List<I> items, Function<I, R> function, Class<R> type) {
    Object[] results = new Object[items.size()];
    int tasks = Math.min(items.size(), TASKS_PER_CORE * jobs.context().defaultParallelism());
    try (Shipped<Object> shipped =
        Shipped.once(jobs.context(), Object.class, new Items<>(new ArrayList<>(items), function))) {
      jobs.run(
          name,
          tasks,
          new Share(shipped, tasks),
          (task, reply) -> {
            Object[] some = Wire.decode(reply, Object[].class);
            for (int i = 0; i < some.length; i++) {
              results[task + i * tasks] = some[i];
            }
          });
    }
    return Arrays.stream(results).map(type::cast).toList();
  }
}
