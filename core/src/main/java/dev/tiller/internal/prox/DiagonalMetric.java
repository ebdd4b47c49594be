package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Vectors;
import java.util.function.DoubleUnaryOperator;

/**
 * A diagonal B, given by its inverse. For given multipliers the best move is a clipped one, so the
 * dual is piecewise quadratic in them alone. Newton's method with a line search solves it, at a
 * cost that is linear in the number of variables.
 */
public record DiagonalMetric(double[] inverse) implements Metric {
  private static final int MOST_ITERATIONS = 200;

  /** The relative difference at which a face's solution counts as the clipped one. */
  private static final double ROUNDING = 1e-13;

  /** The paper's metric, for a step size γ. */
  public static DiagonalMetric ofStepSize(double stepSize, int size) {
    return new DiagonalMetric(Vectors.filled(size, stepSize));
  }

  @Override
  public Step prox(Subproblem problem, Penalty penalty) {
    double[] multipliers = new double[problem.values().length];
    double[] unclipped = unclipped(problem, multipliers);
    if (multipliers.length == 0) {
      return new Step(Vectors.clip(unclipped, problem.low(), problem.high()), multipliers);
    }
    double[] alone = unclipped;
    for (int iteration = 0; ; iteration++) {
      double[] free = new double[alone.length];
      double[] base = Vectors.clip(unclipped, problem.low(), problem.high());
      for (int j = 0; j < base.length; j++) {
        if (base[j] == unclipped[j] && problem.low()[j] < problem.high()[j]) {
          free[j] = inverse[j];
          base[j] = alone[j];
        }
      }
      Step step = FreeProx.solve(problem, penalty, free, base).polished().get();
      double[] target = unclipped(problem, step.multipliers());
      double[] direction = Vectors.minus(step.multipliers(), multipliers);
      boolean done =
          iteration == MOST_ITERATIONS || agrees(problem, step.move(), target, alone, free);
      if (done) {
        return new Step(
            Vectors.clip(step.move(), problem.low(), problem.high()), step.multipliers());
      }
      double share = search(problem, direction, unclipped, Vectors.minus(target, unclipped), alone);
      if (share == 0) {
        // The multipliers are not unique, and those in hand are optimal already.
        return new Step(Vectors.clip(unclipped, problem.low(), problem.high()), multipliers);
      }
      multipliers = Vectors.plus(multipliers, share, direction);
      unclipped = share == 1 ? target : unclipped(problem, multipliers);
    }
  }

  private double[] unclipped(Subproblem problem, double[] multipliers) {
    double[] move = problem.lagrangianGradient(multipliers);
    for (int j = 0; j < move.length; j++) {
      move[j] *= -inverse[j];
    }
    return move;
  }

  /** Whether the free variables are inside their bounds, and the others are pressed on theirs. */
  private static boolean agrees(
      Subproblem problem, double[] move, double[] target, double[] alone, double[] free) {
    for (int j = 0; j < move.length; j++) {
      double wanted = free[j] > 0 ? move[j] : target[j];
      double clipped = Math.max(problem.low()[j], Math.min(problem.high()[j], wanted));
      if (Math.abs(clipped - move[j]) > ROUNDING * Math.abs(free[j] > 0 ? move[j] : alone[j])) {
        return false;
      }
    }
    return true;
  }

  /** The share of a direction in λ at which the dual is greatest, by bisection on its slope. */
  private static double search(
      Subproblem problem, double[] direction, double[] from, double[] change, double[] alone) {
    double[] pull = Vectors.combine(new double[from.length], direction, problem.jacobian());
    double constant = Vectors.dot(problem.values(), direction);
    DoubleUnaryOperator slope =
        share -> {
          double sum = constant;
          for (int j = 0; j < from.length; j++) {
            sum +=
                pull[j]
                    * Math.max(
                        problem.low()[j], Math.min(problem.high()[j], from[j] + share * change[j]));
          }
          return sum;
        };
    double first = slope.applyAsDouble(0);
    if (!(first > 0.01 * ROUNDING * Vectors.norm(Vectors.times(pull, alone)))) {
      return 0;
    }
    if (slope.applyAsDouble(1) >= 0) {
      return 1;
    }
    double below = 0;
    double above = 1;
    for (int halvings = 0;
        halvings < MOST_ITERATIONS && above - below > ROUNDING * above;
        halvings++) {
      double middle = below == 0 ? above / 8 : (below + above) / 2;
      double there = slope.applyAsDouble(middle);
      if (Math.abs(there) <= 1e-3 * first) {
        return middle;
      }
      below = there > 0 ? middle : below;
      above = there > 0 ? above : middle;
    }
    return above;
  }
}
