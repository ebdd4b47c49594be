package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Vectors;
import java.util.function.DoubleFunction;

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
    DoubleFunction<double[]> move =
        stepSize ->
            DiagonalMetric.ofStepSize(stepSize, problem.low().length).prox(problem, penalty).move();
    return Math.max(0, problem.decrease(inUnitBall(move, 1 / slope), penalty));
  }

  /**
   * The prox step grows with γ, and for the γ at which its length is one it solves the ball's
   * problem.
   */
  private static double[] inUnitBall(DoubleFunction<double[]> move, double safeStepSize) {
    double below = safeStepSize;
    double[] inside = move.apply(below);
    double above = 10 * below;
    double[] trial = move.apply(above);
    for (int growths = 0; Vectors.norm(trial) <= 1; growths++) {
      if (growths == MOST_GROWTHS) {
        return trial;
      }
      below = above;
      inside = trial;
      above *= 10;
      trial = move.apply(above);
    }
    double outside = Vectors.norm(trial);
    for (int i = 0; i < MOST_REFINEMENTS && Vectors.norm(inside) < 1 - ACCURACY; i++) {
      double length = Vectors.norm(inside);
      double share = i % 2 == 0 ? (1 - ACCURACY / 2 - length) / (outside - length) : 0.5;
      double middle = below + share * (above - below);
      trial = move.apply(middle);
      if (Vectors.norm(trial) <= 1) {
        below = middle;
        inside = trial;
      } else {
        above = middle;
        outside = Vectors.norm(trial);
      }
    }
    return inside;
  }
}
