package dev.tiller.internal.linalg;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The factor of a positive semidefinite matrix on some of its indices. Unlike a library's, it never
 * refuses: a pivot that rounding has eaten is raised to the rounding level.
 */
public final class Cholesky {
  private static final double SMALLEST_PIVOT = 1e-15;

  private final int[] indices;
  private final double[][] lower;
  private boolean definite = true;

  /** Factors the rows and columns of a matrix that are marked free. */
  public Cholesky(double[][] matrix, IntPredicate free) {
    indices = IntStream.range(0, matrix.length).filter(free).toArray();
    lower = new double[indices.length][];
    for (int i = 0; i < indices.length; i++) {
      double[] row = new double[i + 1];
      double[] source = matrix[indices[i]];
      lower[i] = row;
      for (int j = 0; j < i; j++) {
        row[j] = (source[indices[j]] - leadingDot(row, lower[j], j)) / lower[j][j];
      }
      double diagonal = source[indices[i]];
      double pivot = diagonal - leadingDot(row, row, i);
      definite &= pivot > 0;
      row[i] =
          Math.sqrt(
              Math.max(Math.abs(pivot), Math.max(SMALLEST_PIVOT * diagonal, Double.MIN_NORMAL)));
    }
  }

  private static double leadingDot(double[] a, double[] b, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  /** Whether every pivot was above zero by itself. */
  public boolean definite() {
    return definite;
  }

  /** Solves on the free indices; the answer is zero on the others. */
  public double[] solve(double[] right) {
    double[] z = new double[indices.length];
    for (int i = 0; i < z.length; i++) {
      z[i] = (right[indices[i]] - leadingDot(lower[i], z, i)) / lower[i][i];
    }
    double[] solution = new double[right.length];
    for (int i = z.length - 1; i >= 0; i--) {
      double value = z[i] / lower[i][i];
      solution[indices[i]] = value;
      for (int k = 0; k < i; k++) {
        z[k] -= lower[i][k] * value;
      }
    }
    return solution;
  }
}
