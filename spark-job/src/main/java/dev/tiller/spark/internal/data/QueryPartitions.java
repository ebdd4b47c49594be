package dev.tiller.spark.internal.data;

import dev.tiller.internal.data.plan.Projection;
import dev.tiller.spark.internal.engine.CachedPartition;
import dev.tiller.spark.internal.engine.DerivedRdd;
import dev.tiller.spark.internal.engine.Shipped;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;

/** Turns each partition of a query's rows into the elements of the cache. */
record QueryPartitions(Shipped<Projection> projection, List<FrameColumn> columns)
    implements DerivedRdd.Maker<InternalRow, Object> {
  /**
   * The rows of a query have no order of their own, so each partition gets its own range of
   * positions, of this many bits. Nothing then has to be counted first.
   */
  private static final int PARTITION_BITS = 40;

  @Override
  public Iterator<Object> make(
      int partition, TaskContext task, Supplier<scala.collection.Iterator<InternalRow>> rows) {
    Projection recipe = projection.shared();
    FrameReader.Origin start =
        new FrameReader.Origin(
            recipe.origin() + ", partition " + partition, (long) partition << PARTITION_BITS, 0);
    return new CachedPartition(
        recipe,
        partition,
        List.of(() -> new FrameReader(rows.get(), recipe, columns, start)),
        task);
  }
}
