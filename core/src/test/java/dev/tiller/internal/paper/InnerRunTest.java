package dev.tiller.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.prox.AbsolutePenalty;
import dev.tiller.internal.prox.EuclideanPenalty;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.solve.Case;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InnerRunTest {
  private static Penalty penalty(boolean euclidean, double rho) {
    return euclidean ? EuclideanPenalty.plain(rho, 2) : new AbsolutePenalty(rho);
  }

  /** Steps that fall from 1.5/L, and batches that grow. */
  private record Varying(double length, double lipschitz, double smoothing) implements Schedule {
    @Override
    public double stepSize(long iteration) {
      return 1.5 / lipschitz / Math.pow((double) iteration, 0.25);
    }

    @Override
    public double batch(long iteration) {
      return 10 + 2.0 * iteration;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void lemmasA1AndA2Hold(boolean euclidean) {
    Random random = new Random(1);
    Bowl bowl = new Bowl(random);
    for (int trial = 0; trial < 2000; trial++) {
      Penalty penalty = penalty(euclidean, Math.exp(random.nextGaussian()));
      double stepSize = Math.exp(random.nextGaussian() - 1);
      double[] x = Case.normals(random, 3);
      double[] g = Case.normals(random, 3);
      double[] other = Case.normals(random, 3);
      double[] p = bowl.generalisedGradient(x, g, stepSize, penalty);
      double change =
          penalty.of(Bowl.constraints(Vectors.plus(x, -stepSize, p)))
              - penalty.of(Bowl.constraints(x));
      assertThat(Vectors.dot(g, p))
          .isGreaterThanOrEqualTo(
              (1 - stepSize * penalty.lipschitz(2) * 2 / 2) * Vectors.dot(p, p)
                  + change / stepSize
                  - 1e-8);
      assertThat(
              Vectors.norm(Vectors.minus(p, bowl.generalisedGradient(x, other, stepSize, penalty))))
          .isLessThanOrEqualTo(Vectors.norm(Vectors.minus(g, other)) + 1e-8);
    }
  }

  @Test
  void theStoppingIndexFollowsEquation27() {
    Random random = new Random(2);
    int[] varying = new int[4];
    int[] constant = new int[4];
    for (int draw = 0; draw < 40_000; draw++) {
      varying[(int) new Varying(4, 3, 0).stoppingIndex(3, random.nextDouble()) - 1]++;
      constant[
          (int) new Schedule.Constant(4, 0.1, 1, 0).stoppingIndex(3, random.nextDouble()) - 1]++;
    }
    // t - t²/2 for t = 1.5 k^(-1/4) is 0.3750, 0.4658, 0.4902 and 0.4982.
    double[] chances = {0.2050, 0.2547, 0.2680, 0.2723};
    for (int k = 0; k < 4; k++) {
      assertThat(varying[k] / 40_000.0).isCloseTo(chances[k], within(0.007));
      assertThat(constant[k] / 40_000.0).isCloseTo(0.25, within(0.007));
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "false, 0", "true, 0.01", "false, 0.01"})
  void theMeanSquaredStepMeetsTheBounds28And410(boolean euclidean, double smoothing) {
    Random random = new Random(3);
    Bowl bowl = new Bowl(random);
    Penalty penalty = penalty(euclidean, 2);
    double lipschitz = 1 + 2 * penalty.lipschitz(2);
    Varying schedule = new Varying(80, lipschitz, smoothing);
    double[] start = {2, -1, 0};
    double mean = 0;
    double gradientBound = 4;
    for (int run = 0; run < 200; run++) {
      long last = schedule.stoppingIndex(lipschitz, random.nextDouble());
      InnerRun inner = new InnerRun(bowl, penalty, schedule, start, last, null);
      for (boolean more = true; more; ) {
        more = inner.advance();
        assertThat(Vectors.norm(Vectors.minus(inner.output().x(), Bowl.TARGET)))
            .isLessThan(gradientBound);
      }
      double[] p =
          bowl.generalisedGradient(
              inner.output().x(), inner.output().gradient(), schedule.stepSize(last), penalty);
      mean += Vectors.dot(p, p) / 200;
    }
    double variance =
        smoothing == 0
            ? 4
            : 2 * 7 * (gradientBound * gradientBound + 4 + smoothing * smoothing * 49);
    double above =
        Bowl.value(start) + penalty.of(Bowl.constraints(start)) + smoothing * smoothing * 3;
    double below = 0;
    for (int k = 1; k <= 80; k++) {
      above += variance * schedule.stepSize(k) / schedule.batch(k);
      below += schedule.stepSize(k) - lipschitz * Math.pow(schedule.stepSize(k), 2) / 2;
    }
    double[] first =
        bowl.generalisedGradient(
            start, Vectors.minus(start, Bowl.TARGET), schedule.stepSize(1), penalty);
    assertThat(mean).isLessThanOrEqualTo(above / below);
    assertThat(above / below)
        .as("a run that stood still would break the bound")
        .isLessThan(Vectors.dot(first, first));
  }

  @Test
  void remark22ReturnsTheIterateWithTheLeastExactMeasure() {
    Bowl bowl = new Bowl(new Random(4));
    Penalty penalty = penalty(true, 2);
    List<double[]> visited = new ArrayList<>();
    UnaryOperator<double[]> exact =
        x -> {
          visited.add(x);
          return Vectors.minus(x, Bowl.TARGET);
        };
    InnerRun inner =
        new InnerRun(
            bowl,
            penalty,
            new Schedule.Constant(50, 0.2, 2, 0),
            new double[] {2, -1, 0},
            50,
            exact);
    while (inner.advance()) {
      assertThat(visited.size()).isLessThan(50);
    }
    Comparator<double[]> byMeasure =
        Comparator.comparingDouble(
            x ->
                Vectors.norm(
                    bowl.generalisedGradient(x, Vectors.minus(x, Bowl.TARGET), 0.2, penalty)));
    assertThat(inner.output().x()).isEqualTo(Collections.min(visited, byMeasure));
  }
}
