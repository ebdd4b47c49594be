package dev.tiller.internal.kernel;

import dev.tiller.internal.engine.Job;
import dev.tiller.internal.linalg.Vectors;

/**
 * Counts the rows whose sums are not finite, in a histogram of their positions. A round returns
 * only sums, so a few ever narrower histograms are how the first such row is found.
 *
 * @param first the position at which the histogram starts
 * @param shift the logarithm of a bucket's width
 */
public record FaultJob(Plan plan, double[][] parameters, boolean derivatives, long first, int shift)
    implements Job {
  /** The logarithm of the number of buckets. */
  public static final int BITS = 11;

  @Override
  public int length() {
    return 1 << BITS;
  }

  @Override
  public double cost() {
    return RowByRow.cost(plan);
  }

  @Override
  public Accumulator open() {
    return new RowByRow(plan, parameters, derivatives, length()) {
      @Override
      void accept(double[] row, long position, double[] sums) {
        if (!Vectors.finite(row)) {
          sums[(int) ((position - first) >> shift)]++;
        }
      }

      @Override
      boolean wants(long position) {
        return position >= first && (position - first) >> shift < length();
      }
    };
  }
}
