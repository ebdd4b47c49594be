package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.oracle.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the Hessian of the Lagrangian from differences of gradients, all in one or two rounds.
 */
final class HessianProbe {
  /** The relative step for exact gradients: a little over the root of the rounding unit. */
  private static final double EXACT_STEP = 1e-7;

  private final Task task;
  private final Sample sample;
  private final double[] x;
  private final double[] weights;
  private final Refinement refinement;
  private final double[] scale;
  private final double step;

  HessianProbe(Task task, Sample sample, Estimate at, double[] multipliers, double[] scale) {
    this.task = task;
    this.sample = sample;
    this.x = at.x();
    this.weights = Estimate.lagrangian(multipliers);
    this.scale = scale;
    step = relativeStep(task, sample);
    refinement = new Refinement(task, sample, at, multipliers, scale, step);
  }

  static double relativeStep(Task task, Sample sample) {
    Tuning tuning = task.tuning();
    double step =
        task.differenced()
            ? Math.min(0.1, 30 * tuning.relativeRadius)
            : Math.min(EXACT_STEP, 1e-3 * tuning.fineness);
    // A simulator may have a corner in every sample, so the step must span many of them.
    return task.simulated()
        ? Math.max(step, 0.2 / Math.cbrt((double) task.samples(sample)))
        : Math.max(step, 1e-13);
  }

  /**
   * The symmetric Hessian. A variable whose probe leaves the function's domain gets a zero row.
   *
   * @param base the gradient at the point on this sample, if it is known
   */
  double[][] measure(double @Nullable [] base) {
    int size = x.length;
    List<double[]> points = new ArrayList<>();
    int[] moved =
        IntStream.range(0, size)
            .filter(j -> task.rules().lower()[j] < task.rules().upper()[j])
            .toArray();
    for (int j : moved) {
      double[] point = x.clone();
      point[j] = neighbour(j);
      points.add(point);
    }
    if (base == null) {
      points.add(x);
    }
    List<Reading> readings = points.isEmpty() ? List.of() : task.readNear(x, points, sample);
    List<double[]> gradients =
        readings.stream().map(reading -> reading.slope(weights).gradient()).toList();
    double[] here = base == null ? gradients.get(moved.length) : base;
    double[][] hessian = new double[size][size];
    for (int k = 0; k < moved.length; k++) {
      double[] row =
          Vectors.times(
              1 / (points.get(k)[moved[k]] - x[moved[k]]), Vectors.minus(gradients.get(k), here));
      hessian[moved[k]] = Vectors.finite(row) ? row : new double[size];
    }
    symmetrise(hessian);
    if (!task.simulated() && !task.tuning().rough) {
      refinement.apply(hessian);
    }
    return hessian;
  }

  private double neighbour(int j) {
    double radii = task.differenced() ? (task.tuning().rough ? 2 : 30) * task.tuning().radii[j] : 0;
    double reach =
        task.differenced() && (task.tuning().rough || !task.simulated()) ? radii : step * scale[j];
    double lower = task.rules().lower()[j];
    double upper = task.rules().upper()[j];
    return upper - x[j] >= Math.min(reach, x[j] - lower)
        ? Math.min(upper, x[j] + reach)
        : Math.max(lower, x[j] - reach);
  }

  /** Of two estimates of an entry, the one whose probe moved the gradient more has less noise. */
  private void symmetrise(double[][] hessian) {
    double[] signal =
        Vectors.of(x.length, j -> Vectors.largest(Vectors.times(hessian[j], scale)) * scale[j]);
    double largest = Math.max(Vectors.largest(signal), Double.MIN_NORMAL);
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < i; j++) {
        boolean blind = signal[i] == 0 && signal[j] == 0;
        // The derivative by the weaker variable is the smaller, and so is its rounding error.
        double share =
            blind ? 0.5 : (signal[i] / largest) / (signal[i] / largest + signal[j] / largest);
        double entry = share * hessian[i][j] + (1 - share) * hessian[j][i];
        hessian[i][j] = Double.isFinite(entry) ? entry : 0;
        hessian[j][i] = hessian[i][j];
      }
    }
  }

  /** The least symmetric change, along a dual direction, after which H step grows by the miss. */
  static void correct(double[][] hessian, double[] step, double[] miss, double[] dual) {
    double overlap = Vectors.dot(dual, step);
    double[] unit = Vectors.times(1 / overlap, dual);
    double[] half = Vectors.plus(miss, -Vectors.dot(miss, step) / 2, unit);
    if (Double.isFinite(Vectors.largest(unit) * Vectors.largest(half))) {
      Matrices.addOuter(hessian, 1, half, unit);
      Matrices.addOuter(hessian, 1, unit, half);
    }
  }
}
