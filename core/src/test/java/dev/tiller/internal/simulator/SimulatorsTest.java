package dev.tiller.internal.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.api.SampleFunction;
import dev.tiller.api.Status;
import dev.tiller.api.Values;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.random.Hash;
import dev.tiller.internal.solve.Case;
import dev.tiller.internal.solve.Solvers;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatorsTest {
  @TempDir Path folder;

  /** A shell script that runs the body for each request, with the variable in $a. */
  private String command(String body, String rest) throws IOException {
    Files.writeString(
        folder.resolve("run.sh"),
        """
        echo $$ >> pids
        while IFS= read -r line; do
          a=${line#*'"a":'}; a=${a%%%%\\}*}
          %s
        done
        """
            .formatted(body));
    Files.writeString(
        folder.resolve("p.yaml"),
        "variables: {a: 3}\nminimize: {command: [sh, run.sh], timeout_seconds: 1.5}\n" + rest);
    return folder.resolve("p.yaml").toString();
  }

  private Outcome solve(String body, String rest) throws IOException {
    try (Case problem =
        new Case(
            ProblemReader.read(new LocalStorage(), command(body, rest), List.of()), Map.of())) {
      return problem.solve(new Start.Fresh());
    }
  }

  private void assertNoProcessIsLeft() throws IOException {
    List<String> pids = Files.readAllLines(folder.resolve("pids"));
    assertThat(pids)
        .isNotEmpty()
        .hasSizeLessThanOrEqualTo(Runtime.getRuntime().availableProcessors() + 1);
    assertThat(pids)
        .noneMatch(
            pid ->
                ProcessHandle.of(Long.parseLong(pid)).filter(ProcessHandle::isAlive).isPresent());
  }

  @Test
  void longLivedProcessesServeAWholeSolveWithinTheBounds() throws IOException {
    Outcome outcome = solve("echo \"{\\\"value\\\": $a}\"", "subject_to: {c: a >= 1}");
    assertThat(outcome.status()).as(outcome.message()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome.objective()).isCloseTo(1, within(1e-8));
    assertNoProcessIsLeft();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          echo no licence >&2; exit 3            | exited with code 3
          echo no licence >&2; sleep 60          | did not reply within 1.5 s
          echo no licence >&2; echo hello        | reply: hello
          echo no licence >&2; echo '{"v": 1}'   | no "value"
          echo no licence >&2; echo '{"value": "1"}' | is not a number
          """)
  void aBrokenSimulatorFailsTheRunWithItsRequestAndItsErrors(String body, String message)
      throws IOException {
    Outcome outcome = solve(body, "");
    assertThat(outcome.status()).isEqualTo(Status.FAILED);
    assertThat(outcome.message()).contains(message, "no licence", "{\"x\":{\"a\":3.0},\"seed\":");
    assertNoProcessIsLeft();
  }

  @Test
  void repliesMayHoldNullNanAndGradients() throws Protocol.Rubbish {
    Protocol protocol =
        new Protocol(
            List.of(new Shape("w", 0, 2, true, List.of()), new Shape("t", 2, 1, false, List.of())),
            List.of());
    assertThat(protocol.reply("{\"value\": null}", false)[0]).isNaN();
    assertThat(protocol.reply("{\"log\": [1, {}], \"value\": NaN}", true)[0]).isNaN();
    assertThat(protocol.reply("{\"gradient\": {\"t\": 4, \"w\": [2, 3]}, \"value\": 1}", true))
        .containsExactly(1, 2, 3, 4);
    assertThatThrownBy(
            () -> protocol.reply("{\"gradient\": {\"t\": 4, \"w\": [2]}, \"value\": 1}", true))
        .hasMessageContaining("1 components, not 2");
  }

  private static Case coded(String yaml, SampleFunction function, Map<String, ?> rows) {
    String text = yaml + "\nminimize: 0";
    ProblemSpec s =
        rows.isEmpty()
            ? ProblemReader.read(text)
            : ProblemReader.parse(text, "p.yaml").specForCallerRows();
    ProblemSpec.Goal goal = new ProblemSpec.CodeGoal(function, Place.of("code"));
    return new Case(
        new ProblemSpec(
            s.name(),
            s.source(),
            s.data(),
            s.random(),
            s.constants(),
            s.variables(),
            s.lets(),
            false,
            goal,
            s.constraints(),
            s.solver()),
        rows);
  }

  @ParameterizedTest
  @CsvSource({
    "smooth, adaptive",
    "cornered, adaptive",
    "rounded, adaptive",
    "jumping, adaptive",
    "unseeded, adaptive",
    "undefined, adaptive",
    "smooth, paper",
    "jumping, paper",
    "unseeded, paper"
  })
  void eachKindOfSimulatorIsOptimisedFromItsValuesWithinItsBounds(String kind, String method) {
    Map<Long, Long> repeats = new ConcurrentHashMap<>();
    SampleFunction function =
        (x, sample, seed) -> {
          double a = x.number("a");
          double b = x.number("b");
          if (b < 0) {
            throw new IllegalStateException("outside the bounds");
          }
          // New noise at every call, even a repeated one, whatever order the threads call in.
          long request =
              Hash.of(Hash.of(seed, Double.doubleToLongBits(a)), Double.doubleToLongBits(b));
          long key =
              kind.equals("unseeded")
                  ? Hash.of(request, repeats.merge(request, 1L, Long::sum))
                  : seed;
          double z = new SplittableRandom(key).nextGaussian();
          return b
              + switch (kind) {
                case "cornered" -> Math.abs(a - 2 - z);
                case "rounded" -> Math.rint(Math.pow(a - 2 - z, 2) * 1e5) / 1e5;
                case "jumping" -> 8 * ((a < 1 + z ? 1 : 0) + (a > 3 + z ? 1 : 0));
                case "unseeded" -> Math.pow(a - 2, 2) + 0.3 * z;
                case "undefined" -> (a - Math.log(a - 1)) * (1 + z / 10);
                default -> Math.pow(a - 2 - z, 2);
              };
        };
    String yaml =
        "variables: {a: 4, b: {start: 1, lower: 0}}\nsolver: {oracle: value, tolerance: 0.02, max_calls: 1e6, method: "
            + method
            + "}";
    try (Case problem = coded(yaml, function, Map.of())) {
      Outcome outcome = problem.solve(new Start.Fresh());
      assertThat(outcome.status())
          .as(outcome.message())
          .isIn(Status.OPTIMAL, method.equals("paper") ? Status.LIMIT : Status.OPTIMAL);
      assertThat(outcome.variables())
          .as(outcome.message())
          .containsExactly(new double[] {2, 0}, within(method.equals("paper") ? 0.25 : 0.1));
    }
  }

  private record Fit(double slip) implements SampleFunction {
    @Override
    public double value(Values x, Values sample, int seed) {
      return Math.pow(
              x.vector("w")[0] + x.vector("w")[1] * sample.number("u") - 3 * sample.number("u"), 2)
          + 1;
    }

    @Override
    public Values gradient(Values x, Values sample, int seed) {
      double twice = 2 * (x.vector("w")[0] + (x.vector("w")[1] - 3) * sample.number("u"));
      return Values.of(Map.of("w", new double[] {twice, slip * twice * sample.number("u")}));
    }
  }

  @Test
  void aSuppliedGradientSolvesOnRowsAndAWrongComponentIsListed() {
    Map<String, double[]> rows = Map.of("u", new double[] {1, 2, 4, 8});
    try (Case right = coded("variables: {w: {size: 2}}", new Fit(1), rows);
        Case wrong = coded("variables: {w: {size: 2}}", new Fit(1.01), rows)) {
      assertThat(right.solve(new Start.Fresh()).variables())
          .containsExactly(new double[] {0, 3}, within(1e-6));
      assertThat(Solvers.check(right.model, right.engine)).isEmpty();
      assertThat(Solvers.check(wrong.model, wrong.engine))
          .singleElement()
          .asString()
          .contains("w[1]");
    }
  }
}
