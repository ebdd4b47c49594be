package dev.tiller.internal.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.StandardErrors;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.solve.Case;
import dev.tiller.internal.solve.Solvers;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SandwichTest {
  private static final int TABLES = 600;

  private static StandardErrors errors(String yaml, Map<String, ?> rows) {
    try (Case problem = new Case(yaml, rows)) {
      return Solvers.standardErrors(
          problem.model, problem.engine, problem.solve(new Start.Fresh()));
    }
  }

  /**
   * Checks the share of tables whose interval covers the truth, for each variable and the
   * objective.
   */
  private static void assertCoverage(String yaml, double[] truth, double objective) {
    double[] covered = new double[truth.length + 1];
    Random random = new Random(11);
    for (int table = 0; table < TABLES; table++) {
      double[] u = Case.normals(random, 500);
      double[] v = Vectors.of(u.length, r -> 2 * random.nextGaussian());
      try (Case problem = new Case(yaml, Map.of("u", u, "v", v))) {
        Outcome outcome = problem.solve(new Start.Fresh());
        StandardErrors errors = Solvers.standardErrors(problem.model, problem.engine, outcome);
        for (int j = 0; j < truth.length; j++) {
          covered[j] +=
              Math.abs(outcome.variables()[j] - truth[j]) <= 1.96 * errors.variables()[j]
                  ? 1.0 / TABLES
                  : 0;
        }
        covered[truth.length] +=
            Math.abs(outcome.objective() - objective) <= 1.96 * errors.objective()
                ? 1.0 / TABLES
                : 0;
      }
    }
    assertThat(covered).containsExactly(Vectors.filled(covered.length, 0.95), within(0.02));
  }

  @Test
  void intervalsCoverTheTruthOnACircle() {
    assertCoverage(
        "variables: {a: 1, b: 0}\nminimize: E[(a - 3 - u)^2 + (b - 4 - v)^2]\nsubject_to: {c: a^2 + b^2 <= 1}",
        new double[] {0.6, 0.8},
        21);
  }

  @Test
  void intervalsCoverTheTruthUnderAConstraintOnAnExpectation() {
    // On a² + 4b² = 5, the greatest a + 4b is at (1, 1).
    assertCoverage(
        "variables: {a: 0.5, b: 0.5}\nmaximize: E[a * (1 + u / 2) + 4 * b]\nsubject_to: {c: 'E[(a * u + b * v)^2] <= 5'}",
        new double[] {1, 1},
        5);
  }

  @Test
  void aWeightedMeanHasItsTextbookError() {
    Map<String, double[]> rows =
        Map.of("u", new double[] {1, 2, 6}, "share", new double[] {2, 1, 1});
    // The mean is 2.5, and Σ w²(u - 2.5)² is 21.5.
    assertThat(
            errors("data: {weight: share}\nvariables: {a: 0}\nminimize: E[(a - u)^2]", rows)
                .variables()[0])
        .isCloseTo(Math.sqrt(21.5) / 4, within(1e-7));
  }

  @Test
  void whatHasNoErrorHasAReason() {
    Random random = new Random(1);
    Map<String, double[]> rows =
        Map.of("u", Case.normals(random, 200), "y", Case.normals(random, 200));
    StandardErrors mixed =
        errors(
            "variables: {a: 0, b: 0, c: 0, d: {lower: 5}, unused: 1}\nminimize: E[(y - a * u - b - 2 * c)^2 + (d - u)^2]",
            rows);
    assertThat(mixed.variables()[0]).isBetween(0.05, 0.1);
    assertThat(mixed.reasons())
        .containsExactly(
            "",
            "the data cannot identify it",
            "the data cannot identify it",
            "at its bound",
            "the data cannot identify it");
    StandardErrors kinked = errors("variables: {a: 0}\nminimize: E[abs(y - a)]", rows);
    assertThat(kinked.reasons().get(0)).contains("corner");
    assertThat(kinked.objective())
        .isCloseTo(Math.sqrt((1 - 2 / Math.PI) / 200), withinPercentage(20));
    assertThat(
            errors(
                    "variables: {a: 0}\nminimize: E[(y - a)^2]\nsolver: {standard_errors: false}",
                    rows)
                .reasons()
                .get(0))
        .contains("turned off");
  }
}
