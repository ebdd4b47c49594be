package dev.tiller.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EigenTest {
  /** The sizes lie on either side of the one from which Breeze takes over. */
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 500})
  void theSecondDifferenceMatrixHasItsKnownSpectrum(int size) {
    double[][] matrix =
        Matrices.of(size, i -> Vectors.of(size, j -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0));
    Eigen eigen = Eigen.of(matrix);
    for (int k = 0; k < size; k++) {
      double angle = (k + 1) * Math.PI / (size + 1);
      double[] wave =
          Vectors.of(size, j -> Math.sqrt(2.0 / (size + 1)) * Math.sin((j + 1) * angle));
      assertThat(eigen.values()[k]).isCloseTo(2 - 2 * Math.cos(angle), within(1e-12));
      assertThat(Math.abs(Vectors.dot(eigen.vectors()[k], wave))).isCloseTo(1, within(1e-9));
    }
  }
}
