package dev.tiller.spark.internal.engine;

import dev.tiller.internal.data.load.Codes;
import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.internal.engine.Crew;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.Levels;
import dev.tiller.internal.engine.OrderedSums;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Shelf;
import dev.tiller.internal.engine.ThreadEngine;
import dev.tiller.internal.engine.Unit;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates each round as one Spark job, or on the driver where its samples are small. The whole
 * table and the user's code are always evaluated on Spark.
 */
public final class SparkEngine implements Engine {
  private static final String ROUND = "Tiller: round";

  /** A driver beside a cluster takes work up to about the overhead of a few Spark jobs. */
  private static final double DRIVER_NANOS = 2e8;

  /** Work on a table of few partitions that is worth spreading over more tasks than that. */
  private static final double SPREAD_NANOS = 2e7;

  /** Longer tasks than this are divided further, for executors that have yet to join. */
  private static final double TASK_NANOS = 1e9;

  private final SparkJobs jobs;
  private final SparkContext context;
  private final @Nullable Long driverSamples;
  private final @Nullable Cache cache;
  private final long[] levelSizes;
  private final int plannedCores;
  private final Crew crew;
  private BooleanSupplier stop = () -> false;
  private @Nullable Shipped<Shelf> sharedCopy;
  private int sharedLevel = Levels.COUNT;
  private long largestRange;

  private record Cache(CachedTable table, Shipped<Directory> directory, DriverCopy copy) {}

  private SparkEngine(SparkJobs jobs, @Nullable Long driverSamples, @Nullable Cache cache) {
    this.jobs = jobs;
    this.context = jobs.context();
    this.driverSamples = driverSamples;
    this.cache = cache;
    this.levelSizes = cache == null ? new long[0] : cache.table().levelSizes();
    this.plannedCores = SparkJobs.plannedCores(context);
    int cores = Runtime.getRuntime().availableProcessors();
    this.crew = new Crew(context.isLocal() ? Math.min(cores, plannedCores) : cores);
    jobs.stopWhen(stop);
  }

  /**
   * An engine for endless samples. One empty job shows that the cluster answers.
   *
   * @param driverSamples the largest sample to evaluate on the driver; null to choose by cost
   */
  public static SparkEngine endless(SparkJobs jobs, @Nullable Long driverSamples) {
    jobs.run("Tiller: start", 1, (task, running) -> Wire.encode(task), (task, reply) -> {});
    return new SparkEngine(jobs, driverSamples, null);
  }

  /**
   * An engine that owns a filled cache.
   *
   * @param driverSamples the largest sample to evaluate on the driver; null to choose by cost
   */
  public static SparkEngine over(
      SparkJobs jobs, CachedTable table, Codes codes, @Nullable Long driverSamples) {
    Shipped<Directory> directory = table.publish(codes);
    DriverCopy copy =
        new DriverCopy(jobs, table, directory, driverSamples == null ? 0 : driverSamples);
    return new SparkEngine(jobs, driverSamples, new Cache(table, directory, copy));
  }

  @Override
  public List<double[]> sum(Job job, List<Sample> samples) {
    long largest = 0;
    double nanos = 0;
    int lowestLevel = Levels.COUNT;
    for (Sample sample : samples) {
      long count = Levels.count(sample, levelSizes);
      largest = Math.max(largest, count);
      nanos += job.cost() * count;
      if (!(sample instanceof Sample.Range)) {
        lowestLevel =
            Math.min(lowestLevel, sample instanceof Sample.Level level ? level.level() : 0);
      }
    }
    boolean small = !job.runsUserCode() && suitsDriver(largest, nanos);
    if (cache == null || lowestLevel == Levels.COUNT) {
      // Units give the same bits in both places, so the choice may depend on earlier rounds.
      boolean largestYet = largest > largestRange;
      largestRange = Math.max(largest, largestRange);
      return small && !largestYet
          ? onDriver(job, samples, Shelf.NONE)
          : byUnits(job, samples, Shelf.NONE, null, nanos);
    }
    small &= !samples.contains(Sample.WHOLE);
    if (lowestLevel >= cache.copy().lowestAllowed()) {
      if (small) {
        return onDriver(job, samples, cache.copy().reaching(lowestLevel));
      }
      if (job.runsUserCode()
          || (cache.table().partitions() < plannedCores && nanos > SPREAD_NANOS)) {
        Shelf shelf = cache.copy().reaching(lowestLevel);
        return byUnits(job, samples, shelf, share(shelf, lowestLevel), nanos);
      }
    }
    return byPartitions(job, samples, cache, small);
  }

