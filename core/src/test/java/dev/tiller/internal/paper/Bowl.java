package dev.tiller.internal.paper;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.prox.DiagonalMetric;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Subproblem;
import dev.tiller.internal.solve.Case;
import java.util.Random;

/**
 * f(x) = ½‖x - t‖² with c(x) = (‖x‖² - 1, x₀ - x₁), whose constants are known: L_g = 1, L_J = 2,
 * and Φ is never below zero. A sample adds zᵀx for a normal z with E‖z‖² = σ².
 */
record Bowl(Random random) implements Composite {
  static final int SIZE = 3;
  static final double NOISE = 2;
  static final double[] TARGET = {1, -0.5, 2};

  static double value(double[] x) {
    return Math.pow(Vectors.norm(Vectors.minus(x, TARGET)), 2) / 2;
  }

  static double[] constraints(double[] x) {
    return new double[] {Vectors.dot(x, x) - 1, x[0] - x[1]};
  }

  @Override
  public double[] minibatch(double[] x, long size, double smoothing) {
    double[] mean = new double[SIZE];
    for (int i = 0; i < size; i++) {
      double[] z = Vectors.times(NOISE / Math.sqrt(SIZE), Case.normals(random, SIZE));
      if (smoothing == 0) {
        Vectors.addTo(mean, 1.0 / size, Vectors.plus(Vectors.minus(x, TARGET), 1, z));
      } else {
        double[] v = Case.normals(random, SIZE);
        double rise =
            value(Vectors.plus(x, smoothing, v)) - value(x) + smoothing * Vectors.dot(z, v);
        Vectors.addTo(mean, rise / smoothing / size, v);
      }
    }
    return mean;
  }

  @Override
  public Subproblem linearise(double[] x, double[] gradient) {
    return new Subproblem(
        gradient,
        constraints(x),
        new double[][] {Vectors.times(2, x), {1, -1, 0}},
        new boolean[] {true, true},
        Vectors.filled(SIZE, Double.NEGATIVE_INFINITY),
        Vectors.filled(SIZE, Double.POSITIVE_INFINITY));
  }

  /** P_γ(x, g) of (2.4). */
  double[] generalisedGradient(double[] x, double[] gradient, double stepSize, Penalty penalty) {
    return Vectors.times(
        -1 / stepSize,
        DiagonalMetric.ofStepSize(stepSize, SIZE).prox(linearise(x, gradient), penalty).move());
  }
}
