package dev.tiller.internal.engine;

import dev.tiller.internal.block.Block;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A share of a round that one thread sums by itself. Units follow from sizes and costs alone, and
 * never from timing or the number of cores, so their sums add up to the same bits everywhere.
 *
 * @param output which of the round's samples it is part of
 * @param ordinal its place among that sample's units
 */
public record Unit(int output, int ordinal, Sample sample, long from, long to)
    implements Serializable {
  /** Less work than this is not worth waking a thread for. */
  static final double LEAST_NANOS = 150_000;

  /** Work asked for each of the job's sums, so that draining and adding them is a small part. */
  private static final double NANOS_PER_SUM = 100;

  /** Enough to keep a large machine busy to the end of a round. */
  private static final int MOST_UNITS = 256;

  /** The sums of one sample's units, which may all be held at once, stay within 128 MB. */
  private static final int MOST_SUMS = 1 << 24;

  /** The cost of the user's code is only a guess, so its samples are always spread this far. */
  private static final int FEWEST_FOR_USER_CODE = 16;

  /** Divides a round. An empty sample has no units. */
  public static List<Unit> divide(Job job, List<Sample> samples, Shelf shelf) {
    List<Unit> units = new ArrayList<>();
    for (int output = 0; output < samples.size(); output++) {
      Sample sample = samples.get(output);
      long count = shelf.count(sample);
      int parts = parts(job, count);
      boolean wholeBlocks = count >= 2L * Block.CAPACITY * parts;
      long from = 0;
      for (int part = 0; part < parts; part++) {
        long even = count / parts * (part + 1) + count % parts * (part + 1) / parts;
        long to = wholeBlocks && even < count ? shelf.boundary(sample, even) : even;
        units.add(new Unit(output, part, sample, from, to));
        from = to;
      }
    }
    return units;
  }

  /** A power of two, which divides evenly among the usual numbers of cores. */
  private static int parts(Job job, long count) {
    double byWork = count * job.cost() / (LEAST_NANOS + NANOS_PER_SUM * job.length());
    int wanted = Math.max((int) byWork, job.runsUserCode() ? FEWEST_FOR_USER_CODE : 1);
    int most = Math.min(MOST_UNITS, Math.max(2, MOST_SUMS / Math.max(1, job.length())));
    return (int) Math.min(count, Integer.highestOneBit(Math.min(wanted, most)));
  }

  /** Sums the unit's samples. */
  public double[] sum(Shelf shelf, Feeder feeder) {
    shelf.feed(sample, from, to, feeder);
    return feeder.drain();
  }
}
