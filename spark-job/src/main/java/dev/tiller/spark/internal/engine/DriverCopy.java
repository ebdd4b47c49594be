package dev.tiller.spark.internal.engine;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.internal.engine.Levels;
import dev.tiller.internal.engine.Shelf;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;

/** The higher levels of a cached table, copied to the driver. Its size is bounded in bytes. */
final class DriverCopy {
  /** By default a table this small may be copied whole, and no copy is larger. */
  private static final long USUAL_BYTES = 40L << 20;

  /**
   * Of a larger table, the copy is about what a few rounds would cost: so much a partition, or the
   * least.
   */
  private static final long BYTES_PER_PARTITION = 1L << 20;

  private static final long LEAST_BYTES = 8L << 20;

  /** However large {@code solver.driver_samples} is; well within Spark's limit on results. */
  private static final long MOST_BYTES = 256L << 20;

  private final SparkJobs jobs;
  private final CachedTable table;
  private final Shipped<Directory> directory;
  private final int lowestAllowed;
  private int lowestHeld = Levels.COUNT;
  private Shelf shelf = Shelf.NONE;

  private record Share(int[] levels, Block[] blocks) implements Serializable {}

  /** A copy that will hold samples of up to {@code wantedRows} rows if they fit, and small ones. */
  DriverCopy(SparkJobs jobs, CachedTable table, Shipped<Directory> directory, long wantedRows) {
    this.jobs = jobs;
    this.table = table;
    this.directory = directory;
    long[] sizes = table.levelSizes();
    long usual =
        table.bytesFrom(0) <= USUAL_BYTES || jobs.context().isLocal()
            ? USUAL_BYTES
            : Math.min(
                USUAL_BYTES, Math.max(LEAST_BYTES, BYTES_PER_PARTITION * table.partitions()));
    int level = 0;
    while (level < sizes.length
        && table.bytesFrom(level) > (sizes[level] <= wantedRows ? MOST_BYTES : usual)) {
      level++;
    }
    lowestAllowed = level;
  }

  /** The lowest level that can be copied. */
  int lowestAllowed() {
    return lowestAllowed;
  }

  /** The copy, fetched in one job if it does not yet reach down to the given level. */
  Shelf reaching(int level) {
    if (level < lowestHeld) {
      // Level zero is most of the rows, and only batches and heavy jobs use it here.
      int lowest = level == 0 ? 0 : Math.max(1, lowestAllowed);
      shelf = fetch(lowest);
      lowestHeld = lowest;
    }
    return shelf;
  }

  private Shelf fetch(int lowest) {
    Share[] shares = new Share[table.partitions()];
    Optional<List<List<LevelBlock>>> local = LocalCache.blocks(table, directory.original());
    if (local.isPresent()) {
      for (int partition = 0; partition < shares.length; partition++) {
        shares[partition] = share(local.get().get(partition), directory.original(), lowest);
      }
    } else {
      Bundles.run(
          jobs,
          "Tiller: copy small samples",
          new DerivedRdd<>(table.elements(), byte[].class, new Sharing(directory, lowest)),
          (partition, reply) -> shares[partition] = Wire.decode(Wire.checked(reply), Share.class));
    }
    Shelf.Builder builder = new Shelf.Builder();
    for (Share share : shares) {
      for (int i = 0; i < share.levels().length; i++) {
        builder.add(share.levels()[i], share.blocks()[i]);
      }
    }
    return builder.build();
  }

  private static Share share(List<LevelBlock> all, Directory directory, int lowest) {
    List<LevelBlock> blocks = all.stream().filter(block -> block.level() >= lowest).toList();
    return new Share(
        blocks.stream().mapToInt(LevelBlock::level).toArray(),
        blocks.stream().map(block -> block.block(directory::codes)).toArray(Block[]::new));
  }

  private record Sharing(Shipped<Directory> directory, int lowest)
      implements DerivedRdd.Maker<Object, byte[]> {
    @Override
    public Iterator<byte[]> make(
        int partition, TaskContext task, Supplier<scala.collection.Iterator<Object>> cached) {
      return List.of(Wire.guarded(() -> reply(partition, cached.get()))).iterator();
    }

    private byte[] reply(int partition, scala.collection.Iterator<Object> elements) {
      Directory table = directory.shared();
      List<LevelBlock> blocks = new ArrayList<>();
      CachedPartition.visit(
          elements,
          table.contents()[partition],
          block -> {
            if (block.level() >= lowest) {
              blocks.add(block);
            }
          });
      return Wire.encode(share(blocks, table, lowest));
    }
  }
}
