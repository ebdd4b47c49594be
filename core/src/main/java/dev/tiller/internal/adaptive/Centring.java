package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.outcome.Archive;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The first guess at a wide model's inverse Hessian: a diagonal, after one variable has been
 * eliminated exactly. For an intercept this centres every feature, which removes the largest and
 * the smallest eigenvalues that features with one sign give.
 *
 * @param hub the eliminated variable
 * @param shares its row of the Hessian over its diagonal entry, and zero for itself; empty for none
 */
record Centring(int hub, double[] shares) {
  static final Centring NONE = new Centring(0, new double[0]);

  /**
   * The share of a diagonal entry that elimination must leave, since the two are measured apart.
   */
  private static final double LEAST_LEFT = 0.05;

  /** Only common features matter, and this many samples measure them. */
  private static final int SAMPLES = 10_000;

  /** Measures the hub's row by one difference of gradients. */
  static Centring measure(
      Task task, int hub, Sample sample, double[] x, double[] multipliers, double[] scale) {
    Sample part = task.rounds().atLeast(sample, SAMPLES);
    double[] moved =
        task.rules()
            .moved(
                x, HessianProbe.relativeStep(task, part) * scale[hub], Vectors.unit(x.length, hub));
    List<Reading> both = task.read(List.of(moved, x), part, Depth.GRADIENTS);
    double[] weights = Estimate.lagrangian(multipliers);
    double[] row =
        Vectors.minus(both.get(0).slope(weights).gradient(), both.get(1).slope(weights).gradient());
    double[] shares = Vectors.times(1 / row[hub], row);
    shares[hub] = 0;
    return row[hub] > 0 && Vectors.finite(shares) ? new Centring(hub, shares) : NONE;
  }

  /** The operator on the free variables, given the inverse diagonal. */
  UnaryOperator<double[]> inverse(double[] diagonal, double[] free) {
    double[] inverse = Vectors.times(diagonal, free);
    if (shares.length == 0 || free[hub] == 0) {
      return right -> Vectors.times(right, inverse);
    }
    for (int j = 0; j < inverse.length; j++) {
      double explained = shares[j] * shares[j] * inverse[j] / diagonal[hub];
      // Eliminating more than the whole entry would show that the row does not fit the diagonal.
      inverse[j] /= explained > 2 ? explained : Math.max(LEAST_LEFT, 1 - explained);
    }
    return right -> {
      double[] solved = Vectors.times(Vectors.plus(right, -right[hub], shares), inverse);
      solved[hub] -= Vectors.dot(shares, solved);
      return solved;
    };
  }

  Centring archive(Archive archive) {
    return new Centring(archive.count("hub", hub), archive.array("hub_shares", shares));
  }
}
