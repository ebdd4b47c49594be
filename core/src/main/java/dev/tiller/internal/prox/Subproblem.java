package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Vectors;

/**
 * The data of the prox subproblem (2.3): minimise gᵀd + ½ dᵀBd + h(c + Jd) for low ≤ d ≤ high.
 *
 * @param equalities for each constraint, whether it must be zero rather than at most zero
 * @param low at most zero
 * @param high at least zero
 */
public record Subproblem(
    double[] gradient,
    double[] values,
    double[][] jacobian,
    boolean[] equalities,
    double[] low,
    double[] high) {
  /** What constraint values violate: all of an equality, and the positive part of an inequality. */
  public static double[] violation(double[] values, boolean[] equalities) {
    return Vectors.of(values.length, i -> equalities[i] ? values[i] : Math.max(values[i], 0));
  }

  /** The violation before any step. */
  public double[] violation() {
    return violation(values, equalities);
  }

  /** Whether a move is within the bounds. */
  public boolean allows(double[] move) {
    for (int j = 0; j < move.length; j++) {
      if (move[j] < low[j] || move[j] > high[j]) {
        return false;
      }
    }
    return true;
  }

  /** c + Jd. */
  public double[] linearised(double[] move) {
    return Vectors.plus(values, 1, Vectors.times(jacobian, move));
  }

  /** The violation that the linearised constraints leave after a step. */
  public double[] violationAfter(double[] move) {
    return violation(linearised(move), equalities);
  }

  /** How much a step lowers the linearised penalty function. */
  public double decrease(double[] move, Penalty penalty) {
    return penalty.of(violation()) - penalty.of(violationAfter(move)) - Vectors.dot(gradient, move);
  }

  /** g + Jᵀλ. */
  public double[] lagrangianGradient(double[] multipliers) {
    return Vectors.combine(gradient, multipliers, jacobian);
  }

  public Subproblem withGradient(double[] other) {
    return new Subproblem(other, values, jacobian, equalities, low, high);
  }

  public Subproblem withValues(double[] other) {
    return new Subproblem(gradient, other, jacobian, equalities, low, high);
  }
}
