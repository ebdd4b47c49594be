package dev.tiller.spark.internal.engine;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.EmptyRDD;
import org.apache.spark.rdd.RDD;

/**
 * Runs several partitions in each task, where all are cached in one JVM. A task costs milliseconds,
 * which is more than a small sample's work. Each partition keeps its own reply, so the bits are the
 * same.
 */
final class Bundles {
  /** Larger replies come back one by one, so that they are not all held at once. */
  static final long MOST_BYTES = 8L << 20;

  private Bundles() {}

  /** Runs a job whose partitions each have one reply. */
  static void run(SparkJobs jobs, String name, RDD<byte[]> replies, SparkJobs.Receiver receiver) {
    int tasks = jobs.context().defaultParallelism();
    int partitions = replies.partitions().length;
    if (!jobs.context().isLocal() || partitions <= tasks) {
      jobs.run(name, replies, receiver);
      return;
    }
    jobs.run(
        name,
        new Bundled(replies, tasks),
        (task, reply) -> {
          ByteBuffer bundle = ByteBuffer.wrap(reply);
          for (int partition = task; partition < partitions; partition += tasks) {
            byte[] one = new byte[bundle.getInt()];
            bundle.get(one);
            receiver.receive(partition, one);
          }
        });
  }

  private record Bundle(int index, List<Partition> members) implements Partition {}

  /**
   * Deals the partitions out to the tasks in turn. Like {@link NumberedRdd}, it declares no parent.
   */
  private static final class Bundled extends EmptyRDD<byte[]> {
    private static final long serialVersionUID = 1L;

    private final RDD<byte[]> replies;
    private final int tasks;

    Bundled(RDD<byte[]> replies, int tasks) {
      super(replies.context(), replies.elementClassTag());
      this.replies = replies;
      this.tasks = tasks;
    }

    @Override
    public Partition[] getPartitions() {
      Partition[] all = replies.partitions();
      Partition[] bundles = new Partition[tasks];
      Arrays.setAll(
          bundles,
          task ->
              new Bundle(
                  task,
                  IntStream.iterate(task, p -> p < all.length, p -> p + tasks)
                      .mapToObj(p -> all[p])
                      .toList()));
      return bundles;
    }

    @Override
    public scala.collection.Iterator<byte[]> compute(Partition bundle, TaskContext task) {
      List<byte[]> each =
          ((Bundle) bundle)
              .members().stream().map(member -> replies.iterator(member, task).next()).toList();
      ByteBuffer bytes =
          ByteBuffer.allocate(each.stream().mapToInt(reply -> Integer.BYTES + reply.length).sum());
      each.forEach(reply -> bytes.putInt(reply.length).put(reply));
      return ScalaIterator.of(List.of(bytes.array()).iterator());
    }
  }
}
