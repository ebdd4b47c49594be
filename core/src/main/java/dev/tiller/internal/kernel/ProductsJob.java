package dev.tiller.internal.kernel;

import dev.tiller.internal.engine.Job;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;

/**
 * Sums u uᵀ over the rows, where u holds a row's own sums. The lower triangle is yielded row by
 * row.
 */
public record ProductsJob(Plan plan, double[][] parameters, boolean derivatives) implements Job {
  /** The length of u. */
  public int size() {
    return plan.values() + (derivatives ? plan.derivatives() : 0);
  }

  @Override
  public int length() {
    return size() * (size() + 1) / 2;
  }

  @Override
  public double cost() {
    return RowByRow.cost(plan) + length() / 2.0;
  }

  @Override
  public Accumulator open() {
    return new RowByRow(plan, parameters, derivatives, length()) {
      @Override
      void accept(double[] row, long position, double[] sums) {
        for (int i = 0; i < row.length; i++) {
          if (row[i] != 0) {
            Elements.addScaled(row, 0, row[i], sums, i * (i + 1) / 2, i + 1);
          }
        }
      }
    };
  }

  /** The whole matrix, from the job's result. */
  public double[][] matrix(double[] triangle) {
    return Matrices.of(
        size(),
        i ->
            Vectors.of(
                size(), j -> triangle[Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j)]));
  }
}
