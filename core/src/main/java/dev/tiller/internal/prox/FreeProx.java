package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The prox subproblem with some variables fixed and no bounds on the rest, through its dual. */
public final class FreeProx {
  /**
   * A step in two forms.
   *
   * @param ridged with the slight ridge on λ, which leaves no vertex degenerate
   * @param polished with what the ridge and cancellation leave in c + Jd removed
   */
  public record Solution(Step ridged, Supplier<Step> polished) {}

  private FreeProx() {}

  /**
   * Solves it. The cost is linear in the number of variables, beside that of the inverse.
   *
   * @param inverse applies B⁻¹ on the free variables, and gives zero on the others
   * @param base the minimiser if there were no constraints
   */
  public static Solution solve(
      Subproblem problem, Penalty penalty, UnaryOperator<double[]> inverse, double[] base) {
    double[][] jacobian = problem.jacobian();
    double[][] gram = new double[jacobian.length][jacobian.length];
    for (int i = 0; i < jacobian.length; i++) {
      double[] solved = inverse.apply(jacobian[i]);
      for (int k = 0; k <= i; k++) {
        gram[i][k] = Vectors.dot(jacobian[k], solved);
        gram[k][i] = gram[i][k];
      }
    }
    return solve(problem, penalty, inverse, gram, base);
  }

  /** The same for a diagonal inverse. */
  static Solution solve(Subproblem problem, Penalty penalty, double[] inverse, double[] base) {
    return solve(
        problem,
        penalty,
        right -> Vectors.times(inverse, right),
        Matrices.gram(problem.jacobian(), inverse),
        base);
  }

  private static Solution solve(
      Subproblem problem,
      Penalty penalty,
      UnaryOperator<double[]> inverse,
      double[][] gram,
      double[] base) {
    int count = gram.length;
    if (count == 0) {
      Step free = new Step(base, new double[0]);
      return new Solution(free, () -> free);
    }
    Penalty.Dual dual = penalty.multipliers(gram, problem.linearised(base), problem.equalities());
    Step rough = advance(problem, inverse, new Step(base, new double[count]), dual.multipliers());
    return new Solution(
        rough,
        () -> {
          Step step = rough;
          for (int round = 0; round < 2; round++) {
            step =
                advance(
                    problem,
                    inverse,
                    step,
                    dual.correction().apply(problem.linearised(step.move())));
          }
          return new Step(
              step.move(), Subproblem.violation(step.multipliers(), problem.equalities()));
        });
  }

  private static Step advance(
      Subproblem problem, UnaryOperator<double[]> inverse, Step from, double[] change) {
    if (Vectors.largest(change) == 0) {
      return from;
    }
    double[] pull = Vectors.combine(new double[from.move().length], change, problem.jacobian());
    return new Step(
        Vectors.minus(from.move(), inverse.apply(pull)),
        Vectors.plus(from.multipliers(), 1, change));
  }
}
