package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Cholesky;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;

/** Minimises ½ zᵀ(Q + δI)z - bᵀz over a box, for one δ after another. */
final class BoxQuadratic {
  /** Added to Q's diagonal, relative to it, so that dependent rows share their multiplier. */
  private static final double RELATIVE_RIDGE = 1e-13;

  /** The minimiser on a face, with the factor of its free block. */
  record Solution(double[] point, double[] gradient, Cholesky factor) implements ActiveSet.Face {}

  private final double[][] matrix;
  private final double[] diagonal;
  private final double[] linear;
  private final ActiveSet activeSet;

  BoxQuadratic(double[][] matrix, double[] linear, double[] low, double[] high) {
    this.matrix = Matrices.of(linear.length, i -> matrix[i].clone());
    this.linear = linear;
    diagonal = Vectors.of(linear.length, i -> Math.max(matrix[i][i], 0) * (1 + RELATIVE_RIDGE));
    activeSet = new ActiveSet(low, high, Vectors.times(-1, linear));
  }

  Solution solve(double ridge) {
    for (int i = 0; i < diagonal.length; i++) {
      matrix[i][i] = diagonal[i] + ridge;
    }
    return activeSet.solve(
        (free, fixed) -> {
          Cholesky factor = new Cholesky(matrix, i -> free[i]);
          double[] point =
              Vectors.plus(
                  fixed, 1, factor.solve(Vectors.minus(linear, Vectors.times(matrix, fixed))));
          double[] gradient = Vectors.minus(Vectors.times(matrix, point), linear);
          return new Solution(point, ActiveSet.denoised(gradient, linear), factor);
        });
  }
}
