package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.outcome.Archive;
import java.util.List;
import java.util.function.Consumer;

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

  /**
   * With fewer samples for each variable, the rare features' entries are mostly noise, and slow
   * every step.
   */
  private static final double SAMPLES_PER_VARIABLE = 50;

  /** Measures the hub's row by one difference of gradients. */
  static Centring measure(
      Task task, Sample sample, Estimate at, double[] multipliers, double[] scale) {
    int hub = task.hub();
    double[] x = at.x();
    Sample part = task.rounds().atLeast(sample, SAMPLES_PER_VARIABLE * x.length);
    double[] moved =
        task.rules()
            .moved(
                x, HessianProbe.relativeStep(task, part) * scale[hub], Vectors.unit(x.length, hub));
    boolean whole = task.samples(part) == at.samples();
    List<Reading> readings =
        task.read(whole ? List.of(moved) : List.of(moved, x), part, Depth.GRADIENTS);
    double[] weights = Estimate.lagrangian(multipliers);
    Reading here = whole ? at.reading() : readings.get(1);
    double[] row =
        Vectors.minus(readings.get(0).slope(weights).gradient(), here.slope(weights).gradient());
    double[] shares = Vectors.times(1 / row[hub], row);
    shares[hub] = 0;
    return row[hub] > 0 && Vectors.finite(shares) ? new Centring(hub, shares) : NONE;
  }

  /**
   * The operator on the free variables. It works in place.
   *
   * @param diagonal the inverse of a diagonal that may have been raised
   * @param pivot the hub's entry as measured, which is the one that the shares are of
   */
  Consumer<double[]> inverse(double[] diagonal, double pivot, double[] free) {
    double[] inverse = Vectors.times(diagonal, free);
    if (shares.length == 0 || free[hub] == 0) {
      return right -> Vectors.scale(right, inverse);
    }
    for (int j = 0; j < inverse.length; j++) {
      double explained = shares[j] * shares[j] * inverse[j] * pivot;
      // Eliminating more than the whole entry would show that the row does not fit the diagonal.
      inverse[j] /= explained > 2 ? explained : Math.max(LEAST_LEFT, 1 - explained);
    }
    return right -> {
      Vectors.addTo(right, -right[hub], shares);
      Vectors.scale(right, inverse);
      right[hub] -= Vectors.dot(shares, right);
    };
  }

  Centring archive(Archive archive) {
    return new Centring(archive.count("hub", hub), archive.array("hub_shares", shares));
  }
}
