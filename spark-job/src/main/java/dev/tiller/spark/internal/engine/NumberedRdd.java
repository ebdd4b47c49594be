package dev.tiller.spark.internal.engine;

import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.EmptyRDD;
import scala.reflect.ClassTag$;

/**
 * An RDD with no parent, whose partitions follow from their numbers. It extends {@code EmptyRDD}
 * for its constructor, the one without a parent whose signature is the same under both Scalas.
 */
public final class NumberedRdd<T> extends EmptyRDD<T> {
  private static final long serialVersionUID = 1L;

  /** Makes the elements of a partition. */
  @FunctionalInterface
  public interface Maker<T> extends Serializable {
    Iterator<T> make(int partition, TaskContext task);
  }

  private record Numbered(int index) implements Partition {}

  private final int count;
  private final Maker<T> maker;

  /** An RDD of {@code count} partitions. */
  public NumberedRdd(SparkContext context, Class<T> type, int count, Maker<T> maker) {
    super(context, ClassTag$.MODULE$.apply(type));
    this.count = count;
    this.maker = maker;
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, count).mapToObj(Numbered::new).toArray(Partition[]::new);
  }

  @Override
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext task) {
    return ScalaIterator.of(maker.make(partition.index(), task));
  }
}
