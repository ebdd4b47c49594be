package dev.tiller.internal.certificate;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;

/**
 * What each component of a gradient is measured against, in the units of that component.
 *
 * @param scale the size of the variable
 * @param spread the standard deviation of one sample's derivative
 * @param bend the derivative that the curvature builds up over the variable's scale
 * @param rounding the derivative that cannot be told from zero
 */
public record Yardsticks(double[] scale, double[] spread, double[] bend, double[] rounding) {
  /** The yardsticks of a point whose curvature is not known. */
  public static Yardsticks firstOrder(Estimate at, double[] multipliers) {
    double[] x = at.x();
    return new Yardsticks(
        Vectors.magnitudes(x),
        at.gradientSpread(multipliers),
        new double[x.length],
        new double[x.length]);
  }
}
