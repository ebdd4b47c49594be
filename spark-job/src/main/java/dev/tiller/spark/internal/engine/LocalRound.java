package dev.tiller.spark.internal.engine;

import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.internal.engine.Crew;
import dev.tiller.internal.engine.Feeder;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.OrderedSums;
import dev.tiller.internal.engine.Sample;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;

/** Sums samples over a {@link LocalCache}, once, to the bits that a job over its RDD gives. */
final class LocalRound {
  private final Job job;
  private final List<Sample> samples;
  private final Directory directory;
  private final List<List<LevelBlock>> partitions;
  private final OrderedSums sums;

  LocalRound(
      Job job, List<Sample> samples, Directory directory, List<List<LevelBlock>> partitions) {
    this.job = job;
    this.samples = samples;
    this.directory = directory;
    this.partitions = partitions;
    sums = new OrderedSums(samples.size(), job.length());
  }

  /** The sums of each sample, from the driver's threads. */
  List<double[]> onThreads(Crew crew, BooleanSupplier stop) {
    crew.run(partitions.size(), false, stop, items -> share(items::take, items::abandoned));
    return sums.totals();
  }

  /**
   * The same from a job with a task for each core. Its tasks carry no lineage, which is slow to
   * serialise, and add their own sums.
   */
  List<double[]> inTasks(SparkJobs jobs, String name) {
    int tasks = Math.min(partitions.size(), jobs.context().defaultParallelism());
    try (Shipped<LocalRound> round = Shipped.lent(LocalRound.class, this)) {
      jobs.run(name, tasks, new Dealt(round, tasks), (task, reply) -> {});
    }
    return sums.totals();
  }

  private void share(IntSupplier next, BooleanSupplier abandoned) {
    try (Feeder feeder = new Feeder(job, abandoned)) {
      for (int partition = next.getAsInt(); partition >= 0; partition = next.getAsInt()) {
        List<double[]> parts =
            PartitionSums.of(
                samples, directory, partition, partitions.get(partition)::forEach, feeder);
        for (int output = 0; output < parts.size(); output++) {
          sums.add(output, partition, parts.get(output));
        }
      }
    }
  }

  private record Dealt(Shipped<LocalRound> round, int tasks) implements SparkJobs.Work {
    @Override
    public byte[] reply(int task, TaskContext context) {
      LocalRound shared = round.shared();
      PrimitiveIterator.OfInt own =
          IntStream.iterate(task, p -> p < shared.partitions.size(), p -> p + tasks).iterator();
      shared.share(() -> own.hasNext() ? own.nextInt() : -1, context::isInterrupted);
      return Wire.encodeSums(List.of());
    }
  }
}
