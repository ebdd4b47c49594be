package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Cholesky;
import dev.tiller.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A positive definite matrix. Bounds are found by an active set, and eliminated exactly. */
public final class DenseMetric implements Metric {
  private record Solved(double[] point, double[] gradient, Supplier<Step> polished)
      implements ActiveSet.Face {}

  private final double[][] matrix;
  private boolean[] factored = new boolean[0];
  private @Nullable Cholesky factor;

  /** Wraps the matrix without copying it. */
  public DenseMetric(double[][] matrix) {
    this.matrix = matrix;
  }

  /** dᵀBd. */
  public double energy(double[] move) {
    return Vectors.dot(move, Vectors.times(matrix, move));
  }

  @Override
  public Step prox(Subproblem problem, Penalty penalty) {
    ActiveSet bounds = new ActiveSet(problem.low(), problem.high(), problem.gradient());
    Step step =
        bounds.solve((free, fixed) -> onFace(problem, penalty, free, fixed)).polished().get();
    double[] move = Vectors.clip(step.move(), problem.low(), problem.high());
    return bounds.settled() ? new Step(move, step.multipliers()) : descend(problem, penalty, move);
  }

  /**
   * At a degenerate vertex no single face shows the multipliers. A step in a diagonal above B does.
   */
  private Step descend(Subproblem problem, Penalty penalty, double[] from) {
    Subproblem there =
        new Subproblem(
            Vectors.combine(problem.gradient(), from, matrix),
            problem.linearised(from),
            problem.jacobian(),
            problem.equalities(),
            Vectors.minus(problem.low(), from),
            Vectors.minus(problem.high(), from));
    Step step =
        new DiagonalMetric(Vectors.of(from.length, j -> 1 / (from.length * matrix[j][j])))
            .prox(there, penalty);
    return new Step(
        Vectors.clip(Vectors.plus(from, 1, step.move()), problem.low(), problem.high()),
        step.multipliers());
  }

  private Solved onFace(Subproblem problem, Penalty penalty, boolean[] free, double[] fixed) {
    if (factor == null || !Arrays.equals(free, factored)) {
      factored = free.clone();
      factor = new Cholesky(matrix, j -> free[j]);
    }
    double[] base =
        Vectors.minus(fixed, factor.solve(Vectors.combine(problem.gradient(), fixed, matrix)));
    FreeProx.Solution solution = FreeProx.solve(problem, penalty, factor::solve, base);
    Step step = solution.ridged();
    double[] gradient =
        Vectors.combine(problem.lagrangianGradient(step.multipliers()), step.move(), matrix);
    return new Solved(
        step.move(), ActiveSet.denoised(gradient, problem.gradient()), solution.polished());
  }
}
