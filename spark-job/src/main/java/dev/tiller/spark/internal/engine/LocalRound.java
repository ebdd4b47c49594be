package dev.tiller.spark.internal.engine;

import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.internal.engine.Crew;
import dev.tiller.internal.engine.Feeder;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.OrderedSums;
import dev.tiller.internal.engine.Sample;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Sums samples over a {@link LocalCache} on the driver's threads, to the bits that tasks give. */
record LocalRound(
    Job job, List<Sample> samples, Directory directory, List<List<LevelBlock>> partitions) {
  /** The sums of each sample. */
  List<double[]> run(Crew crew, BooleanSupplier stop) {
    OrderedSums sums = new OrderedSums(samples.size(), job.length());
    crew.run(partitions.size(), false, stop, items -> share(items, sums));
    return sums.totals();
  }

  private void share(Crew.Items items, OrderedSums sums) {
    try (Feeder feeder = new Feeder(job, items::abandoned)) {
      for (int partition = items.take(); partition >= 0; partition = items.take()) {
        List<double[]> parts =
            PartitionSums.of(
                samples, directory, partition, partitions.get(partition)::forEach, feeder);
        for (int output = 0; output < parts.size(); output++) {
          sums.add(output, partition, parts.get(output));
        }
      }
    }
  }
}
