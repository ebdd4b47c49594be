package dev.tiller.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.internal.linalg.Vectors;
import org.junit.jupiter.api.Test;

class CentringTest {
  /** Least squares on independent features with these moments; the intercept comes last. */
  private static final double[] MEANS = {2, -1, 0};

  private static final double[] VARIANCES = {3, 0.5, 0};

  @Test
  void aRaisedHubShortensTheInterceptsStepAndLeavesTheFeaturesAsTheyAre() {
    double[] covariances = {6, 2, 0};
    double meanOfTarget = 10;
    for (double raised : new double[] {1, 8}) {
      double[] step = Vectors.plus(covariances, meanOfTarget, new double[] {2, -1, 1});
      double[] inverse =
          Vectors.of(3, j -> 1 / (j == 2 ? raised : VARIANCES[j] + MEANS[j] * MEANS[j]));
      new Centring(2, MEANS).inverse(inverse, 1, Vectors.filled(3, 1)).accept(step);
      assertThat(step).containsExactly(new double[] {2, 4, meanOfTarget / raised}, within(1e-12));
    }
  }
}
