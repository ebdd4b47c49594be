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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplesTest {
  private final Random random = new Random(7);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "max(0.9 * r, -0.1 * r)",
        "r * (0.9 - (r < 0))",
        "if(r > 0, 0.9 * r, -0.1 * r)",
        "0.5 * abs(r) + 0.4 * r",
        "0.9 * (u - a) * (u > a) + 0.1 * (a - u) * (u <= a)"
      })
  void quantileLossFindsTheOrderStatisticHoweverItIsWritten(String loss) {
    double[] u = Case.normals(random, 5005);
    Outcome outcome =
        Case.optimum(
            "variables: {a: 0}\nlet: {r: u - a}\nminimize: E[" + loss + "]", Map.of("u", u));
    double quantile = Arrays.stream(u).sorted().toArray()[4504];
    double least =
        Arrays.stream(u)
            .map(value -> Math.max(0.9 * (value - quantile), 0.1 * (quantile - value)))
            .average()
            .orElseThrow();
    assertThat(outcome.objective()).isBetween(least - 1e-14, least * (1 + 1e-6));
  }

  @Test
  void aLimitOnCvarBindsAtItsClosedForm() {
    double[] loss = Case.normals(random, 1000);
    double cvar = Arrays.stream(loss).sorted().skip(950).average().orElseThrow();
    String yaml =
        "variables: {size: 0.1, t: 0}\nmaximize: size\nsubject_to: {risk: 't + E[max(size * loss - t, 0)] / 0.05 <= 3'}";
    assertThat(Case.optimum(yaml, Map.of("loss", loss)).objective())
        .isCloseTo(3 / cvar, within(2e-6));
  }

  @Test
  void hubersLossIsAcceptedThoughItHoldsATest() {
    String yaml =
        "variables: {a: 0}\nlet: {r: u - a}\nminimize: E[if(abs(r) < 1, r^2 / 2, abs(r) - 0.5)]";
    assertThat(Case.optimum(yaml, Map.of("u", new double[] {1, 1.2, 1.4, 50})).variables()[0])
        .isCloseTo(4.6 / 3, within(1e-6));
  }

  @Test
  void aConditionAndAFeatureTooRareForSmallSamplesAreStillFitted() {
    double[] y = Case.normals(random, 60_000);
    double[] rare = new double[y.length];
    rare[17] = 1;
    rare[40_000] = 1;
    double special = (y[17] + y[40_000]) / 2;
    double usual = (Arrays.stream(y).sum() - 2 * special) / (y.length - 2);
    Map<String, double[]> rows = Map.of("y", y, "rare", rare);
    assertThat(
            Case.optimum("variables: {a: 0, b: 0}\nminimize: E[(y - a - b * rare)^2]", rows)
                .variables())
        .containsExactly(new double[] {usual, special - usual}, within(1e-3));
    assertThat(
            Case.optimum(
                    "variables: {a: 9}\nminimize: E[(y - a)^2]\nsubject_to: {c: 'E[y - a | rare == 1] == 0'}",
                    rows)
                .variables()[0])
        .isCloseTo(special, within(1e-8));
  }

  @Test
  void samplesThatAreSeparableOrUnboundedDoNotMislead() {
    double[] u = Vectors.of(40_000, r -> r % 2 == 0 ? 1 : -1);
    double[] y = Vectors.of(u.length, r -> r < 2 ? -u[r] : u[r]);
    Map<String, double[]> rows = Map.of("u", u, "y", y);
    assertThat(
            Case.optimum("variables: {w: 0}\nminimize: E[softplus(-y * w * u)]", rows)
                .variables()[0])
        .isCloseTo(Math.log(19_999), within(1e-3));
    assertThat(
            Case.optimum("variables: {w: 0}\nminimize: E[(y != u) * w^2] * 20000 - w", rows)
                .variables()[0])
        .isCloseTo(0.5, within(1e-5));
  }

  @Test
  void aCategoryThatSeparatesItsRowsEndsAtTheInfimum() {
    double[] flag = Vectors.of(3000, r -> r < 30 ? 1 : 0);
    double[] y = Vectors.of(3000, r -> r >= 30 && r % 3 == 0 ? 1 : 0);
    Outcome outcome =
        Case.optimum(
            "variables: {a: 0, b: 0}\nminimize: E[softplus(a + b * flag) - y * (a + b * flag)]",
            Map.of("flag", flag, "y", y));
    assertThat(outcome.objective())
        .isCloseTo(0.99 * (Math.log(3) - 2 * Math.log(2) / 3), within(1e-8));
  }

  @Test
  void endlessSamplesMeetAConstraintOnAnExpectationWithinItsInterval() {
    Outcome outcome =
        Case.optimum(
            """
            random: {z: {distribution: exponential, rate: 2}}
            variables: {a: 0.1}
            maximize: a
            subject_to: {risk: 'E[(a * z)^2] <= 2'}
            solver: {tolerance: 0.01}
            """);
    assertThat(Math.abs(Math.pow(outcome.variables()[0], 2) / 2 - 2))
        .isLessThan(outcome.certificate().violationMargin());
    assertThat(outcome.certificate().violationMargin())
        .isLessThan(5 * 0.01 * 2 * Math.sqrt(5) * 1.5);
  }

  @Test
  void endlessSamplesFindAnOptimumAtAnAtom() {
    String yaml =
        "random: {d: {distribution: poisson, mean: 4}}\nvariables: {q: 1}\nmaximize: E[10 * min(q, d)] - 3 * q\nsolver: {tolerance: 0.005}";
    // P(d <= 4) = 0.629 and P(d <= 5) = 0.785 lie on either side of 0.7.
    assertThat(Case.optimum(yaml).variables()[0]).isCloseTo(5, within(0.02));
  }

  @ParameterizedTest
  @CsvSource({
    "minimize: E[a * (z + 1)], UNBOUNDED",
    "'minimize: a\nsubject_to: {c: \"E[(a - z)^2] <= 0.5\"}', INFEASIBLE"
  })
  void endlessSamplesGetTheirVerdict(String rest, Status status) {
    assertThat(
            Case.solve(
                    "random: {z: {distribution: normal}}\nvariables: {a: 1}\nsolver: {tolerance: 0.01}\n"
                        + rest)
                .status())
        .isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 25_000, 45_000})
  void aBudgetOfCallsEndsWithTheTrueFiguresOfTheReportedPoint(int calls) {
    double[] u = Case.normals(random, 20_000);
    Outcome outcome =
        Case.solve(
            "variables: {a: 9}\nminimize: E[(a - u)^4]\nsolver: {max_calls: " + calls + "}",
            Map.of("u", u));
    double a = outcome.variables()[0];
    assertThat(outcome.status()).isEqualTo(Status.LIMIT);
    assertThat(outcome.work().oracleCalls())
        .isLessThanOrEqualTo(calls < u.length ? calls + u.length : calls);
    assertThat(outcome.certificate().samples()).isEqualTo(u.length);
    assertThat(outcome.objective())
        .isCloseTo(
            Arrays.stream(u).map(value -> Math.pow(a - value, 4)).average().orElseThrow(),
            withinPercentage(1e-9));
  }

  @Test
  void aBudgetOfSecondsEndsASolveThatWouldNot() {
    Outcome outcome =
        Case.solve(
            "random: {z: {distribution: normal}}\nvariables: {a: 9}\nminimize: E[(a - z)^2]\nsolver: {tolerance: 1e-9, max_seconds: 0.3}");
    assertThat(outcome.status()).isEqualTo(Status.LIMIT);
    assertThat(outcome.message()).contains("max_seconds");
  }

  @Test
  void aChanceConstraintIsSolvedFromValues() {
    Outcome outcome =
        Case.solve(
            """
            random: {z: {distribution: normal, mean: 10, sd: 2}}
            variables: {stock: 8}
            minimize: stock
            subject_to: {service: 'E[z > stock] <= 0.1'}
            solver: {oracle: value, tolerance: 0.005}
            """);
    assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome.variables()[0]).isCloseTo(10 + 2 * 1.28155, within(0.05));
  }
}
