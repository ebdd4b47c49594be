package dev.tiller.spark.internal.data;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.load.Codes;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.Store;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.engine.Engine;
import dev.tiller.spark.internal.engine.CachedPartition;
import dev.tiller.spark.internal.engine.CachedTable;
import dev.tiller.spark.internal.engine.NumberedRdd;
import dev.tiller.spark.internal.engine.Shipped;
import dev.tiller.spark.internal.engine.SparkEngine;
import dev.tiller.spark.internal.engine.SparkJobs;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Keeps an input's blocks in Spark's cache. */
final class SparkStore<I> implements Store<I> {
  private final SparkJobs jobs;
  private final BiFunction<I, Projection, CachedTable> caching;
  private final LoadListener listener;
  private final @Nullable Long driverSamples;
  private @Nullable CachedTable table;

  private record Recipe(Partitions partitions, Projection projection) implements Serializable {}

  SparkStore(
      SparkJobs jobs,
      BiFunction<I, Projection, CachedTable> caching,
      LoadListener listener,
      @Nullable Long driverSamples) {
    this.jobs = jobs;
    this.caching = caching;
    this.listener = listener;
    this.driverSamples = driverSamples;
  }

  /**
   * The cache of partitions that can be opened anywhere. How to read them is kept in a broadcast,
   * out of the lineage that every round sends to every task.
   */
  static CachedTable cache(Partitions partitions, Projection projection, SparkJobs jobs) {
    Shipped<Recipe> shipped =
        Shipped.lasting(jobs.context(), Recipe.class, new Recipe(partitions, projection));
    // Spark's own readers expect a copy for each task.
    boolean shareable = !(partitions instanceof ScanPartitions);
    NumberedRdd<Object> elements =
        new NumberedRdd<>(
            jobs.context(),
            Object.class,
            partitions.count(),
            (partition, task) -> {
              Recipe recipe = shareable ? shipped.shared() : shipped.own();
              return new CachedPartition(
                  recipe.projection(), partition, recipe.partitions().pieces(partition), task);
            });
    return new CachedTable(jobs, elements, List.of(shipped));
  }

  @Override
  public Tally fill(I input, Projection projection) {
    CachedTable cached = caching.apply(input, projection);
    table = cached;
    return cached.fill(projection, listener);
  }

  @Override
  public Engine engine(Codes codes) {
    return SparkEngine.over(jobs, requireNonNull(table), codes, driverSamples);
  }

  @Override
  public void discard() {
    if (table != null) {
      table.close();
      table = null;
    }
  }
}
