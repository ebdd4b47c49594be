package dev.tiller.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.api.Status;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.solve.Case;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InvarianceTest {
  private static final int PROBLEMS = Integer.getInteger("problems", 40);

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e3, 1e6})
  void plantedSolutionsAreFoundFromNearAndFar(double distance) {
    for (int seed = 0; seed < PROBLEMS; seed++) {
      new Planted(seed, distance).assertSolved();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1e-6, 1e6, 1e12})
  void unitsChangeNeitherTheStatusNorTheSolution(double unit) {
    for (int seed = 0; seed < PROBLEMS; seed++) {
      Planted objective = new Planted(seed, 2);
      objective.objectiveUnit = unit;
      objective.assertSolved();
      Planted constraint = new Planted(seed, 2);
      constraint.scaleConstraint(constraint.constraints.size() - 1, unit);
      constraint.assertSolved();
      Planted variable = new Planted(seed, 2);
      variable.variableUnits[1] = unit;
      variable.assertSolved();
    }
  }

  @Test
  void repeatingAConstraintChangesNothing() {
    for (int seed = 0; seed < PROBLEMS; seed++) {
      Planted problem = new Planted(seed, 2);
      problem.constraints.addAll(List.copyOf(problem.constraints));
      problem.scaleConstraint(0, 3);
      problem.assertSolved();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e6})
  void problemsMadeInfeasibleAreReportedSo(double unit) {
    for (int seed = 0; seed < PROBLEMS / 2; seed++) {
      Planted problem = new Planted(seed, 2);
      // A small ball around the solution, and a plane that misses it.
      problem.constraints.add(
          "sum((x - %s)^2) - 0.25 <= 0".formatted(Arrays.toString(problem.solution)));
      problem.constraints.add("x[0] - %s == 0".formatted(problem.solution[0] + 1));
      problem.scaleConstraint(problem.constraints.size() - 1, unit);
      assertThat(Case.solve(problem.yaml()).status())
          .as(problem.yaml())
          .isEqualTo(Status.INFEASIBLE);
    }
  }

  @Test
  void theOrderOfRowsAndTheUnitsOfAColumnChangeNothing() {
    String yaml =
        """
        variables: {slope: 0, level: 0}
        let: {score: slope * u + level}
        minimize: E[softplus(score) - y * score]
        subject_to: {share: 'E[sigmoid(score) | y == 0] <= 0.2'}
        """;
    for (int seed = 0; seed < 5; seed++) {
      Random random = new Random(seed);
      double[] u = Case.normals(random, 9000);
      double[] y = Vectors.of(u.length, r -> u[r] + random.nextGaussian() > 0 ? 1 : 0);
      int[] sorted =
          IntStream.range(0, u.length)
              .boxed()
              .sorted(Comparator.comparingDouble(r -> y[r]))
              .mapToInt(r -> r)
              .toArray();
      double[] expected = Case.optimum(yaml, Map.of("u", u, "y", y)).variables();
      for (double unit : new double[] {1e-12, 1, 1e12}) {
        double[] found =
            Case.optimum(
                    yaml,
                    Map.of(
                        "u",
                        Vectors.of(u.length, r -> unit * u[sorted[r]]),
                        "y",
                        Vectors.of(u.length, r -> y[sorted[r]])))
                .variables();
        assertThat(new double[] {found[0] * unit, found[1]})
            .containsExactly(expected, within(2e-5));
      }
    }
  }
}
