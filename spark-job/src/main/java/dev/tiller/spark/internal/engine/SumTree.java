package dev.tiller.spark.internal.engine;

import java.nio.DoubleBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;

/**
 * Adds long sums on the executors, in a fixed tree, until the driver can take what is left. Spark's
 * own {@code treeAggregate} adds in the order of arrival, so its last bits vary.
 */
final class SumTree {
  /** The most that one round sends to the driver. */
  static final long DRIVER_BYTES = 128L << 20;

  private static final int FAN_IN = 16;

  private SumTree() {}

  /** Fewer replies, each the sum of a run of the given ones, that fit within the limit. */
  static RDD<byte[]> reduce(RDD<byte[]> replies, long replyBytes, long limit) {
    RDD<byte[]> level = replies;
    for (int count = level.partitions().length;
        count > 1 && count * replyBytes > limit;
        count = level.partitions().length) {
      RDD<Tuple2<Integer, byte[]>> sorted =
          JavaPairRDD.fromJavaRDD(
                  level.toJavaRDD().map(reply -> new Tuple2<>(TaskContext.getPartitionId(), reply)))
              .repartitionAndSortWithinPartitions(new Runs((count - 1) / FAN_IN + 1))
              .rdd();
      level = new DerivedRdd<>(sorted, byte[].class, new Adding());
    }
    return level;
  }

  /** The sum of the replies in their order, or the first failure among them. */
  private static byte[] add(scala.collection.Iterator<Tuple2<Integer, byte[]>> replies) {
    byte[] total = replies.next()._2();
    DoubleBuffer sums = Wire.doubles(total);
    while (replies.hasNext() && !Wire.isFailure(total)) {
      byte[] reply = replies.next()._2();
      if (Wire.isFailure(reply)) {
        return reply;
      }
      DoubleBuffer part = Wire.doubles(reply);
      for (int i = 0; i < sums.limit(); i++) {
        sums.put(i, sums.get(i) + part.get(i));
      }
    }
    return total;
  }

  private static final class Runs extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int count;

    Runs(int count) {
      this.count = count;
    }

    @Override
    public int numPartitions() {
      return count;
    }

    @Override
    public int getPartition(Object partition) {
      return (Integer) partition / FAN_IN;
    }
  }

  private record Adding() implements DerivedRdd.Maker<Tuple2<Integer, byte[]>, byte[]> {
    @Override
    public Iterator<byte[]> make(
        int run,
        TaskContext task,
        Supplier<scala.collection.Iterator<Tuple2<Integer, byte[]>>> replies) {
      return List.of(add(replies.get())).iterator();
    }
  }
}
