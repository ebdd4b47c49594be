package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Eigen;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A long valley's curvature drowns in the error of a Hessian's entries. Central differences along
 * the valley itself give it to full relative accuracy.
 */
final class Refinement {
  /** How many of the flattest directions are measured again, where a gradient takes many values. */
  private static final int MOST_BY_VALUES = 10;

  private static final int FEWEST_SAMPLES = 20_000;

  /** Differences this many times longer than planned leave even the eigenvectors rough. */
  private static final double STRETCHED = 100;

  private static final int MOST_ROUNDS = 4;

  /** An entry, or a direction's curvature, is never taken to be further off than this share. */
  private static final double ROUGHEST = 0.1;

  /** Curvature below this, where the diagonal is one, is lost in the matrix's own rounding. */
  private static final double LOST = 1e-14;

  /**
   * The share of a sample's own length, or of a fillet's, that a stretched difference may span:
   * about its relative error.
   */
  private static final double SHORT = 1e-2;

  /**
   * The least move, beside the terms that cancel in a sample, whose effect rounding does not blur.
   */
  private static final double ABOVE_ROUNDING = 1e-12;

  private final Task task;
  private final Sample sample;
  private final Estimate at;
  private final double[] multipliers;
  private final double[] scale;
  private final double step;
  private final boolean kinked;

  /** The size of one sample's objective; zero if there are no samples. */
  private final double level;

  /** Prepares to refine a Hessian whose differences took a step of so many scales. */
  Refinement(
      Task task, Sample sample, Estimate at, double[] multipliers, double[] scale, double step) {
    this.task = task;
    this.at = at;
    this.multipliers = multipliers;
    this.scale = scale;
    this.step = step;
    kinked = task.tuning().fineness < 1;
    level = task.sampled() ? Math.max(Math.abs(at.objective()), at.spread(0)) : 0;
    // These are true readings, so they get no more samples than the entries' time would have
    // bought.
    double share = task.oracle().gradientsNear(scale.length) / scale.length;
    this.sample =
        share == 1 || kinked
            ? sample
            : task.rounds()
                .atLeast(sample, Math.max(FEWEST_SAMPLES, share * task.samples(sample) / 2));
  }

  /** Corrects the Hessian in place. */
  void apply(double[][] hessian) {
    double stretch = stretch(hessian);
    int rounds = stretched(stretch) ? MOST_ROUNDS : kinked ? 0 : 1;
    double error = kinked ? ROUGHEST : Math.min(ROUGHEST, 30 * step * stretch);
    for (int round = 0; round < rounds && refine(hessian, error, stretch); round++) {
      error *= SHORT;
    }
  }

  /**
   * How many times longer a scale is than the move that changes the objective by its own size.
   * Uncentred features make it large: their weights' effects all but cancel, so that a difference
   * in one reaches far.
   */
  private double stretch(double[][] hessian) {
    double[] diagonal = Vectors.of(scale.length, j -> hessian[j][j]);
    return level > 0
        ? Math.min(1e8, Math.max(1, Math.sqrt(Vectors.largestBend(diagonal, scale) / level)))
        : 1;
  }

  /**
   * Measures the directions whose curvature, where the diagonal is one, is below the error, and
   * returns whether any was far off.
   */
  private boolean refine(double[][] hessian, double error, double stretch) {
    double[] x = at.x();
    int size = x.length;
    double wide = 2 * Math.pow(kinked ? 1e-7 : step, 2.0 / 3);
    int[] inner =
        IntStream.range(0, size)
            .filter(j -> hessian[j][j] > 0)
            .filter(
                j ->
                    Math.min(x[j] - task.rules().lower()[j], task.rules().upper()[j] - x[j])
                        > 2 * wide * scale[j])
            .toArray();
    double[] units = new double[size];
    Arrays.stream(inner).forEach(j -> units[j] = 1 / Math.sqrt(hessian[j][j]));
    Eigen eigen =
        Eigen.within(
            Matrices.scaled(hessian, units),
            Matrices.of(inner.length, k -> Vectors.unit(size, inner[k])));
    double[][] deviations =
        stretched(stretch) ? at.gradientDeviations(multipliers) : new double[0][];
    List<double[]> flat = new ArrayList<>();
    List<double[]> points = new ArrayList<>();
    for (int k = 0;
        k < inner.length && !(task.differenced() && flat.size() == MOST_BY_VALUES);
        k++) {
      if (Math.abs(eigen.values()[k]) < error) {
        double[] direction = Vectors.times(eigen.vectors()[k], units);
        double length =
            Math.min(
                wide / Vectors.largestRatio(direction, scale),
                longest(direction, deviations, stretch));
        flat.add(eigen.vectors()[k]);
        points.addAll(
            List.of(Vectors.plus(x, length, direction), Vectors.plus(x, -length, direction)));
      }
    }
    List<Reading> readings =
        points.isEmpty() ? List.of() : task.read(points, sample, Depth.GRADIENTS);
    double[] weights = Estimate.lagrangian(multipliers);
    boolean farOff = false;
    for (int k = 0; k < flat.size(); k++) {
      double[] vector = flat.get(k);
      double[] span = Vectors.minus(points.get(2 * k), points.get(2 * k + 1));
      double[] dual = Vectors.of(size, j -> units[j] == 0 ? 0 : vector[j] / units[j]);
      double[] change =
          Vectors.minus(
              readings.get(2 * k).slope(weights).gradient(),
              readings.get(2 * k + 1).slope(weights).gradient());
      double[] miss = Vectors.minus(change, Vectors.times(hessian, span));
      double length = Vectors.dot(dual, span);
      farOff |=
          Math.abs(Vectors.dot(miss, span))
              > ROUGHEST * Math.abs(Vectors.dot(change, span)) + LOST * length * length;
      HessianProbe.correct(hessian, span, miss, dual);
    }
    return farOff;
  }

  private boolean stretched(double stretch) {
    return stretch > STRETCHED && !task.differenced();
  }

  /**
   * The longest move over which the samples' curvature holds. The spread of their slopes shows how
   * far they go.
   */
  private double longest(double[] direction, double[][] deviations, double stretch) {
    double spread =
        Math.sqrt((double) at.samples()) * Vectors.norm(Vectors.times(deviations, direction));
    double share = Math.max(SHORT * task.tuning().fineness, ABOVE_ROUNDING * stretch);
    return stretched(stretch) ? share * level / spread : Double.POSITIVE_INFINITY;
  }
}