  private boolean suitsDriver(long largest, double nanos) {
    if (driverSamples != null) {
      return largest <= driverSamples;
    }
    return nanos <= DRIVER_NANOS || context.isLocal();
  }

  private List<double[]> onDriver(Job job, List<Sample> samples, Shelf shelf) {
    Engine threads = new ThreadEngine(shelf, crew);
    threads.stopWhen(stop);
    return threads.sum(job, samples);
  }

  private Shipped<Shelf> share(Shelf shelf, int level) {
    if (sharedCopy == null || (level == 0 && sharedLevel > 0)) {
      if (sharedCopy != null) {
        sharedCopy.close();
      }
      sharedCopy = Shipped.lasting(context, Shelf.class, shelf);
      sharedLevel = level;
    }
    return sharedCopy;
  }

  /** The user's code gets copies even from a local Spark, as it would on a cluster. */
  private Shipped<Round> ship(Round round) {
    return context.isLocal() && !round.job().runsUserCode()
        ? Shipped.lent(Round.class, round)
        : Shipped.once(context, Round.class, round);
  }

  private List<double[]> byUnits(
      Job job, List<Sample> samples, Shelf shelf, @Nullable Shipped<Shelf> shared, double nanos) {
    List<Unit> units = Unit.divide(job, samples, shelf);
    int tasks =
        Math.min(units.size(), Math.max(context.defaultParallelism(), (int) (nanos / TASK_NANOS)));
    OrderedSums sums = new OrderedSums(samples.size(), job.length());
    try (Shipped<Round> round = ship(new Round(job, List.of(), units))) {
      jobs.run(
          ROUND,
          tasks,
          new UnitSums(round, shared, tasks),
          (task, reply) -> {
            for (int number = task; number < units.size(); number += tasks) {
              Unit unit = units.get(number);
              sums.add(
                  unit.output(),
                  unit.ordinal(),
                  Wire.decodeSums(reply, number / tasks, job.length()));
            }
          });
    }
    return sums.totals();
  }

  private List<double[]> byPartitions(Job job, List<Sample> samples, Cache cached, boolean small) {
    long replyBytes = (long) Double.BYTES * job.length() * samples.size();
    // Without a tree the order of the sums is the same in both places.
    if (!job.runsUserCode() && replyBytes * cached.table().partitions() <= SumTree.DRIVER_BYTES) {
      Directory directory = cached.directory().original();
      Optional<List<List<LevelBlock>>> blocks = LocalCache.blocks(cached.table(), directory);
      if (blocks.isPresent()) {
        LocalRound round = new LocalRound(job, samples, directory, blocks.get());
        return small ? round.onThreads(crew, stop) : round.inTasks(jobs, ROUND);
      }
    }
    OrderedSums sums = new OrderedSums(samples.size(), job.length());
    try (Shipped<Round> round = ship(new Round(job, List.copyOf(samples), List.of()))) {
      RDD<byte[]> each =
          new DerivedRdd<>(
              cached.table().elements(),
              byte[].class,
              new PartitionSums(round, cached.directory()));
      SparkJobs.Receiver adder =
          (partition, reply) -> {
            for (int output = 0; output < samples.size(); output++) {
              sums.add(
                  output, partition, Wire.decodeSums(Wire.checked(reply), output, job.length()));
            }
          };
      if (replyBytes * cached.table().partitions() <= Bundles.MOST_BYTES) {
        Bundles.run(jobs, ROUND, each, adder);
      } else {
        jobs.run(ROUND, SumTree.reduce(each, replyBytes, SumTree.DRIVER_BYTES), adder);
      }
    }
    return sums.totals();
  }

  @Override
  public long[] levelSizes() {
    return levelSizes.clone();
  }

  @Override
  public int sparkJobs() {
    return jobs.count();
  }

  @Override
  public void stopWhen(BooleanSupplier signal) {
    stop = signal;
    jobs.stopWhen(signal);
  }

  @Override
  public void close() {
    crew.close();
    if (sharedCopy != null && !context.isStopped()) {
      sharedCopy.close();
    }
    if (cache != null) {
      cache.table().close();
    }
  }
}
