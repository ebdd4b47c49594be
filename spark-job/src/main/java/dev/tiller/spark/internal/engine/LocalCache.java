package dev.tiller.spark.internal.engine;

import dev.tiller.internal.data.load.LevelBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.BlockStatus;
import org.apache.spark.storage.RDDBlockId;
import scala.Option;

/**
 * Reads a table in the memory of a local Spark, which is the driver's own. A sample then needs no
 * job, whose overhead can exceed its work.
 */
final class LocalCache {
  private LocalCache() {}

  /**
   * Each partition's blocks, unless some are in another JVM, spilled or lost. Whoever keeps them
   * keeps Spark from freeing them.
   */
  static Optional<List<List<LevelBlock>>> blocks(CachedTable table, Directory directory) {
    if (!table.elements().context().isLocal() || table.elements().context().isStopped()) {
      return Optional.empty();
    }
    BlockManager manager = SparkEnv.get().blockManager();
    List<List<LevelBlock>> partitions = new ArrayList<>();
    for (int partition = 0; partition < table.partitions(); partition++) {
      BlockId id = new RDDBlockId(table.elements().id(), partition);
      Option<BlockStatus> status = manager.getStatus(id);
      Option<BlockResult> found =
          status.isDefined() && status.get().memSize() > 0
              ? manager.getLocalValues(id)
              : Option.empty();
      if (found.isEmpty()) {
        return Optional.empty();
      }
      // Reading to the end releases Spark's lock on the partition.
      List<LevelBlock> blocks = new ArrayList<>();
      CachedPartition.visit(found.get().data(), directory.contents()[partition], blocks::add);
      partitions.add(blocks);
    }
    return Optional.of(partitions);
  }
}
