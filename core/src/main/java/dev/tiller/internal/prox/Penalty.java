package dev.tiller.internal.prox;

import java.util.function.UnaryOperator;

/** A convex Lipschitz function h of the violation, known by its value and by its dual set. */
public interface Penalty {
  /**
   * Multipliers, with the way to polish them.
   *
   * @param correction takes c + Jd to the change in λ that brings the binding rows to zero
   */
  record Dual(double[] multipliers, UnaryOperator<double[]> correction) {}

  /** h of a violation. */
  double of(double[] violation);

  /** L_h, for so many constraints. */
  double lipschitz(int constraints);

  /** Minimises ½ λᵀQλ - bᵀλ over the dual set, with λ ≥ 0 for an inequality. Q may be singular. */
  Dual multipliers(double[][] gram, double[] linear, boolean[] equalities);
}
