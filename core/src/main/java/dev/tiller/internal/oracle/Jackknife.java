package dev.tiller.internal.oracle;

import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import java.util.function.IntFunction;

/** Sampling noise, from how an estimate changes when each group of samples is left out in turn. */
public final class Jackknife {
  /** Student's t for the groups' 15 degrees of freedom, two-sided at 95%. */
  public static final double T_95 = 2.131;

  /** The same at 99%. */
  public static final double T_99 = 2.947;

  private Jackknife() {}

  /**
   * One deviation for each group, such that their outer products add up to the covariance of the
   * estimate. A group without which the estimate does not exist counts as no deviation.
   */
  public static double[][] deviations(IntFunction<double[]> without, double[] whole) {
    double factor = Math.sqrt(1 - 1.0 / Depth.GROUPS);
    return Matrices.of(
        Depth.GROUPS,
        group -> {
          double[] change = Vectors.minus(without.apply(group), whole);
          return Vectors.of(whole.length, j -> Double.isFinite(change[j]) ? factor * change[j] : 0);
        });
  }

  /** The standard error of each component. */
  public static double[] errors(double[][] deviations) {
    return Vectors.of(
        deviations[0].length,
        j -> Vectors.norm(Vectors.of(deviations.length, g -> deviations[g][j])));
  }
}
