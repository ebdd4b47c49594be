package dev.tiller.internal.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds up the parts of a round's sums in their own order, whatever order they arrive in. */
public final class OrderedSums {
  private final int length;
  private final double[][] totals;
  private final int[] added;
  private final Map<Long, double[]> early = new HashMap<>();

  /** Starts sums of this length for each of a round's samples. */
  public OrderedSums(int outputs, int length) {
    this.length = length;
    this.totals = new double[outputs][];
    this.added = new int[outputs];
  }

  /**
   * Takes over one part of one output. Each output's parts are numbered from zero. A part that
   * comes again, from a retried task, counts once.
   */
  public synchronized void add(int output, int ordinal, double[] part) {
    if (ordinal < added[output]) {
      return;
    }
    if (ordinal > added[output]) {
      early.put(key(output, ordinal), part);
      return;
    }
    for (double[] next = part; next != null; next = early.remove(key(output, ++added[output]))) {
      if (added[output] == 0) {
        totals[output] = next;
      } else {
        addTo(totals[output], next);
      }
    }
  }

  /** The sum of each output; zeros for one that had no parts. */
  public synchronized List<double[]> totals() {
    List<double[]> all = new ArrayList<>(totals.length);
    for (int output = 0; output < totals.length; output++) {
      all.add(added[output] == 0 ? new double[length] : totals[output]);
    }
    return all;
  }

  private static void addTo(double[] total, double[] part) {
    for (int i = 0; i < total.length; i++) {
      total[i] += part[i];
    }
  }

  private static long key(int output, int ordinal) {
    return (long) output << Integer.SIZE | ordinal;
  }
}
