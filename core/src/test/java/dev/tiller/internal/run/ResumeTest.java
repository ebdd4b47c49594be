package dev.tiller.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.Columns;
import dev.tiller.Tiller;
import dev.tiller.api.Problem;
import dev.tiller.api.Result;
import dev.tiller.api.Solver;
import dev.tiller.api.Status;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run that is stopped and resumed, through real checkpoint files, ends on the same bits. */
class ResumeTest {
  private static final String TABLE_PROBLEM =
      """
      variables: {a: {start: 2, lower: -1}, b: -1}
      minimize: E[softplus(a * u + b) - y * (a * u + b)]
      subject_to: {circle: a^2 + b^2 == 1}
      """;
  private static final String DRAWN_PROBLEM =
      """
      random: {z: {distribution: normal, mean: [1, 2]}}
      variables: {v: [3, -1]}
      minimize: E[sum((v - z)^2)]
      subject_to: {circle: sum(v^2) == 1}
      """;

  @TempDir Path folder;

  private static Solver solver(boolean table) {
    Random random = new Random(3);
    double[] u = random.doubles(5_000, -2, 2).toArray();
    double[] y =
        Arrays.stream(u)
            .map(v -> random.nextDouble() < 1 / (1 + Math.exp(-2 * v)) ? 1 : 0)
            .toArray();
    return table ? Tiller.solver(Columns.empty().numbers("u", u).numbers("y", y)) : Tiller.solver();
  }

  @ParameterizedTest
  @CsvSource({
    "adaptive,gradient,true", "adaptive,value,true", "paper,gradient,true", "paper,value,true",
    "adaptive,gradient,false", "adaptive,value,false", "paper,gradient,false", "paper,value,false"
  })
  void stoppedTwiceAndResumedEqualsUninterrupted(String method, String oracle, boolean table) {
    Problem problem =
        Tiller.parse(table ? TABLE_PROBLEM : DRAWN_PROBLEM)
            .set("solver", "{max_calls: 1e6, method: " + method + ", oracle: " + oracle + "}");
    AtomicInteger total = new AtomicInteger();
    Result whole = solver(table).onProgress(progress -> total.incrementAndGet()).solve(problem);
    Solver resuming = solver(table).resumeIn(folder.toString());

    for (int stop = 0; stop < 2; stop++) {
      AtomicInteger heard = new AtomicInteger();
      Result part =
          resuming
              .onProgress(progress -> heard.incrementAndGet())
              .cancelWhen(() -> heard.get() > total.get() / 4)
              .solve(problem);
      assertThat(part.status()).isEqualTo(Status.INTERRUPTED);
    }
    Result resumed = resuming.solve(problem);

    assertThat(resumed.notes()).anyMatch(note -> note.startsWith("Resumed from"));
    assertThat(resumed.status()).isEqualTo(whole.status());
    assertThat(resumed.variables()).usingRecursiveComparison().isEqualTo(whole.variables());
    assertThat(resumed.objective()).isEqualTo(whole.objective());
    assertThat(resumed.oracleCalls()).isEqualTo(whole.oracleCalls());
  }

  @Test
  void aRunThatHitItsLimitGoesOnUnderALargerBudget() {
    Problem problem = Tiller.parse(TABLE_PROBLEM);
    Solver resuming = solver(true).resumeIn(folder.toString());
    Result whole = solver(true).solve(problem);

    Result limited =
        resuming.solve(problem.set("solver.max_calls", Long.toString(whole.oracleCalls() / 2)));
    Result resumed = resuming.solve(problem);

    assertThat(limited.status()).isEqualTo(Status.LIMIT);
    assertThat(resumed.notes()).anyMatch(note -> note.startsWith("Resumed from"));
    assertThat(resumed.status()).isEqualTo(Status.OPTIMAL);
    assertThat(resumed.objective()).isCloseTo(whole.objective(), within(1e-8));
  }
}
