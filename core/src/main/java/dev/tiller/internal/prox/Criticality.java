package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;

/**
 * The measures θ (3.1) and φ (3.6): the most that a step in the unit ball gains in the linear
 * model.
 */
public final class Criticality {
  /** Past this many tenfold larger step sizes the ball is slack, to a relative error of 1e-12. */
  private static final int MOST_GROWTHS = 12;

  private static final int MOST_REFINEMENTS = 60;
  private static final double ACCURACY = 1e-10;

  private Criticality() {}

  /** θ: the reduction in ‖v‖₂ that is on offer. It is zero at a feasible point. */
  public static double theta(Subproblem problem) {
    if (Vectors.largest(problem.violation()) == 0) {
      return 0;
    }
    return phi(problem.withGradient(new double[problem.gradient().length]), 1);
  }

  /** φ_ρ: the reduction in the penalty function that is on offer. */
  public static double phi(Subproblem problem, double rho) {
    Penalty penalty = EuclideanPenalty.plain(rho, problem.values().length);
    double slope = Vectors.norm(problem.gradient());
    for (double[] row : problem.jacobian()) {
      slope += rho * Vectors.norm(row);
    }
    if (!(slope > 0)) {
      return 0;
    }
    // Every step in the ball gives a lower bound, and rounding spoils those of the largest step
    // sizes.
    double[] best = {0};
    searchUnitBall(
        stepSize -> {
          double[] move =
              DiagonalMetric.ofStepSize(stepSize, problem.low().length)
                  .prox(problem, penalty)
                  .move();
          double length = Vectors.norm(move);
          best[0] = length <= 1 ? Math.max(best[0], problem.decrease(move, penalty)) : best[0];
          return length;
        },
        1 / slope);
    return best[0];
  }

  /**
   * The prox step grows with γ, and for the γ at which its length is one it solves the ball's
   * problem.
   */
  private static void searchUnitBall(DoubleUnaryOperator length, double safeStepSize) {
    double below = safeStepSize;
    double inside = length.applyAsDouble(below);
    double above = 10 * below;
    double outside = length.applyAsDouble(above);
    for (int growths = 0; outside <= 1; growths++) {
      if (growths == MOST_GROWTHS) {
        return;
      }
      below = above;
      inside = outside;
      above *= 10;
      outside = length.applyAsDouble(above);
    }
    for (int i = 0; i < MOST_REFINEMENTS && inside < 1 - ACCURACY; i++) {
      double share = i % 2 == 0 ? (1 - ACCURACY / 2 - inside) / (outside - inside) : 0.5;
      double middle = below + share * (above - below);
      double found = length.applyAsDouble(middle);
      if (found <= 1) {
        below = middle;
        inside = found;
      } else {
        above = middle;
        outside = found;
      }
    }
  }
}
