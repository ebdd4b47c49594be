package dev.tiller.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.solve.Case;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivativesTest {
  /** A width of 130 takes the kernel's path of one row at a time, and 5 its tiles. */
  @ParameterizedTest
  @CsvSource({"5, 70, 4, 250", "130, 9, 3, 60"})
  void randomFormulasMatchPlainJavaAndItsFiniteDifferences(
      int width, int rows, int depth, int count) {
    for (int seed = 0; seed < count; seed++) {
      Random random = new Random(seed);
      double[] u = Case.normals(random, rows);
      double[][] v = Matrices.of(rows, r -> Case.normals(random, width));
      RandomFormula body = RandomFormula.of(random, width, false, depth);
      ToDoubleFunction<double[]> expected =
          x ->
              Math.atan(
                      IntStream.range(0, rows)
                              .mapToDouble(r -> body.value().at(x, u[r], v[r], 0) + u[r])
                              .sum()
                          / rows
                          / 10)
                  * x[0];
      String yaml =
          "constants: {M: [[1, 2], [3, -1]]}\nvariables: {a: 0, w: {like: v}}\nminimize: 'atan(E["
              + body.text()
              + " + u] / 10) * a'";
      double[] x = Case.normals(random, 1 + width);
      double[] direction = Case.normals(random, 1 + width);
      double step = 1e-6;
      double slope =
          (expected.applyAsDouble(Vectors.plus(x, step, direction))
                  - expected.applyAsDouble(Vectors.plus(x, -step, direction)))
              / (2 * step);
      try (Case problem = new Case(yaml, Map.of("u", u, "v", v))) {
        for (Depth kind : List.of(Depth.GRADIENTS, Depth.GROUPED_GRADIENTS, Depth.DIAGONALS)) {
          Reading reading =
              problem.oracles().all().read(List.of(direction, x), Sample.WHOLE, kind).get(1);
          assertThat(reading.values()[0])
              .as(yaml)
              .isCloseTo(expected.applyAsDouble(x), within(1e-11));
          assertThat(Vectors.dot(reading.slope(new double[] {1}).gradient(), direction))
              .as(yaml)
              .isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope))));
        }
      }
    }
  }

  @Test
  void anInterceptFarFromItsOptimumHasTheSpreadOfItsRows() {
    double[] y = Case.normals(new Random(4), 20_000);
    try (Case problem = new Case("variables: {b: 0}\nminimize: E[(b - y)^2 / 2]", Map.of("y", y))) {
      for (double b : new double[] {0, 3}) {
        Reading found =
            problem.oracles().all().read(new double[] {b}, Sample.WHOLE, Depth.DIAGONALS);
        assertThat(found.spread(new double[] {1}).orElseThrow()[0])
            .isCloseTo(Math.sqrt(1 + b * b), within(0.1));
      }
    }
  }

  @Test
  void theDiagonalsOfASparseLeastSquaresFitAreTheirClosedForms() {
    Random random = new Random(3);
    int rows = 900;
    String[] kind =
        IntStream.range(0, rows).mapToObj(r -> "k" + random.nextInt(4)).toArray(String[]::new);
    double[] y = Case.normals(random, rows);
    String yaml =
        "data: {vectors: {x: onehot(kind)}}\nvariables: {w: {like: x}}\nminimize: E[(dot(w, x) - y)^2] + 0.5 * sum(w^2)";
    double[] w = {0.3, -1, 2};
    try (Case problem = new Case(yaml, Map.of("kind", kind, "y", y))) {
      Reading found = problem.oracles().all().read(w, Sample.WHOLE, Depth.DIAGONALS);
      double[] curvature = found.curvature(new double[] {1}, Vectors.filled(3, 1)).orElseThrow();
      double[] spread = found.spread(new double[] {1}).orElseThrow();
      for (int j = 0; j < 3; j++) {
        String level = "k" + (j + 1);
        double weight = w[j];
        double[] slopes =
            IntStream.range(0, rows)
                .filter(r -> kind[r].equals(level))
                .mapToDouble(r -> 2 * (weight - y[r]))
                .toArray();
        assertThat(curvature[j]).isCloseTo(2.0 * slopes.length / rows + 1, within(1e-6));
        assertThat(spread[j])
            .isCloseTo(Math.sqrt(Vectors.dot(slopes, slopes) / rows), within(1e-9));
      }
    }
  }
}
