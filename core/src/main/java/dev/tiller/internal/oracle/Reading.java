package dev.tiller.internal.oracle;

import java.util.Optional;

/** What an oracle found at one point on one sample. Derivatives are worked out on demand. */
public interface Reading {
  /**
   * The derivative of a weighted sum of the results.
   *
   * @param largestTerm the size of the largest term of that sum
   * @param roundingError a bound on the sum's rounding error, outside the samples
   */
  record Slope(double[] gradient, double largestTerm, double roundingError) {}

  /** The objective, and then each constraint. */
  double[] values();

  /** Differentiates Σ weights x values. The pass must have taken gradients. */
  Slope slope(double[] weights);

  /** The same with one group of samples left out. It has gradients if they were kept by group. */
  Reading without(int group);

  /**
   * The size of one sample's derivative of a weighted sum of the results, if the pass has taken the
   * diagonals.
   */
  default Optional<double[]> spread(double[] weights) {
    return Optional.empty();
  }

  /** Its second derivative by each variable, likewise. */
  default Optional<double[]> curvature(double[] weights, double[] scale) {
    return Optional.empty();
  }
}
