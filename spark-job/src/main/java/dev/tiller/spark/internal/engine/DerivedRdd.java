package dev.tiller.spark.internal.engine;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.Supplier;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.reflect.ClassTag$;

/**
 * An RDD made partition by partition from another. Unlike {@code mapPartitions}, it can go through
 * its parent's partition several times, and its function is not put through the closure cleaner.
 */
public final class DerivedRdd<P, T> extends RDD<T> {
  private static final long serialVersionUID = 1L;

  /** Makes the elements of a partition. */
  @FunctionalInterface
  public interface Maker<P, T> extends Serializable {
    Iterator<T> make(
        int partition, TaskContext task, Supplier<scala.collection.Iterator<P>> parent);
  }

  private final RDD<P> source;
  private final Maker<P, T> maker;

  /** An RDD with the partitions of its source. */
  public DerivedRdd(RDD<P> source, Class<T> type, Maker<P, T> maker) {
    super(source, ClassTag$.MODULE$.apply(type));
    this.source = source;
    this.maker = maker;
  }

  @Override
  public Partition[] getPartitions() {
    return source.partitions();
  }

  @Override
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext task) {
    return ScalaIterator.of(
        maker.make(partition.index(), task, () -> source.iterator(partition, task)));
  }
}
