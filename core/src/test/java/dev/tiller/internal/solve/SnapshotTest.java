package dev.tiller.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Start;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SnapshotTest {
  private static final String FIT =
      "variables: {a: 3, b: 1}\nminimize: E[%s] + b^2\nsubject_to: {c: a^2 + b^2 == 2}\n";

  static Stream<String> problems() {
    return Stream.of(
        FIT.formatted("exp(a * u / 3)"),
        FIT.formatted("abs(a - u)"),
        FIT.formatted("exp(a * u / 3)") + "solver: {oracle: value}",
        FIT.formatted("(a > u) + (a - u)^2") + "solver: {oracle: value}",
        FIT.formatted("(a - u)^2") + "solver: {method: paper, max_calls: 30000}",
        FIT.formatted("(a - u)^2") + "solver: {method: paper, oracle: value, max_calls: 90000}",
        "variables: {a: 0, b: 0}\nminimize: E[(a * b - 1 - u)^2]\nsubject_to: {c: a^2 == 4}",
        "data: {vectors: {x: onehot(kind)}}\nvariables: {w: {like: x, start: 2}, b: 0}\nminimize: E[softplus(u * (dot(w, x) + b))] + 1e-3 * sum(w^2)",
        "random: {z: {distribution: normal}}\nvariables: {a: 3}\nminimize: E[abs(a - z)]\nsolver: {tolerance: 0.02}");
  }

  @ParameterizedTest
  @MethodSource("problems")
  void aRunResumedFromAnySnapshotEndsWithTheSameBits(String yaml) {
    Map<String, double[]> rows =
        yaml.startsWith("random")
            ? Map.of()
            : Map.of(
                "u", Case.normals(new Random(1), 6000), "kind", Vectors.of(6000, r -> r % 400));
    try (Case problem = new Case(yaml, rows)) {
      problem.keepSnapshots = true;
      Outcome whole = problem.solve(new Start.Fresh());
      problem.keepSnapshots = false;
      assertThat(problem.offered).hasSizeGreaterThan(4);
      for (int k = 0; k < problem.offered.size(); k += 1 + problem.offered.size() / 12) {
        assertThat(problem.solve(new Start.Resumed(problem.offered.get(k))))
            .as("from snapshot %d", k)
            .usingRecursiveComparison()
            .withEqualsForType(Double::equals, Double.class)
            .isEqualTo(whole);
      }
    }
  }
}
