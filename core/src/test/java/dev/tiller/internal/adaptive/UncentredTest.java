package dev.tiller.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.api.Status;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.solve.Case;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * An intercept absorbs any shift of the features, so the optimal value is that of the centred
 * table.
 */
class UncentredTest {
  private static final int ROWS = 3000;

  private static Outcome solve(String goal, int columns, double shift) {
    Random random = new Random(columns);
    double[][] x = Matrices.of(ROWS, row -> Case.normals(random, columns));
    double[] y =
        Vectors.of(
            ROWS, row -> Math.exp(0.2 * (Arrays.stream(x[row]).sum() / 3 + random.nextGaussian())));
    double[][] shifted = Matrices.of(ROWS, row -> Vectors.of(columns, j -> x[row][j] + shift));
    String yaml =
        "variables: {w: {like: x}, b: 0}\nlet: {z: 'dot(w, x) + b'}\nsolver: {max_calls: 3e7}\n"
            + goal.replace(';', '\n');
    return Case.solve(yaml, Map.of("x", shifted, "y", y));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "minimize: E[exp(z) - y * z] | 25 | 1e5",
        "minimize: E[exp(z) - y * z] | 3 | 1e6",
        "minimize: E[exp(z) - y * z];subject_to: {c: 'E[z^2] <= 0.03'} | 25 | 1e4",
        "minimize: E[max(0.8 * (y - z), 0.2 * (z - y))] | 6 | 1e4"
      })
  void featuresFarFromZeroGiveTheSameOptimum(String goal, int columns, double shift) {
    Outcome far = solve(goal, columns, shift);
    assertThat(far.status()).isEqualTo(Status.OPTIMAL);
    assertThat(far.objective()).isCloseTo(solve(goal, columns, 0).objective(), within(1e-7));
  }

  @Test
  void featuresTooFarToResolveGiveNoFalseVerdict() {
    String goal = "minimize: E[exp(z) - y * z];subject_to: {c: 'E[z^2] <= 0.03'}";
    Outcome far = solve(goal, 8, 1e7);
    double excess = far.objective() - solve(goal, 8, 0).objective();
    assertThat(far.status() == Status.OPTIMAL && excess > 1e-6)
        .as("optimal, %s too high", excess)
        .isFalse();
  }
}
