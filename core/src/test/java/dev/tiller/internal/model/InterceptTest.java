package dev.tiller.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.internal.solve.Case;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterceptTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          's: 1, w: {like: x}, b: 0'         | 'E[(dot(w, x) + b - y)^2] / s^2 + log(s)'  | 3
          's: 1, w: {like: x}, b: 0'         | 'E[(y - b - dot(w, x))^2] / s^2 + log(s)'  | 3
          's: 1, w: {like: x}, b: {size: 2}' | 'E[(dot(w, x) + b[1] - y)^2] + s^2'        | 4
          'w: {like: x}, s: 1'               | 'E[(s * dot(w, x) - y)^2]'                 | 2
          'w: {like: x}'                     | 'E[(dot(w, x) - y)^2]'                     | -1
          """)
  void isTheNumberAddedToAProductWhereverItIsDeclared(String variables, String goal, int index) {
    Map<String, Object> rows = Map.of("x", new double[][] {{1, 2}, {3, 5}}, "y", new double[2]);
    try (Case problem = new Case("variables: {" + variables + "}\nminimize: " + goal, rows)) {
      assertThat(Intercept.of(problem.model)).isEqualTo(index);
    }
  }
}
