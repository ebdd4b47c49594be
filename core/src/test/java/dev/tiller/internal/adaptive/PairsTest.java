package dev.tiller.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.solve.Case;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PairsTest {
  @Test
  void onAQuadraticEachPairFitsTheHessianAndIsConjugateToTheTwoBeforeIt() {
    Random random = new Random(1);
    double[] hessian = Vectors.of(30, j -> 1 + j);
    Pairs pairs = Pairs.NONE;
    for (int k = 0; k < 25; k++) {
      double[] step = Case.normals(random, hessian.length);
      pairs = pairs.with(step, Vectors.times(hessian, step));
    }
    assertThat(pairs.size()).isEqualTo(20);
    for (int k = 2; k < pairs.size(); k++) {
      double[] step = pairs.steps()[k];
      assertThat(pairs.changes()[k]).containsExactly(Vectors.times(hessian, step), within(1e-10));
      assertThat(Vectors.dot(step, pairs.steps()[k - 1], hessian)).isCloseTo(0, within(1e-10));
      assertThat(Vectors.dot(step, pairs.steps()[k - 2], hessian)).isCloseTo(0, within(1e-10));
    }
  }

  @Test
  void aPairStaysAsItIsIfNoOneHessianFitsBothOrNothingWouldBeLeft() {
    Pairs first = Pairs.NONE.with(new double[] {1, 0}, new double[] {1, 0});
    assertThat(first.with(new double[] {1, 1}, new double[] {3, 3}).steps()[1])
        .containsExactly(1, 1);
    assertThat(first.with(new double[] {2, 0}, new double[] {2, 0}).steps()[1])
        .containsExactly(2, 0);
  }

  @Test
  void negativeCurvatureIsNotKept() {
    assertThat(Pairs.NONE.with(new double[] {1}, new double[] {-1}).size()).isZero();
  }
}
