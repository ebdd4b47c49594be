package dev.tiller.internal.certificate;

import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Jackknife;
import dev.tiller.internal.prox.DiagonalMetric;
import dev.tiller.internal.prox.EuclideanPenalty;
import dev.tiller.internal.prox.Subproblem;
import java.util.stream.IntStream;

/**
 * The first-order evidence at a point. Stationarity is the largest component of the Lagrangian's
 * gradient, each over its own size, so it is free of the units of the objective and the variables.
 *
 * @param multipliers zero for a constraint that has slack
 * @param bound the upper 95% confidence limit of the stationarity for endless samples, and else
 *     itself
 * @param noisiness the largest spread of one sample's derivative, relative to that component's size
 */
public record Certificate(
    Estimate at,
    Feasibility feasibility,
    double[] multipliers,
    double stationarity,
    double bound,
    double noisiness) {
  /** An inequality with more slack than this, relative to its terms, can carry no multiplier. */
  private static final double COMPLEMENTARITY = 1e-7;

  /** A variable this close to a bound, relative to its scale, is on it. */
  private static final double ON_BOUND = 1e-12;

  /** Certifies a point, with the given multipliers or with those that fit better. */
  public static Certificate of(
      Estimate at, Rules rules, Yardsticks sticks, double[] given, long fitted) {
    Feasibility feasibility = Feasibility.of(at, rules, sticks.scale(), fitted);
    boolean[] binding = new boolean[given.length];
    double[][] jacobian = at.jacobian();
    for (int i = 0; i < binding.length; i++) {
      double size =
          Math.max(
              at.terms(i + 1), COMPLEMENTARITY * Feasibility.reach(jacobian[i], sticks.scale()));
      binding[i] =
          rules.equalities()[i]
              || -feasibility.values()[i] <= feasibility.allowed()[i] + COMPLEMENTARITY * size;
    }
    double[] kept = Vectors.of(given.length, i -> binding[i] ? given[i] : 0);
    Certificate first = judge(at, rules, sticks, feasibility, kept);
    if (first.stationarity == 0 || IntStream.range(0, binding.length).noneMatch(i -> binding[i])) {
      return first;
    }
    Certificate second =
        judge(at, rules, sticks, feasibility, fit(at, rules, sticks, binding, kept));
    return second.bound < first.bound ? second : first;
  }

  private static double[] sizes(Estimate at, Rules rules, Yardsticks sticks, double[] multipliers) {
    double[] sizes = Vectors.of(at.x().length, j -> Math.abs(at.gradient()[j]));
    double[][] jacobian = at.jacobian();
    for (int i = 0; i < jacobian.length; i++) {
      for (int j = 0; j < sizes.length && multipliers[i] != 0; j++) {
        sizes[j] += Math.abs(multipliers[i] * jacobian[i][j]);
      }
    }
    for (int j = 0; j < sizes.length; j++) {
      double least = Math.max(sticks.bend()[j], sticks.rounding()[j] / rules.tolerance());
      sizes[j] = Math.max(Math.max(sizes[j], sticks.spread()[j]), least);
    }
    return sizes;
  }

  private static Certificate judge(
      Estimate at, Rules rules, Yardsticks sticks, Feasibility feasibility, double[] multipliers) {
    double[] sizes = sizes(at, rules, sticks, multipliers);
    double[] residual = at.lagrangianGradient(multipliers);
    double share = rules.endless() ? Jackknife.T_95 / Math.sqrt((double) at.samples()) : 0;
    double stationarity = 0;
    double bound = 0;
    double noisiness = 0;
    for (int j = 0; j < sizes.length; j++) {
      double downward =
          blocked(at.x()[j] - rules.lower()[j], sticks, j) ? Double.NEGATIVE_INFINITY : residual[j];
      double upward =
          blocked(rules.upper()[j] - at.x()[j], sticks, j)
              ? Double.NEGATIVE_INFINITY
              : -residual[j];
      double pull = Math.max(downward, upward);
      if (sizes[j] > 0) {
        stationarity = Math.max(stationarity, pull / sizes[j]);
        bound = Math.max(bound, (pull + share * sticks.spread()[j]) / sizes[j]);
        noisiness = Math.max(noisiness, sticks.spread()[j] / sizes[j]);
      }
    }
    return new Certificate(at, feasibility, multipliers, stationarity, bound, noisiness);
  }

  private static boolean blocked(double room, Yardsticks sticks, int j) {
    return room <= ON_BOUND * sticks.scale()[j];
  }

  /**
   * The multipliers that leave the least residual: the dual of a projection onto the feasible cone.
   */
  private static double[] fit(
      Estimate at, Rules rules, Yardsticks sticks, boolean[] binding, double[] guess) {
    double[] scale = sticks.scale();
    double[] sizes = sizes(at, rules, sticks, guess);
    double largest = Vectors.largestProduct(sizes, scale);
    double[] inverse =
        Vectors.of(
            sizes.length,
            j -> Math.pow(largest / Math.max(sizes[j], 1e-5 * largest / scale[j]), 2));
    int[] rows = IntStream.range(0, binding.length).filter(i -> binding[i]).toArray();
    double[][] all = at.jacobian();
    double[][] jacobian = Matrices.of(rows.length, k -> all[rows[k]]);
    boolean[] equalities = new boolean[rows.length];
    IntStream.range(0, rows.length).forEach(k -> equalities[k] = rules.equalities()[rows[k]]);
    double infinite = Double.POSITIVE_INFINITY;
    Subproblem cone =
        new Subproblem(
            at.gradient(),
            new double[rows.length],
            jacobian,
            equalities,
            Vectors.of(
                sizes.length,
                j -> blocked(at.x()[j] - rules.lower()[j], sticks, j) ? 0 : -infinite),
            Vectors.of(
                sizes.length,
                j -> blocked(rules.upper()[j] - at.x()[j], sticks, j) ? 0 : infinite));
    double[] weights =
        Vectors.of(rows.length, k -> 1 / Math.max(Feasibility.reach(jacobian[k], scale), 1e-150));
    double[] found =
        new DiagonalMetric(inverse)
            .prox(cone, new EuclideanPenalty(1e6 * largest, weights))
            .multipliers();
    double[] multipliers = new double[binding.length];
    IntStream.range(0, rows.length).forEach(k -> multipliers[rows[k]] = found[k]);
    return Vectors.finite(multipliers) ? multipliers : guess;
  }

  /** Whether the point meets the tolerances to first order. */
  public boolean passes(Rules rules) {
    // With fewer endless samples, a rare event or a constraint's noise could have gone unseen.
    boolean noisyConstraint =
        IntStream.range(0, multipliers.length)
            .anyMatch(
                i ->
                    feasibility.margins()[i] > 5 * rules.tolerance() * at.spread(i + 1)
                        && feasibility.values()[i] > -feasibility.margins()[i]);
    boolean enough =
        !rules.endless() || (at.samples() * rules.tolerance() >= 1 && !noisyConstraint);
    return enough && bound <= rules.tolerance() && feasibility.met();
  }

  /** The same evidence, with the constraints' values replaced. */
  public Certificate withConstraints(double[] values, Rules rules) {
    return new Certificate(
        at, feasibility.withValues(values, rules), multipliers, stationarity, bound, noisiness);
  }
}
