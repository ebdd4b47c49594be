package dev.tiller.internal.engine;

import dev.tiller.internal.random.Hash;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The ranks of the rows that a batch draws, in ascending order, without holding them all.
 *
 * <p>The draws are uniform points of the unit interval. A fair coin for each point says which half
 * of the interval it falls in, and so on down to parts with few points, which are then drawn and
 * sorted. Every part is seeded by its place alone, so a worker computes only the parts that cover
 * its own rows, and all workers agree. Not for use by several threads.
 */
public final class BatchRanks {
  /** A part with no more points than this is drawn in one go. */
  private static final int LEAF_POINTS = 512;

  /** Points are fractions with this many bits. */
  private static final int BITS = 62;

  private final Sample.Batch batch;
  private final long tableRows;
  private final Part whole;

  /** The draws of a batch from a table with this many rows. */
  public BatchRanks(Sample.Batch batch, long tableRows) {
    this.batch = batch;
    this.tableRows = tableRows;
    this.whole = new Part(batch.key(), 0, BITS, 0, batch.count());
  }

  /** The rank of the row with this index among the sorted draws. */
  public long rank(long index) {
    Part part = whole;
    while (part.count > LEAF_POINTS) {
      part = part.halfHolding(index);
    }
    return Math.multiplyHigh(part.point(index), tableRows << (Long.SIZE - BITS));
  }

  /** How many draws have a rank below the given one. */
  public long countBelow(long rank) {
    long low = 0;
    long high = batch.count();
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (rank(middle) < rank) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The serial of a draw. Batches with different keys get serials that lie far apart. */
  long serial(long index) {
    return ((Hash.of(batch.key(), -1) >>> (Long.SIZE - BITS)) & -(1L << Integer.SIZE)) + index;
  }

  /** The interval from {@code low} of length 2^bits, which holds the draws from {@code first}. */
  private static final class Part {
    private final long key;
    private final long low;
    private final int bits;
    private final long first;
    private final long count;
    private final long inLowerHalf;
    private final long[] points;
    private @Nullable Part visited;

    Part(long key, long low, int bits, long first, long count) {
      this.key = key;
      this.low = low;
      this.bits = bits;
      this.first = first;
      this.count = count;
      inLowerHalf = count > LEAF_POINTS ? heads(key, count) : 0;
      points = new long[count > LEAF_POINTS ? 0 : (int) count];
      for (int i = 0; i < points.length; i++) {
        points[i] = low + (Hash.of(key, i) >>> (Long.SIZE - bits));
      }
      Arrays.sort(points);
    }

    private static long heads(long key, long tosses) {
      long heads = 0;
      for (long left = tosses; left > 0; left -= Long.SIZE) {
        heads += Long.bitCount(Hash.of(key, left) >>> Math.max(0, Long.SIZE - left));
      }
      return heads;
    }

    long point(long index) {
      return points[(int) (index - first)];
    }

    Part halfHolding(long index) {
      if (visited == null || index < visited.first || index >= visited.first + visited.count) {
        visited =
            index < first + inLowerHalf
                ? new Part(Hash.of(key, -2), low, bits - 1, first, inLowerHalf)
                : new Part(
                    Hash.of(key, -3),
                    low + (1L << (bits - 1)),
                    bits - 1,
                    first + inLowerHalf,
                    count - inLowerHalf);
      }
      return visited;
    }
  }
}
