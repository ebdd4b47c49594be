package dev.tiller.spark.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.internal.data.load.Loader;
import dev.tiller.internal.data.load.PartitionLoader;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.engine.Levels;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.kernel.LoopChoice;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.util.TaskCompletionListener;

/**
 * The elements that Spark caches for one partition: its blocks, then its reply to the load, then
 * the fingerprint of its rows. They are small and made one by one, so that Spark can spill them. A
 * partition that is at fault ends with the failure as its reply.
 */
public final class CachedPartition implements Iterator<Object> {
  /** What a partition tells the driver when it has been read. */
  record Report(Tally tally, long[] bytesAtLevel) implements Serializable {}

  /** A partition this large will repay vector loops, which can warm while it loads. */
  private static final long LARGE_BYTES = 32 << 20;

  private final PartitionLoader loader;
  private final long[] bytesAtLevel = new long[Levels.COUNT];
  private final Deque<Object> ready = new ArrayDeque<>();
  private boolean finished;

  /** Reads the pieces of a partition inside a task. */
  public CachedPartition(
      Projection projection, int partition, List<Supplier<RowReader>> pieces, TaskContext task) {
    loader = new PartitionLoader(projection, partition, pieces, task::isInterrupted);
    task.addTaskCompletionListener((TaskCompletionListener) ended -> loader.close());
  }

  @Override
  public boolean hasNext() {
    if (ready.isEmpty() && !finished) {
      try {
        read();
      } catch (BadInputException fault) {
        finished = true;
        ready.add(Wire.encodeFailure(fault));
      } catch (Stopped killed) {
        throw new TaskKilledException("cancelled");
      }
    }
    return !ready.isEmpty();
  }

  private void read() {
    LevelBlock block = loader.next();
    if (block != null) {
      bytesAtLevel[block.level()] += block.bytes();
      ready.add(new SizedBlock(block));
      if (bytesAtLevel[block.level()] > LARGE_BYTES) {
        LoopChoice.warmUp();
      }
    } else {
      finished = true;
      ready.add(Wire.encode(new Report(loader.tally(), bytesAtLevel)));
      ready.add(new long[] {loader.tally().content()});
    }
  }

  @Override
  public Object next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  /** Goes through a partition, which caches it, and returns its reply to the load. */
  static byte[] reply(scala.collection.Iterator<Object> elements) {
    byte[] reply = null;
    while (elements.hasNext()) {
      if (elements.next() instanceof byte[] bytes) {
        reply = bytes;
      }
    }
    return requireNonNull(reply);
  }

  /**
   * Visits a partition's blocks.
   *
   * @throws OracleFailure if it was lost and read again, and its rows are no longer the same
   */
  static void visit(
      scala.collection.Iterator<Object> elements, long content, Consumer<LevelBlock> visitor) {
    boolean same = false;
    while (elements.hasNext()) {
      Object element = elements.next();
      if (element instanceof SizedBlock sized) {
        visitor.accept(sized.block());
      } else if (element instanceof long[] fingerprint) {
        same = fingerprint[0] == content;
      }
    }
    if (!same) {
      throw Loader.dataChanged();
    }
  }
}
