package dev.tiller.spark.internal.engine;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.internal.engine.BatchGatherer;
import dev.tiller.internal.engine.BatchRanks;
import dev.tiller.internal.engine.Feeder;
import dev.tiller.internal.engine.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;

/** The task of a round over the cached table: one partition's sums for each sample. */
record PartitionSums(Shipped<Round> round, Shipped<Directory> directory)
    implements DerivedRdd.Maker<Object, byte[]> {

  @Override
  public Iterator<byte[]> make(
      int partition, TaskContext task, Supplier<scala.collection.Iterator<Object>> cached) {
    return List.of(Wire.guarded(() -> sums(partition, task, cached))).iterator();
  }

  private byte[] sums(
      int partition, TaskContext task, Supplier<scala.collection.Iterator<Object>> cached) {
    Round work = round.shared();
    Directory table = directory.shared();
    long content = table.contents()[partition];
    try (Feeder feeder = work.open(task)) {
      return Wire.encodeSums(
          of(
              work.samples(),
              table,
              partition,
              visitor -> CachedPartition.visit(cached.get(), content, visitor),
              feeder));
    }
  }

  /** The sums of a partition, given a way to visit its blocks in order. */
  static List<double[]> of(
      List<Sample> samples,
      Directory table,
      int partition,
      Consumer<Consumer<LevelBlock>> blocks,
      Feeder feeder) {
    List<double[]> sums = new ArrayList<>();
    for (Sample sample : samples) {
      blocks.accept(
          sample instanceof Sample.Batch batch
              ? drawing(batch, table, partition, feeder)
              : taking(((Sample.Level) sample).level(), table, partition, feeder));
      sums.add(feeder.drain());
    }
    return sums;
  }

  private static Consumer<LevelBlock> taking(
      int lowest, Directory table, int partition, Feeder feeder) {
    long[] ranks = table.firstRanks()[partition].clone();
    return cached -> {
      if (cached.level() >= lowest) {
        Block block = cached.block(table::codes);
        feeder.add(block, ranks[cached.level()]);
        ranks[cached.level()] += block.rows();
      }
    };
  }

  /** The partition has one run of ranks at each level, and so one run of the sorted draws. */
  private static Consumer<LevelBlock> drawing(
      Sample.Batch batch, Directory table, int partition, Feeder feeder) {
    long[] ranks = table.firstRanks()[partition].clone();
    long[] ends = table.firstRanks()[partition + 1];
    Map<Integer, BatchGatherer> gatherers = new HashMap<>();
    return cached -> {
      Block block = cached.block(table::codes);
      gatherers
          .computeIfAbsent(
              cached.level(),
              level -> {
                BatchRanks draws = new BatchRanks(batch, table.rows());
                return new BatchGatherer(
                    draws, draws.countBelow(ranks[level]), draws.countBelow(ends[level]), feeder);
              })
          .offer(block, ranks[cached.level()]);
      ranks[cached.level()] += block.rows();
    };
  }
}
