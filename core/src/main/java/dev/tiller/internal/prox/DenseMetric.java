package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Cholesky;
import dev.tiller.internal.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A positive definite matrix. Bounds are found by an active set, and eliminated exactly. */
public final class DenseMetric implements Metric {
  private record Solved(double[] point, double[] gradient, double[] multipliers)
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
    Solved solved =
        new ActiveSet(problem.low(), problem.high(), problem.gradient())
            .solve((free, fixed) -> onFace(problem, penalty, free, fixed));
    return new Step(
        Vectors.clip(solved.point(), problem.low(), problem.high()), solved.multipliers());
  }

  private Solved onFace(Subproblem problem, Penalty penalty, boolean[] free, double[] fixed) {
    if (factor == null || !Arrays.equals(free, factored)) {
      factored = free.clone();
      factor = new Cholesky(matrix, j -> free[j]);
    }
    double[] base =
        Vectors.minus(fixed, factor.solve(Vectors.combine(problem.gradient(), fixed, matrix)));
    Step step = FreeProx.solve(problem, penalty, factor::solve, base);
    double[] gradient =
        Vectors.combine(problem.lagrangianGradient(step.multipliers()), step.move(), matrix);
    return new Solved(
        step.move(), ActiveSet.denoised(gradient, problem.gradient()), step.multipliers());
  }
}
