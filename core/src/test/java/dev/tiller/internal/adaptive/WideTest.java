package dev.tiller.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tiller.api.Status;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.solve.Case;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WideTest {
  private static final int SIZE = 2000;

  private final Random random = new Random(5);

  @Test
  void aProjectionOntoTheSimplexMatchesTheSortingRule() {
    double[] target = Vectors.times(0.01, Case.normals(random, SIZE));
    double[] sorted =
        Arrays.stream(target).map(value -> -value).sorted().map(value -> -value).toArray();
    double sum = -1;
    double level = 0;
    for (int k = 0; k < SIZE && sorted[k] > (sum + sorted[k]) / (k + 1); k++) {
      sum += sorted[k];
      level = sum / (k + 1);
    }
    double cut = level;
    String yaml =
        "constants: {t: %s}\nvariables: {w: {like: t, lower: 0}}\nminimize: sum((w - t)^2)\nsubject_to: {all: sum(w) == 1}"
            .formatted(Arrays.toString(target));
    assertThat(Case.optimum(yaml).variables())
        .containsExactly(Vectors.of(SIZE, j -> Math.max(0, target[j] - cut)), within(1e-7));
  }

  @Test
  void aSaddleAtTheStartIsLeftForTheLeastEigenvalue() {
    String yaml =
        "constants: {d: %s}\nvariables: {w: {like: d}}\nminimize: dot(d, w^2)\nsubject_to: {unit: sum(w^2) == 1}"
            .formatted(
                Arrays.toString(Vectors.of(500, j -> j == 77 ? 1 : 2 + random.nextDouble())));
    assertThat(Case.optimum(yaml).objective()).isCloseTo(1, within(1e-7));
  }

  @Test
  void meansOfManyCategoriesWithBoundsAreTheirClippedAverages() {
    int rows = 30_000;
    int levels = 600;
    double[] kind =
        Vectors.of(rows, r -> r < levels ? r : Math.floor(Math.pow(levels, random.nextDouble())));
    double[] y = Case.normals(random, rows);
    double[] sums = new double[levels];
    double[] counts = new double[levels];
    for (int r = 0; r < rows; r++) {
      sums[(int) kind[r]] += y[r];
      counts[(int) kind[r]]++;
    }
    String yaml =
        "data: {vectors: {x: onehot(kind)}}\nvariables: {w: {like: x, lower: 0}}\nminimize: E[(y - dot(w, x))^2]";
    assertThat(Case.optimum(yaml, Map.of("kind", kind, "y", y)).variables())
        .containsExactly(
            Vectors.of(levels - 1, j -> Math.max(0, sums[j + 1] / counts[j + 1])), within(1e-3));
  }

  @Test
  void aLassoWithOrthogonalColumnsIsSoftThresholding() {
    double[] target = Case.normals(random, 400);
    double least =
        Arrays.stream(target).map(t -> Math.abs(t) < 1 ? t * t / 2 : Math.abs(t) - 0.5).sum();
    String yaml =
        "constants: {t: %s}\nvariables: {w: {like: t}}\nminimize: sum((w - t)^2) / 2 + sum(abs(w))"
            .formatted(Arrays.toString(target));
    assertThat(Case.optimum(yaml).objective()).isCloseTo(least, withinPercentage(1e-4));
  }

  @Test
  void boundsThatRuleOutAConstraintMakeItInfeasible() {
    Outcome outcome =
        Case.solve(
            "variables: {w: {size: 1000, lower: 0, upper: 1}}\nminimize: sum(w^2)\nsubject_to: {all: sum(w) == 1001}");
    assertThat(outcome.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(outcome.variables()).containsOnly(1);
  }
}
