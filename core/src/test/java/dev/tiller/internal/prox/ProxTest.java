package dev.tiller.internal.prox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.solve.Case;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxTest {
  /** Often has more constraints than variables, repeated and zero rows, and bounds that bind. */
  private static Subproblem problem(Random random, int size) {
    int count = random.nextInt(9);
    double[][] jacobian = new double[count][];
    boolean[] equalities = new boolean[count];
    for (int i = 0; i < count; i++) {
      int kind = random.nextInt(6);
      jacobian[i] =
          kind == 0
              ? new double[size]
              : kind == 1 && i > 0
                  ? Vectors.times(-2, jacobian[i - 1])
                  : Case.normals(random, size);
      equalities[i] = random.nextBoolean();
    }
    double[] limits = {0, 0.1, 1, Double.POSITIVE_INFINITY};
    return new Subproblem(
        Case.normals(random, size),
        Vectors.times(random.nextInt(3) * 0.5, Case.normals(random, count)),
        jacobian,
        equalities,
        Vectors.of(size, j -> -limits[random.nextInt(4)]),
        Vectors.of(size, j -> limits[random.nextInt(4)]));
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void theStepMeetsItsOptimalityConditions(boolean diagonal, boolean euclidean) {
    for (int seed = 0; seed < 3000; seed++) {
      Random random = new Random(seed);
      int size = 1 + random.nextInt(8);
      Subproblem problem = problem(random, size);
      double[] inverse = Vectors.of(size, j -> Math.exp(random.nextGaussian()));
      double[][] matrix =
          Matrices.of(size, j -> Vectors.times(1 / inverse[j], Vectors.unit(size, j)));
      for (int k = 0; k < 3 && !diagonal; k++) {
        double[] direction = Case.normals(random, size);
        Matrices.addOuter(matrix, 3, direction, direction);
      }
      double rho = Math.exp(2 * random.nextGaussian());
      Penalty penalty =
          euclidean
              ? EuclideanPenalty.plain(rho, problem.values().length)
              : new AbsolutePenalty(rho);
      Step step =
          (diagonal ? new DiagonalMetric(inverse) : new DenseMetric(matrix)).prox(problem, penalty);

      double[] move = step.move();
      double[] multipliers = step.multipliers();
      double slack = 1e-7 * (1 + rho);
      double[] pull =
          Vectors.plus(problem.lagrangianGradient(multipliers), 1, Vectors.times(matrix, move));
      assertThat(Vectors.clip(Vectors.minus(move, pull), problem.low(), problem.high()))
          .as("seed %d", seed)
          .containsExactly(move, within(slack));
      // λ is a subgradient of h at c + Jd: it lies in the dual set, and attains h there.
      assertThat(euclidean ? Vectors.norm(multipliers) : Vectors.largest(multipliers))
          .as("seed %d", seed)
          .isLessThanOrEqualTo(rho + slack);
      assertThat(Subproblem.violation(multipliers, problem.equalities()))
          .containsExactly(multipliers);
      assertThat(Vectors.dot(multipliers, problem.linearised(move)))
          .as("seed %d", seed)
          .isCloseTo(penalty.of(problem.violationAfter(move)), within(slack));
    }
  }

  @Test
  void phiAndThetaMatchASearchOverTheUnitDisc() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Subproblem problem = problem(random, 2);
      Penalty penalty = EuclideanPenalty.plain(1.5, problem.values().length);
      double before = Vectors.norm(problem.violation());
      double phi = 0;
      double theta = 0;
      for (int ring = 1; ring <= 100; ring++) {
        for (int ray = 0; ray < 600; ray++) {
          double[] point = {
            ring / 100.0 * Math.cos(ray * Math.PI / 300),
            ring / 100.0 * Math.sin(ray * Math.PI / 300)
          };
          double[] move = Vectors.clip(point, problem.low(), problem.high());
          phi = Math.max(phi, problem.decrease(move, penalty));
          theta = Math.max(theta, before - Vectors.norm(problem.violationAfter(move)));
        }
      }
      assertThat(Criticality.phi(problem, 1.5))
          .as("seed %d", seed)
          .isBetween(phi - 1e-8, phi + 0.04);
      assertThat(Criticality.theta(problem))
          .as("seed %d", seed)
          .isBetween(theta - 1e-8, theta + 0.03);
    }
  }
}
