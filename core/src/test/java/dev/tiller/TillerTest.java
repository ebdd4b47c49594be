package dev.tiller;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.api.BadInputException;
import dev.tiller.api.ConstraintFunction;
import dev.tiller.api.Problem;
import dev.tiller.api.Progress;
import dev.tiller.api.Result;
import dev.tiller.api.SampleFunction;
import dev.tiller.api.Solver;
import dev.tiller.api.Status;
import dev.tiller.api.Values;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TillerTest {
  private static final Columns TABLE =
      Columns.empty()
          .numbers("y", new double[] {1, 2, 3, 6})
          .text("kind", new String[] {"a", "a", "b", "b"})
          .vectors("x", new double[][] {{1, 0}, {1, 0}, {0, 1}, {0, 1}});
  private static final Problem MEAN =
      Tiller.problem("mean").variable("a", 0).minimize("E[(y - a)^2]");
  private static final Problem VALLEY =
      Tiller.parse("variables: {a: -1.2, b: 1}\nminimize: 100 * (b - a^2)^2 + (1 - a)^2");

  /** The squared distance from the row's y, with its gradient. */
  private static final class Distance implements SampleFunction {
    private static final long serialVersionUID = 1L;

    @Override
    public double value(Values x, Values sample, int seed) {
      return Math.pow(x.number("a") - sample.number("y"), 2);
    }

    @Override
    public Values gradient(Values x, Values sample, int seed) {
      return Values.of(Map.of("a", new double[] {2 * (x.number("a") - sample.number("y"))}));
    }
  }

  /** a^2 - 4. */
  private static final class Square implements ConstraintFunction {
    @Override
    public double value(Values x) {
      return x.number("a") * x.number("a") - 4;
    }

    @Override
    public Values gradient(Values x) {
      return Values.of(Map.of("a", new double[] {2 * x.number("a")}));
    }
  }

  @Test
  void aCappedMeanHasTheObjectiveAndShadowPriceOfTheClosedForm() {
    Result result =
        Tiller.solver(TABLE).solve(MEAN.constant("cap", 2).subjectTo("low", "a <= cap"));

    // The objective is 3.5 + (3 - a)^2.
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.variables().number("a")).isCloseTo(2, within(1e-7));
    assertThat(result.objective()).isCloseTo(4.5, within(1e-6));
    assertThat(result.shadowPrices().number("low")).isCloseTo(-2, within(1e-4));
    assertThat(result.constraints().number("low")).isCloseTo(0, within(1e-7));
    assertThat(result.toString()).startsWith("optimal: ");
  }

  @Test
  void vectorsMatricesAndBoundsComeFromArrays() {
    Problem problem =
        Tiller.problem("groups")
            .variableLike("w", "x", 0)
            .bounds("w", new double[] {0, 0}, new double[] {POSITIVE_INFINITY, 2})
            .constant("twice", new double[][] {{2, 0}, {0, 2}})
            .let("fit", "dot(dot(twice, w), x)")
            .maximize("-E[(y - fit)^2]");

    Result result = Tiller.solver(TABLE).solve(problem);

    assertThat(result.variables().vector("w"))
        .containsExactly(new double[] {0.75, 2}, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gradient", "value"})
  void theObjectiveAndConstraintsMayBeJavaCode(String oracle) {
    Problem problem = MEAN.variable("a", 1).minimize(new Distance()).set("solver.oracle", oracle);

    Result result = Tiller.solver(TABLE).solve(problem.subjectToAtMostZero("square", new Square()));

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.variables().number("a")).isCloseTo(2, within(1e-6));
  }

  @Test
  void anObjectiveThatThrowsFailsTheRunAndNotTheCaller() {
    SampleFunction broken =
        (x, sample, seed) -> {
          throw new IllegalStateException("no licence");
        };

    Result result = Tiller.solver(TABLE).solve(MEAN.minimize(broken));

    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message()).contains("no licence");
  }

  @Test
  void neitherAProblemNorAResultCanBeChanged() {
    double[] target = {1, 2};
    Problem problem =
        Tiller.problem("near")
            .variable("v", new double[2])
            .constant("c", target)
            .minimize("sum((v - c)^2)");
    target[0] = 9;
    Problem bounded = problem.bounds("v", 5, 6);

    Result result = Tiller.solver().solve(problem);
    result.variables().vector("v")[0] = 9;

    assertThat(result.variables().vector("v")).containsExactly(new double[] {1, 2}, within(1e-5));
    assertThat(Tiller.solver().solve(bounded).variables().vector("v")).containsExactly(5, 5);
  }

  @Test
  void aListenerCanCancelAndTheBestPointSoFarComesBack() {
    List<Progress> heard = new CopyOnWriteArrayList<>();

    Result result =
        Tiller.solver().onProgress(heard::add).cancelWhen(() -> heard.size() >= 4).solve(VALLEY);

    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(heard).hasSizeBetween(4, 5);
    assertThat(result.objective()).isLessThan(24.2);
  }

  @Test
  void aListenerThatThrowsEndsTheSolveAndFreesTheFolder(@TempDir Path folder) {
    Solver solver = Tiller.solver().writeTo(folder.toString());
    RuntimeException own = new IllegalStateException("mine");

    assertThatThrownBy(
            () ->
                solver
                    .onProgress(
                        progress -> {
                          throw own;
                        })
                    .solve(VALLEY))
        .isSameAs(own);

    assertThat(folder.resolve("result.json")).content().contains("\"status\": \"failed\"");
    assertThat(solver.solve(VALLEY).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void badInputNamesTheKeyThatWasSet() {
    assertThatThrownBy(() -> Tiller.solver(TABLE).solve(MEAN.let("z", "epx(a)")))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("mean (let.z): there is no function 'epx'.");
    assertThatThrownBy(() -> MEAN.bounds("b", 0, 1)).hasMessageContaining("no variable 'b'");
  }
}
