package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.outcome.Archive;
import java.util.List;

/**
 * The size of each variable: its magnitude, or its natural length if that is more. The length
 * starts as the start value or, at zero, as the move that would change a function by its own size.
 * Measured curvature then shortens it. Everything that needs a unit takes it from here.
 */
final class Scales {
  /** A longer first guess is more likely to come from a gradient that happens to be near zero. */
  private static final double LONGEST_GUESS = 1e4;

  /** The least length, relative to the variable's largest value, for one that tends to zero. */
  private static final double SHORTEST = 1e-6;

  private double[] first = new double[0];
  private double[] lengths = new double[0];
  private double[] largestSeen = new double[0];

  boolean known() {
    return first.length > 0;
  }

  /** Guesses the lengths from the first estimate. */
  void guess(Task task, Sample sample, Estimate at, double[] spread, double[] start) {
    Rules rules = task.rules();
    double[] guesses = new double[start.length];
    double[][] jacobian = at.jacobian();
    first = new double[start.length];
    for (int j = 0; j < first.length; j++) {
      double length = ratio(at.terms(0), Math.max(Math.abs(at.gradient()[j]), spread[j]));
      for (int i = 0; i < jacobian.length; i++) {
        length = Math.min(length, ratio(at.terms(i + 1), Math.abs(jacobian[i][j])));
      }
      guesses[j] = Double.isFinite(length) ? length : 1;
      length = Math.min(guesses[j], LONGEST_GUESS);
      double range = rules.upper()[j] - rules.lower()[j];
      first[j] = start[j] != 0 ? Math.abs(start[j]) : range > 0 ? Math.min(length, range) : length;
    }
    if (!task.wide() && !task.simulated()) {
      lengthen(task, sample, at, guesses);
    }
    lengths = first;
    largestSeen = new double[first.length];
  }

  /**
   * Takes a guess that is far above a length after all, if the gradients hold steady over a part of
   * it.
   */
  private void lengthen(Task task, Sample sample, Estimate at, double[] guesses) {
    double[] all =
        Vectors.of(1 + at.constraints().length, i -> 1 / Math.max(at.terms(i), Double.MIN_NORMAL));
    for (int j = 0; j < first.length; j++) {
      double[] point = task.rules().moved(at.x(), 1e-3 * guesses[j], Vectors.unit(first.length, j));
      if (point[j] - at.x()[j] > first[j]) {
        double here = at.reading().slope(all).gradient()[j];
        double there =
            task.read(List.of(point), sample, Depth.GRADIENTS).get(0).slope(all).gradient()[j];
        first[j] =
            Math.abs(there - here) < 0.5 * Math.abs(here)
                ? Math.min(guesses[j], 1e3 * (point[j] - at.x()[j]))
                : first[j];
      }
    }
  }

  private static double ratio(double size, double slope) {
    return size > 0 && slope > 0 ? Math.max(size / slope, 1e-100) : Double.POSITIVE_INFINITY;
  }

  /** The scales at a point. Before any estimate they are its magnitudes, with one for a zero. */
  double[] at(double[] x) {
    return known()
        ? Vectors.of(x.length, j -> Math.max(Math.abs(x[j]), lengths[j]))
        : Vectors.magnitudes(x);
  }

  /** How many times further out than at the start the furthest variable is. */
  double excursion(double[] x) {
    double furthest = 0;
    for (int j = 0; j < x.length; j++) {
      furthest = Math.max(furthest, Math.abs(x[j]) / Math.max(1, first[j]));
    }
    return furthest;
  }

  /**
   * Cuts each length to the move over which its curvature changes the objective by its own size.
   */
  void renew(Estimate at, double[] curvature) {
    double[] x = at.x();
    double size = Math.max(Math.abs(at.objective()), at.spread(0));
    for (int j = 0; j < x.length; j++) {
      size =
          Math.max(
              size, Math.max(Math.abs(at.gradient()[j] * x[j]), 1e-4 * curvature[j] * x[j] * x[j]));
    }
    double[] seen = Vectors.of(x.length, j -> Math.max(largestSeen[j], Math.abs(x[j])));
    double[] renewed = first.clone();
    for (int j = 0; j < x.length; j++) {
      double natural =
          Math.max(Math.sqrt(size / curvature[j]), Math.abs(at.gradient()[j]) / curvature[j]);
      natural = Math.max(natural, SHORTEST * Math.min(seen[j], 1));
      renewed[j] = natural > 1e-100 ? Math.min(first[j], natural) : first[j];
    }
    largestSeen = seen;
    lengths = renewed;
  }

  void archive(Archive archive) {
    first = archive.array("first_lengths", first);
    lengths = archive.array("lengths", lengths);
    largestSeen = archive.array("largest_seen", largestSeen);
  }
}
