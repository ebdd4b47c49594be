package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Vectors;
import java.util.function.UnaryOperator;

/** The prox subproblem with some variables fixed and no bounds on the rest, through its dual. */
public final class FreeProx {
  private FreeProx() {}

  /**
   * Solves it. The cost is linear in the number of variables, beside that of the inverse.
   *
   * @param inverse applies B⁻¹ on the free variables, and gives zero on the others
   * @param base the minimiser if there were no constraints
   */
  public static Step solve(
      Subproblem problem, Penalty penalty, UnaryOperator<double[]> inverse, double[] base) {
    double[][] jacobian = problem.jacobian();
    int count = jacobian.length;
    if (count == 0) {
      return new Step(base, new double[0]);
    }
    double[][] gram = new double[count][count];
    for (int i = 0; i < count; i++) {
      double[] solved = inverse.apply(jacobian[i]);
      for (int k = 0; k <= i; k++) {
        gram[i][k] = Vectors.dot(jacobian[k], solved);
        gram[k][i] = gram[i][k];
      }
    }
    Penalty.Dual dual = penalty.multipliers(gram, problem.linearised(base), problem.equalities());
    double[] multipliers = new double[count];
    double[] move = base.clone();
    double[] change = dual.multipliers();
    // The later rounds remove what cancellation and the ridge leave in c + Jd.
    for (int round = 0; round < 3 && Vectors.largest(change) > 0; round++) {
      Vectors.addTo(multipliers, 1, change);
      Vectors.addTo(
          move, -1, inverse.apply(Vectors.combine(new double[base.length], change, jacobian)));
      change = dual.correction().apply(problem.linearised(move));
    }
    return new Step(move, Subproblem.violation(multipliers, problem.equalities()));
  }
}
