package dev.tiller.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.api.BadInputException;
import dev.tiller.api.Status;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.solve.Case;
import dev.tiller.internal.solve.Solvers;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaperMethodTest {
  /**
   * The nearest point of the unit circle to (3, 4) is (0.6, 0.8); the objective falls by 4 for each
   * unit of radius².
   */
  private static String circle(String solver) {
    return """
        random: {z: {distribution: normal, mean: [3, 4], size: 2}}
        variables: {w: {start: [-2, 3]}}
        minimize: E[sum((w - z)^2)]
        subject_to: {unit: sum(w^2) == 1}
        solver: {method: paper, %s}
        """
        .formatted(solver);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gradient", "value"})
  void itReachesTheSolutionWithinItsBudget(String oracle) {
    Outcome outcome = Case.solve(circle("max_calls: 600000, oracle: " + oracle));
    assertThat(outcome.variables()).containsExactly(new double[] {0.6, 0.8}, within(0.04));
    assertThat(outcome.constraints().shadowPrices()[0]).isCloseTo(-4, within(0.6));
    assertThat(outcome.status()).isEqualTo(Status.LIMIT);
    assertThat(outcome.work().oracleCalls()).isLessThanOrEqualTo(600_000);
    double[] x = outcome.variables();
    double multiplier = -outcome.constraints().shadowPrices()[0];
    double residual =
        Vectors.norm(Vectors.plus(Vectors.times(2 + 2 * multiplier, x), -2, new double[] {3, 4}));
    assertThat(Math.sqrt((Double) outcome.paper().get("squared_residual")))
        .isCloseTo(residual, within(0.08));
    assertThat((Double) outcome.paper().get("theta"))
        .isCloseTo(Math.abs(Vectors.dot(x, x) - 1), within(1e-9));
  }

  @Test
  void everyOuterIterationRaisesThePenaltyByTauAndMeets35() {
    String yaml =
        """
        random: {z: {distribution: normal, mean: [3, 4], size: 2}}
        variables: {w: {start: [2, 2]}}
        minimize: E[sum((w - z)^2)]
        subject_to: {unit: sum(w^2) == 1}
        solver: {method: paper, max_calls: 50000, paper: {initial_penalty: 1, penalty_increase: 0.01, steering: 0.8}}
        """;
    try (Case problem = new Case(yaml, Map.of())) {
      problem.keepSnapshots = true;
      problem.solve(new Start.Fresh());
      double previous = 1;
      int steered = 0;
      for (Snapshot state :
          problem.offered.stream().filter(state -> state.number("inner.iteration") == 1).toList()) {
        double rho = state.number("penalty");
        double[] x = state.array("outer.x");
        double c = Vectors.dot(x, x) - 1;
        double phi = 0;
        for (int ring = 1; ring <= 200; ring++) {
          for (int ray = 0; ray < 1000; ray++) {
            double[] s = {
              ring / 200.0 * Math.cos(ray * Math.PI / 500),
              ring / 200.0 * Math.sin(ray * Math.PI / 500)
            };
            phi =
                Math.max(
                    phi,
                    rho * (Math.abs(c) - Math.abs(c + 2 * Vectors.dot(x, s)))
                        - Vectors.dot(state.array("outer.gradient"), s));
          }
        }
        assertThat(rho).isGreaterThanOrEqualTo(previous + 0.01 - 1e-12);
        assertThat(phi + 0.01 * rho)
            .isGreaterThanOrEqualTo(rho * 0.8 * Math.min(Math.abs(c), 2 * Vectors.norm(x)));
        steered += rho > previous + 0.02 ? 1 : 0;
        previous = rho;
      }
      assertThat(steered).isGreaterThan(1);
    }
  }

  @Test
  void theSmoothedEstimateIsUnbiasedForAConditionalMeanAtABound() {
    double[] u = {1, 2, 3, 4, 5, 6};
    String yaml =
        "variables: {a: {lower: 0}, b: 1}\nminimize: E[u * sqrt(a)^2 + b^2 | u > 4] + 3 * b\nsolver: {method: paper, oracle: value}";
    try (Case problem = new Case(yaml, Map.of("u", u))) {
      Oracles oracles = problem.oracles();
      Minibatches batches = new Minibatches(oracles, Rules.of(problem.model, oracles.rounds()));
      assertThat(batches.minibatch(new double[] {0, 1}, 400_000, 1e-4))
          .containsExactly(new double[] {5.5, 5}, within(0.08));
      assertThat(oracles.rounds().calls()).isEqualTo(800_000 + u.length);
    }
  }

  @Test
  void theBestIterateOfATableIsNearItsMean() {
    double[] u = Case.normals(new Random(1), 300);
    Outcome outcome =
        Case.solve(
            "variables: {a: 5}\nminimize: E[(a - u)^2]\nsolver: {method: paper, max_calls: 200000, paper: {output: best}}",
            Map.of("u", u));
    assertThat(outcome.variables()[0])
        .isCloseTo(Arrays.stream(u).average().orElseThrow(), within(0.01));
  }

  @Test
  void theFullBudgetMeetsItsEpsilon() {
    String yaml =
        """
        random: {z: {distribution: normal, sd: 0.1}}
        variables: {a: 1}
        minimize: E[(a - z)^2] / 2
        solver: {method: paper, paper: {budget: full, epsilon: 0.05, outer_iterations: 3, gradient_lipschitz: 1, gradient_noise: 0.1, objective_limit: 0}}
        """;
    Outcome outcome = Case.solve(yaml);
    assertThat(Math.pow(outcome.variables()[0], 2)).isLessThan(0.05);
    assertThat(outcome.paper().get("estimated").toString())
        .contains("gradient_bound")
        .doesNotContain("gradient_noise");
  }

  @Test
  void theLastCheckKeepsToTheBudget() {
    assertThat(
            Case.solve(
                    "variables: {w: {size: 200, start: 1}}\nminimize: sum(w^2)\nsolver: {method: paper, max_calls: 100}")
                .work()
                .oracleCalls())
        .isLessThanOrEqualTo(100);
  }

  @Test
  void aStationarySaddleIsNotCalledOptimal() {
    assertThat(
            Case.solve(
                    "variables: {a: 0, b: 0}\nminimize: a^2 - b^2 + b^4\nsolver: {method: paper}")
                .status())
        .isEqualTo(Status.LIMIT);
    Case.optimum(
        "variables: {a: 3, b: 1}\nminimize: a^2 + (b - 2)^2\nsubject_to: {c: a + b == 1}\nsolver: {method: paper}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "minimize: Var[a * z]",
        "minimize: E[a * z] * E[z]",
        "minimize: a^2\nsubject_to: {c: 'E[a * z] == 1'}"
      })
  void whatMinibatchesWouldBiasIsRefused(String rest) {
    assertThatThrownBy(
            () ->
                Case.solve(
                    "random: {z: {distribution: normal}}\nvariables: {a: 1}\nsolver: {method: paper}\n"
                        + rest))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("solver.method: adaptive");
  }

  @Test
  void thePlanShowsBothBudgetsAndMarksEstimates() {
    try (Case problem =
        new Case(
            circle(
                "paper: {gradient_lipschitz: 2, jacobian_lipschitz: 2, initial_penalty: 8, penalty_increase: 1}"),
            Map.of())) {
      assertThat(Solvers.plan(problem.model, problem.engine))
          .containsPattern("gradient_lipschitz +2 +given")
          .containsPattern("gradient_noise +[23]\\.\\d+ +estimate")
          .containsPattern("step size 1/L \\(3.14\\) +0.05000 +0.05000")
          .contains("(3.26)");
    }
  }
}
