package dev.tiller.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.solve.Case;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpansionTest {
  private static final int ROWS = 700;
  private static final double STEP = 1e-7;

  private final Random random = new Random(5);

  private static String[] levels(Random random, int count) {
    return IntStream.range(0, ROWS)
        .mapToObj(r -> "k" + (10 + (r < count ? r : random.nextInt(count))))
        .toArray(String[]::new);
  }

  /** The Hessian of a weighted sum of the results. */
  private static double[][] measure(Case problem, double[] x, double[] weights) {
    List<double[]> points = new ArrayList<>(List.of(x));
    IntStream.range(0, x.length)
        .forEach(j -> points.add(Vectors.plus(x, STEP, Vectors.unit(x.length, j))));
    Oracles oracles = problem.oracles();
    List<Reading> readings = oracles.all().readNear(x, points, Sample.WHOLE);
    assertThat(oracles.rounds().calls())
        .as("the calls of an expansion")
        .isLessThan((long) ROWS * x.length / 3);
    double[] here = readings.get(0).slope(weights).gradient();
    return Matrices.of(
        x.length,
        j ->
            Vectors.times(
                1 / STEP, Vectors.minus(readings.get(j + 1).slope(weights).gradient(), here)));
  }

  @Test
  void aLogisticHessianOverDenseAndSparseColumnsIsItsClosedForm() {
    int dense = 23;
    double[][] v = Matrices.of(ROWS, r -> Case.normals(random, dense));
    String[] first = levels(random, 5);
    String[] second = levels(random, 4);
    double[] u = Case.normals(random, ROWS);
    int size = dense + 4 + 1 + 3 + 1;
    double[] x = Vectors.times(0.3, Case.normals(random, size));
    double[][] expected = new double[size][size];
    for (int r = 0; r < ROWS; r++) {
      double[] row = Arrays.copyOf(v[r], size);
      for (int k = 1; k < 5; k++) {
        row[dense + k - 1] = first[r].equals("k1" + k) ? 1 : 0;
        row[dense + 4 + k] = second[r].equals("k1" + k) ? 1 : 0;
      }
      row[dense + 4] = u[r];
      row[size - 1] = 1;
      double p = 1 / (1 + Math.exp(-Vectors.dot(row, x)));
      Matrices.addOuter(expected, p * (1 - p) / ROWS, row, row);
    }
    String yaml =
        """
        data: {vectors: {x: [v, onehot(first), u, onehot(second)]}}
        variables: {w: {like: x}, b: 0}
        minimize: E[softplus(dot(w, x) + b) - u * b]
        """;
    try (Case problem = new Case(yaml, Map.of("v", v, "first", first, "second", second, "u", u))) {
      double[][] found = measure(problem, x, new double[] {1});
      for (int j = 0; j < size; j++) {
        assertThat(found[j]).containsExactly(expected[j], within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"40, 40", "61, 18", "3, 90"})
  void severalProjectionsAndSumsMatchSecondDifferencesOfPlainJava(int left, int right) {
    double[][] p = Matrices.of(ROWS, r -> Case.normals(random, left));
    double[][] q = Matrices.of(ROWS, r -> Case.normals(random, right));
    String yaml =
        """
        variables: {v: {like: p}, w: {like: q}, a: 0}
        let: {s: 'dot(v, p)', t: 'dot(w^2, q)'}
        minimize: log(E[exp(s * t * a)]) * a
        subject_to: {c: 'E[sigmoid(s + a^2)]^2 <= 1'}
        """;
    ToDoubleFunction<double[]> lagrangian =
        x -> {
          double[] v = Arrays.copyOf(x, left);
          double[] w = Arrays.copyOfRange(x, left, left + right);
          double a = x[left + right];
          double first = 0;
          double second = 0;
          for (int r = 0; r < ROWS; r++) {
            double s = Vectors.dot(v, p[r]);
            first += Math.exp(s * Vectors.dot(Vectors.times(w, w), q[r]) * a) / ROWS;
            second += 1 / (1 + Math.exp(-s - a * a)) / ROWS;
          }
          return Math.log(first) * a + 3 * second * second;
        };
    double[] x = Vectors.times(0.15, Case.normals(random, left + right + 1));
    x[left + right] = 0.7;
    try (Case problem = new Case(yaml, Map.of("p", p, "q", q))) {
      double[][] hessian = measure(problem, x, new double[] {1, 3});
      for (int trial = 0; trial < 5; trial++) {
        double[] d = Case.normals(random, x.length);
        double h = 2e-5;
        double bend =
            (lagrangian.applyAsDouble(Vectors.plus(x, h, d))
                    - 2 * lagrangian.applyAsDouble(x)
                    + lagrangian.applyAsDouble(Vectors.plus(x, -h, d)))
                / (h * h);
        assertThat(Vectors.dot(d, Vectors.times(hessian, d)))
            .isCloseTo(bend, within(1e-4 * (1 + Math.abs(bend))));
      }
    }
  }

  @Test
  void aProjectionAtTheEdgeOfItsDomainIsReadAtThePointsThemselves() {
    double[][] v = Matrices.of(ROWS, r -> Vectors.of(60, j -> -1 - random.nextDouble()));
    String yaml =
        "variables: {w: {like: v, lower: 0}}\nminimize: E[softplus(dot(w, v)) + sqrt(-dot(w, v) + 1e-12)]";
    double[] x = new double[60];
    List<double[]> points =
        IntStream.range(0, 60).mapToObj(j -> Vectors.plus(x, STEP, Vectors.unit(60, j))).toList();
    try (Case problem = new Case(yaml, Map.of("v", v))) {
      Oracle oracle = problem.oracles().all();
      assertThat(oracle.gradientsNear(60)).isLessThan(60);
      double expected =
          Arrays.stream(v)
                  .mapToDouble(
                      row -> Math.log1p(Math.exp(STEP * row[7])) + Math.sqrt(1e-12 - STEP * row[7]))
                  .sum()
              / ROWS;
      assertThat(oracle.readNear(x, points, Sample.WHOLE).get(7).values()[0])
          .isCloseTo(expected, within(1e-12));
    }
  }
}
