package dev.tiller.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.solve.Case;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulasTest {
  private static final Map<String, Object> ROWS =
      Map.of(
          "u", new double[] {1, 2, 3, -6},
          "share", new double[] {1, 1, 2, 0},
          "kind", new String[] {"p", "q", "p", "q"},
          "v", new double[][] {{1, 0}, {0, 1}, {1, 1}, {2, 2}});

  private static Reading read(String head, String formula, double a) {
    try (Case problem = new Case(head + "variables: {a: 0}\nminimize: '" + formula + "'", ROWS)) {
      return problem.oracles().all().read(new double[] {a}, Sample.WHOLE, Depth.GRADIENTS);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          -a^2 + 2^-1 + 2^3^2;                3;    503.5;   -6
          (1 < 2) + (not 0 and 3 != 3 or 1);  0;    2;       0
          log(1 + exp(a));                    900;  900;     1
          log1p(exp(a));                      900;  900;     1
          log(sigmoid(a));                    -900; -900;    1
          log(1 - 1 / (1 + exp(-a)));         900;  -900;    -1
          exp(a) / (1 + exp(a));              900;  1;       0
          log(exp(a) / sum(exp([a, 2 * a]))); 900;  -900;    -1
          log(normcdf(a));                    -40;  -804.6084420137538; 40.02496884720726
          E[(u > 0) * log(max(u, 0))] + a;    0;    0.44793986730701374; 1
          E[if(u > 0, a * sqrt(u)^2, a)];     2;    3.5;     1.75
          E[log(a * u) | u > 0];              1;    0.5972531564093516; 1
          E[a * u | kind == "p"];             2;    4;       2
          E[a * u | "p" != kind];             2;    -4;      -2
          Var[a * u];                         2;    50;      50
          Var[a * u + 1e9 | u > 0];           3;    6;       4
          sum(E[a * v]);                      3;    6;       2
          norm([a, 0]) + pi;                  0;    3.141592653589793; 0
          """)
  void aFormulaHasItsKnownValueAndSlope(String formula, double a, double value, double slope) {
    Reading reading = read("", formula, a);
    assertThat(reading.values()[0]).isCloseTo(value, within(1e-11));
    assertThat(reading.slope(new double[] {1}).gradient()[0]).isCloseTo(slope, within(1e-11));
  }

  @Test
  void weightsMakeEveryExpectationAWeightedMeanAndHideRowsOfWeightZero() {
    assertThat(read("data: {weight: share}\n", "E[a * sqrt(u)^2]", 4).values()[0])
        .isCloseTo(9, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '~',
      textBlock =
          """
          minimize: a * u;                                  p.yaml:2:15: 'u' differs from sample to sample
          minimize: E[(u - E[u]) * a];                      one expectation cannot stand inside another
          minimize: E[a * v];                               must be one number
          minimize: E[dot(v, [a, a, a])];                   not 2 and 3
          minimize: E[sum(v + [a, a, a])];                  sizes do not match: 2 and 3
          minimize: E[v[2]];                                components 0 to 1
          minimize: a[0];                                   not a vector
          minimize: a + "p";                                text can only be compared
          minimize: E[a * u | a > 0];                       one test of the sample
          let: {b: c, c: b + 1}\\nminimize: a;              b -> c -> b
          minimize: a\\nsubject_to: {c: a + 1};             compares two sides
          minimize: a\\nsubject_to: {c: a < 1};             write '<='
          minimize: E[u > a];                               jumps with the variables
          minimize: a^2 + E[5 * (u > a) + a * u];           jumps with the variables
          minimize: E[if(u > a, a, 3 * a)];                 jumps with the variables
          minimize: a^2\\nsubject_to: {c: 'E[u > a] <= 0.1'};  the constraint 'c' jumps
          minimize: E[a * u | u > 100];                     no sample
          """)
  void aFaultyFormulaGetsAnErrorThatNamesTheCause(String rest, String message) {
    assertThatThrownBy(() -> Case.solve("variables: {a: 0}\n" + rest.replace("\\n", "\n"), ROWS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void crossedBoundsAndListsOfTheWrongLengthAreErrors() {
    assertThatThrownBy(
            () ->
                Case.solve("variables: {w: {size: 2, lower: [0, 3], upper: 2}}\nminimize: sum(w)"))
        .hasMessageContaining("bounds of w[1] are crossed");
    assertThatThrownBy(
            () -> Case.solve("variables: {w: {like: v, start: [1, 2, 3]}}\nminimize: sum(w)", ROWS))
        .hasMessageContaining("'start' has 3 numbers");
  }

  @Test
  void aFormulaOfTwentyThousandTermsIsSolved() {
    String terms =
        IntStream.range(0, 20_000)
            .mapToObj(k -> "(a - u - " + k + ")^2")
            .collect(Collectors.joining(" + "));
    assertThat(Case.optimum("variables: {a: 0}\nminimize: E[" + terms + "]", ROWS).variables()[0])
        .isCloseTo(9999.5, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          normal, mean: 2, sd: 3;             2;      9
          lognormal, meanlog: 0, sdlog: 0.5;  1.1331; 0.3647
          uniform, low: 1, high: 7;           4;      3
          exponential, rate: 4;               0.25;   0.0625
          poisson, mean: 3;                   3;      3
          poisson, mean: 300;                 300;    300
          bernoulli, p: 0.2;                  0.2;    0.16
          gamma, shape: 0.5, rate: 2;         0.25;   0.125
          """)
  void drawsHaveTheirMomentsAndAreIndependent(String law, double mean, double variance) {
    String yaml =
        "random: {z: {distribution: "
            + law
            + ", size: 2}}\nvariables: {a: 0}\nminimize: E[z[1]]\n"
            + "subject_to: {one: 'Var[z[0]] == 0', sum: 'Var[sum(z)] == 0'}";
    try (Case problem = new Case(yaml, Map.of())) {
      double[] found =
          problem
              .oracles()
              .all()
              .read(new double[1], new Sample.Range(0, 200_000), Depth.VALUES)
              .values();
      assertThat(found[0]).isCloseTo(mean, within(4 * Math.sqrt(variance / 200_000)));
      assertThat(found[1]).isCloseTo(variance, withinPercentage(4));
      assertThat(found[2]).isCloseTo(2 * variance, withinPercentage(4));
    }
  }
}
