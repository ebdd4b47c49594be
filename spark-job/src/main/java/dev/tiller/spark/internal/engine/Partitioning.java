package dev.tiller.spark.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.spark.SparkContext;

/**
 * How many partitions files are cached in: as few as keep every core busy in whole waves, since
 * each round pays for each task.
 *
 * @param mostBytes the largest partition
 */
public record Partitioning(int cores, long mostBytes) {
  private static final String SIZE_KEY = "spark.sql.files.maxPartitionBytes";

  /** Twice Spark's default: a pass over this much takes well longer than a task's overhead. */
  private static final String USUAL_SIZE = "256m";

  /** Less than this is not worth a task of its own. */
  private static final long LEAST_BYTES = 1 << 20;

  /**
   * The partitioning for an application, which may set Spark's own limit on a partition's size. The
   * session's settings are not asked, since that would start Spark SQL, which takes seconds.
   */
  public static Partitioning of(SparkContext context) {
    return new Partitioning(
        SparkJobs.plannedCores(context), context.getConf().getSizeAsBytes(SIZE_KEY, USUAL_SIZE));
  }

  /** The size of each partition of an input of the given size. */
  public long bytesEach(long total) {
    long waves = (total - 1) / cores / mostBytes + 1;
    return Math.min(mostBytes, Math.max(LEAST_BYTES, total / (waves * cores) + 1));
  }

  /** Divides items that cannot be cut into runs of about the size of a partition. */
  public <T> List<List<T>> runs(List<T> items, ToLongFunction<T> bytes) {
    long each = bytesEach(items.stream().mapToLong(bytes).sum());
    List<List<T>> runs = new ArrayList<>();
    long before = 0;
    long last = -1;
    for (T item : items) {
      long run = (before + bytes.applyAsLong(item) / 2) / each;
      if (run != last) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(item);
      before += bytes.applyAsLong(item);
      last = run;
    }
    return runs;
  }
}
