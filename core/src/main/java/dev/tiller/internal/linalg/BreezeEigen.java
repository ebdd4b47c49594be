package dev.tiller.internal.linalg;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseVector;
import breeze.linalg.eigSym;
import java.util.Arrays;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * The symmetric eigenproblem through Breeze, which uses the machine's LAPACK where there is one.
 */
final class BreezeEigen {
  /**
   * Held, since a logger that nothing refers to forgets its level. It warns of having no native
   * library.
   */
  private static final Logger NETLIB = Logger.getLogger("dev.ludovic.netlib");

  private BreezeEigen() {}

  /** Decomposes an exactly symmetric matrix. */
  static Eigen of(double[] cells, int size) {
    NETLIB.setLevel(Level.OFF);
    eigSym.EigSym<DenseVector<Object>, DenseMatrix<Object>> found =
        eigSym.EigSym_DM_Impl$.MODULE$.apply(new DenseMatrix<>(size, size, cells));
    double[] vectors = (double[]) found.eigenvectors().data();
    return new Eigen(
        (double[]) found.eigenvalues().data(),
        Matrices.of(size, k -> Arrays.copyOfRange(vectors, k * size, (k + 1) * size)));
  }
}
