package dev.tiller.spark.internal.engine;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.load.Codes;
import dev.tiller.internal.data.load.FirstFault;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.engine.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;

/** A table's blocks in Spark's cache, in memory or on disk, with the lineage to make them again. */
public final class CachedTable implements AutoCloseable {
  private final SparkJobs jobs;
  private final RDD<Object> elements;
  private final long[][] rowsAtLevel;
  private final long[] contents;
  private final long[] bytesAtLevel = new long[Levels.COUNT];
  private final List<Shipped<?>> broadcasts;
  private long[] levelSizes = {};

  /**
   * Takes over the elements of {@link CachedPartition}s, which have not been made yet.
   *
   * @param lineage the broadcasts that they are made from
   */
  public CachedTable(SparkJobs jobs, RDD<Object> elements, List<Shipped<?>> lineage) {
    this.jobs = jobs;
    this.elements = elements.setName("Tiller's samples").persist(StorageLevel.MEMORY_AND_DISK());
    this.broadcasts = new ArrayList<>(lineage);
    this.rowsAtLevel = new long[elements.partitions().length][];
    this.contents = new long[rowsAtLevel.length];
  }

  /** Fills the cache in one job. It ends at a fault as soon as none can come before that one. */
  public Tally fill(Projection projection, LoadListener listener) {
    Tally total = new Tally(projection);
    FirstFault fault = new FirstFault();
    BitSet done = new BitSet();
    jobs.run(
        "Tiller: load",
        new DerivedRdd<>(elements, byte[].class, new Filling()),
        (partition, reply) -> {
          done.set(partition);
          if (Wire.isFailure(reply)) {
            fault.record(partition, Wire.decode(reply, RuntimeException.class));
          } else {
            add(partition, Wire.decode(reply, CachedPartition.Report.class), total);
          }
          if (fault.precedes(done.nextClearBit(0))) {
            fault.throwIfAny();
          }
          listener.progress((double) done.cardinality() / partitions());
        });
    levelSizes = Levels.sizes(total.rowsAtLevel());
    return total;
  }

  private void add(int partition, CachedPartition.Report report, Tally total) {
    total.add(report.tally());
    rowsAtLevel[partition] = report.tally().rowsAtLevel();
    contents[partition] = report.tally().content();
    for (int level = 0; level < Levels.COUNT; level++) {
      bytesAtLevel[level] += report.bytesAtLevel()[level];
    }
  }

  /** Sends the executors what they need to know of the filled cache. */
  Shipped<Directory> publish(Codes codes) {
    Directory contained = Directory.of(rowsAtLevel, contents, codes);
    Shipped<Directory> directory =
        jobs.context().isLocal()
            ? Shipped.lent(Directory.class, contained)
            : Shipped.lasting(jobs.context(), Directory.class, contained);
    broadcasts.add(directory);
    return directory;
  }

  RDD<Object> elements() {
    return elements;
  }

  int partitions() {
    return rowsAtLevel.length;
  }

  long[] levelSizes() {
    return levelSizes.clone();
  }

  /** The size of the blocks at a level and above. */
  long bytesFrom(int level) {
    return Arrays.stream(bytesAtLevel).skip(level).sum();
  }

  @Override
  public void close() {
    if (!jobs.context().isStopped()) {
      elements.unpersist(true);
    }
    broadcasts.forEach(Shipped::close);
  }

  private record Filling() implements DerivedRdd.Maker<Object, byte[]> {
    @Override
    public Iterator<byte[]> make(
        int partition, TaskContext task, Supplier<scala.collection.Iterator<Object>> cached) {
      return List.of(CachedPartition.reply(cached.get())).iterator();
    }
  }
}
