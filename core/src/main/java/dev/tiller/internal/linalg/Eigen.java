package dev.tiller.internal.linalg;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/**
 * The eigenvalues of a symmetric matrix, from the least up, and its eigenvectors as rows. EJML
 * serves small matrices, since Breeze takes seconds to load.
 */
public record Eigen(double[] values, double[][] vectors) {
  /** Entries this far below the largest are dropped: they only upset the QR iteration. */
  private static final double NEGLIGIBLE = 1e-18;

  /** The size from which Breeze repays its loading. */
  private static final int LARGE = 500;

  /** Decomposes the symmetric part of a finite matrix. */
  public static Eigen of(double[][] matrix) {
    int size = matrix.length;
    double largest = Vectors.largest(Vectors.of(size, i -> Vectors.largest(matrix[i])));
    if (size <= 1 || !(largest > 0 && largest < Double.POSITIVE_INFINITY)) {
      return new Eigen(Vectors.of(size, i -> matrix[i][i]), Matrices.identity(size));
    }
    double[] cells = new double[size * size];
    for (int i = 0; i < cells.length; i++) {
      double cell =
          (matrix[i / size][i % size] / largest + matrix[i % size][i / size] / largest) / 2;
      cells[i] = Math.abs(cell) < NEGLIGIBLE ? 0 : cell;
    }
    Eigen found = size < LARGE ? small(cells, size) : large(cells, size);
    int[] order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> found.values[k]))
            .mapToInt(k -> k)
            .toArray();
    return new Eigen(
        Vectors.of(size, k -> largest * found.values[order[k]]),
        Matrices.of(size, k -> found.vectors[order[k]]));
  }

  private static Eigen large(double[] cells, int size) {
    try {
      return BreezeEigen.of(cells, size);
    } catch (NoClassDefFoundError withoutSpark) {
      return small(cells, size);
    }
  }

  private static Eigen small(double[] cells, int size) {
    SymmetricQRAlgorithmDecomposition_DDRM qr = new SymmetricQRAlgorithmDecomposition_DDRM(true);
    qr.setComputeVectorsWithValues(true);
    // A cluster of zeros can keep the iteration from ending; a shift moves it and no eigenvector.
    for (int shift = 0; shift < 3; shift++) {
      DMatrixRMaj shifted = new DMatrixRMaj(size, size, true, cells);
      for (int i = 0; i < size; i++) {
        shifted.add(i, i, shift);
      }
      if (qr.decompose(shifted)) {
        int amount = shift;
        return new Eigen(
            Vectors.of(size, k -> qr.getEigenvalue(k).real - amount),
            Matrices.of(size, k -> requireNonNull(qr.getEigenVector(k)).data));
      }
    }
    throw new ArithmeticException("The eigenvalues of a symmetric matrix did not converge.");
  }

  /** The decomposition of a matrix within the span of orthonormal rows, in the whole space. */
  public static Eigen within(double[][] matrix, double[][] basis) {
    if (basis.length == matrix.length) {
      return of(matrix);
    }
    Eigen reduced = of(Matrices.congruent(basis, matrix));
    return new Eigen(reduced.values, Matrices.times(reduced.vectors, basis, matrix.length));
  }
}
