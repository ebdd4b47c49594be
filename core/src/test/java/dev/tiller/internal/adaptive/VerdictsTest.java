package dev.tiller.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.api.Status;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.solve.Case;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictsTest {
  private static String problem(String variables, String objective, String constraints) {
    StringBuilder yaml =
        new StringBuilder("variables: {" + variables + "}\nminimize: " + objective + "\n");
    if (constraints != null) {
      List<String> all = List.of(constraints.split("&", -1));
      yaml.append("subject_to:\n");
      IntStream.range(0, all.size())
          .forEach(i -> yaml.append("  c" + i + ": " + all.get(i) + "\n"));
    }
    return yaml.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a: 0; cos(a); ; -1
          a: {lower: 0, upper: 300}; -exp(a); ; -1.9424263952412558e130
          a: 0; -exp(a); a <= 300; -1.9424263952412558e130
          a: 5, b: 1; abs(a - 1) + 0.5 * a + (b / 1e12 - 1)^2 + max(-b, 0); ; 0.5
          w: {size: 301, lower: 0, upper: 1}; -sum(w^2); ; -301
          w: {size: 301, lower: 0}; sum((w - 1)^2); sum(w^2) == 1; 267.30129685420506
          a: 0, b: 0; a^2 - b^2 + b^4; ; -0.25
          a: 0; a^6 - a^4; ; -0.14814814814814814
          a: {lower: -1}; a^3; ; -1
          a: 0, b: 0; (a * b - 1)^2; ; 0
          w: {size: 3, lower: 0, upper: 2}; -w[0] * w[1] * w[2]; ; -8
          a: 1, b: 0; a; a^2 + b^2 == 1; -1
          a: 0, b: 0; a^2 + 2 * b^2; a^2 + b^2 >= 4; 4
          a: 0, b: 0; a^2 + b^2; a * b == 1; 2
          a: 800; exp(a / 2) - a; ; 0.6137056388801094
          a: 40; -exp(-a^2); ; -1
          a: 1e3, b: -1e3; 100 * (b - a^2)^2 + (1 - a)^2; ; 0
          a: 1, b: 1; (a - 1e6)^2 + (b - 2e-6)^2 + (a * b - 2)^2; ; 0
          a: 0; 1e9 + (a - 3)^2; ; 1e9
          a: 0; (a / 1e12 - 3)^2; ; 0
          a: 5, b: 2; a^4 + (b - 1)^6; ; 0
          a: 3, b: -1; (a + 10 * b)^2 + (a - b)^4; ; 0
          a: 1500, b: {start: 90, lower: 0}; b + 1e-5 * (a - b)^2; ; 0
          a: 900, b: -500, c: 70; (a - b)^2 + (c - 1)^4; a + b + c == 3; 0
          a: {start: 2, lower: 2, upper: 2}, b: 0, unused: 7; (a - b)^2 + a; ; 2
          a: 3, b: 1; 5; a + b == 1 & a^2 <= 1; 5
          a: 3, b: 1; (a - 1)^2 + (b - 1)^2; a^2 == 0; 1
          a: 3, b: 1; (a - 1)^2 + (b - 1)^2; a == 0 & a - b == 0 & b == 0 & 1 <= 2; 2
          p: {size: 3, lower: 0}; sum(p * log(p)); sum(p) == 1; -1.0986122886681098
          a: {lower: 0}, b: {lower: 0}; -sqrt(a) - sqrt(b); a + b <= 2; -2
          a: {lower: 0}, b: {lower: 0}; -3 * a - 5 * b; a <= 4 & 2 * b <= 12 & 3 * a + 2 * b <= 18; -36
          a: 0, b: 0; -a; a <= 1e12 & b == a; -1e12
          a: 1, b: 1; a + b; a * b >= 1e-12 & a >= 0 & b >= 0; 2e-6
          a: 4, b: -3; abs(a - 1) + 2 * abs(b + a) + 1; ; 1
          a: 4, b: -3; abs(a) + abs(b); ; 0
          a: 2, b: 2; max(a^2 + b^4, max((2 - a)^2 + (2 - b)^2, 2 * exp(b - a))); ; 1.9522244939
          w: {start: [3, 1]}; norm(w) + 0.5 * w[0] + 1; ; 1
          w: {start: [0.1, 0.2]}; -w[0] - 2 * w[1]; sum(abs(w)) <= 1; -2
          a: 3, b: 1; 8 * abs(a^2 - b) + (1 - a)^2 + 1; ; 1
          """)
  void theOptimumIsFound(String variables, String objective, String constraints, double expected) {
    Outcome outcome = Case.optimum(problem(variables, objective, constraints));
    assertThat(outcome.objective()).isCloseTo(expected, within(1e-10 + 1e-6 * Math.abs(expected)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a: 0; a; ; UNBOUNDED
          a: 0; -a^2; ; UNBOUNDED
          a: 0; a^3; ; UNBOUNDED
          a: 0; -exp(a); ; UNBOUNDED
          a: 1; -log(a); ; UNBOUNDED
          a: {start: 1, lower: 0}; log(a); ; UNBOUNDED
          a: 1, b: 5; (b - 1)^2 - 1e-9 * a; ; UNBOUNDED
          a: 1, b: 1; -b; b == a^2; UNBOUNDED
          a: 1, b: 1; -a * b; a >= b; UNBOUNDED
          a: 1, b: 1; a - abs(b); a >= 0; UNBOUNDED
          a: 0, b: 0; -a; a - b == 1 & a - b == 2; INFEASIBLE
          a: 0, b: 0; -a; b^2 + 1 <= 0; INFEASIBLE
          a: 0; a^2; a == 1 & a == 1.00001; INFEASIBLE
          a: 0; a^2; 1e-12 * a >= 2e-12 & 1e12 * a <= 1e12; INFEASIBLE
          a: 0; a^2; 2 <= 1; INFEASIBLE
          a: 3; a^2; abs(a) + 1 <= 0.5; INFEASIBLE
          a: 3; a^2; exp(a) <= -1; INFEASIBLE
          a: -1; log(a); ; FAILED
          """)
  void aProblemWithNoOptimumGetsItsVerdict(
      String variables, String objective, String constraints, Status status) {
    Outcome outcome = Case.solve(problem(variables, objective, constraints));
    assertThat(outcome.status()).as(outcome.message()).isEqualTo(status);
  }

  @Test
  void aValleyTooNarrowForDoublesIsNotCalledOptimal() {
    Outcome outcome = Case.solve(problem("a: 1e9, b: -1e9", "100 * (b - a^2)^2 + (1 - a)^2", null));
    assertThat(outcome.status() == Status.OPTIMAL)
        .as(outcome.message())
        .isEqualTo(outcome.objective() < 1e-9);
  }

  @Test
  void aMaximumWhoseWayDownEndsWithoutADerivativeIsNotCalledOptimal() {
    assertThat(Case.solve(problem("a: {lower: -1, upper: 1}", "sqrt(1 - a^2)", null)).objective())
        .isLessThan(1e-3);
  }

  @Test
  void anInfimumThatIsNeverReachedIsNotCalledUnbounded() {
    Outcome outcome = Case.solve(problem("a: {start: 1, lower: 0.5}", "1 / a", null));
    assertThat(outcome.status()).isNotEqualTo(Status.UNBOUNDED);
    assertThat(outcome.objective()).isLessThan(1e-9);
  }

  @Test
  void anInfeasibleProblemReportsItsLeastViolatingPointAndTheConflict() {
    Outcome outcome =
        Case.solve(
            problem("a: 0, b: {lower: 1}", "a + b", "a == 1 & 2 * a == 7 & b <= 0 & a <= 50"));
    assertThat(outcome.variables()).containsExactly(new double[] {3, 1}, within(1e-6));
    assertThat(outcome.message())
        .contains("'c0'", "'c1'", "'c2'", "bounds of b")
        .doesNotContain("'c3'");
  }

  @Test
  void shadowPricesAreTheSlopeOfTheOptimumInTheRightSide() {
    String rest = "subject_to: {floor: a >= 3, cap: b <= -1, slack: a <= 9}";
    assertThat(
            Case.optimum("variables: {a: 0, b: 0}\nminimize: a^2 + b^2\n" + rest)
                .constraints()
                .shadowPrices())
        .containsExactly(new double[] {6, -2, 0}, within(1e-6));
    Outcome maximum = Case.optimum("variables: {a: 0, b: 0}\nmaximize: -a^2 - b^2\n" + rest);
    assertThat(maximum.constraints().shadowPrices())
        .containsExactly(new double[] {-6, 2, 0}, within(1e-6));
    assertThat(maximum.constraints().values())
        .containsExactly(new double[] {0, 0, -6}, within(1e-8));
  }

  @Test
  void aFaultAtTheStartNamesTheFormulaAndTheRow() {
    double[] u = Vectors.filled(5000, 1);
    u[4321] = -1;
    Outcome outcome =
        Case.solve(
            "variables: {a: 1}\nminimize: a^2\nsubject_to: {odd: 'E[log(u) * a] <= 1'}",
            Map.of("u", u));
    assertThat(outcome.status()).isEqualTo(Status.FAILED);
    assertThat(outcome.message()).contains("'odd'", "p.yaml:3", "row 4322 of");
  }
}
