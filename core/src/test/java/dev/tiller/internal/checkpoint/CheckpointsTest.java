package dev.tiller.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import dev.tiller.api.Progress;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.report.Trace;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointsTest {
  private static final String PROBLEM =
      "variables: {t: 0}\nconstants: {c: 1}\nminimize: (t - c)^2\nsubject_to: {cap: t <= 3}\n";
  private static final Identity SAME = identity(PROBLEM, 10, 1, 1);

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private static Identity identity(String yaml, long rows, long content, long partitioning) {
    DataSummary data =
        new DataSummary(
            "a.csv", rows, rows, 0, 0, Map.of(), List.of(), List.of(), content, partitioning);
    return Identity.of(
        ProblemReader.read(yaml), data, List.of(new Shape("t", 0, 1, false, List.of())));
  }

  private Checkpoints open() {
    return new Checkpoints(new LocalStorage(), folder.toString());
  }

  private Checkpoints withIterations(int count) throws IOException {
    Checkpoints checkpoints = open();
    for (int i = 1; i <= count; i++) {
      Snapshot state = new Snapshot();
      state.put("iteration", i);
      state.put("x", -0.0, Double.NaN, Double.MIN_VALUE, 1.0 / 3);
      checkpoints.add(
          new Checkpoint(
              SAME, List.of(new Trace.Step(new Progress(i, 2, 3, 4, 5, 6, 7), 8)), state));
    }
    return checkpoints;
  }

  private Optional<Double> resumedIteration(Identity identity) throws IOException {
    return open()
        .resume(identity, notes::add)
        .map(checkpoint -> checkpoint.state().number("iteration"));
  }

  @Test
  void theNewestComesBackBitForBitAndFewAreKept() throws IOException {
    withIterations(9);

    Checkpoint found = open().resume(SAME, notes::add).orElseThrow();

    assertThat(
            Arrays.equals(
                found.state().array("x"),
                new double[] {-0.0, Double.NaN, Double.MIN_VALUE, 1.0 / 3}))
        .isTrue();
    assertThat(found.trace().get(0))
        .usingRecursiveComparison()
        .isEqualTo(new Trace.Step(new Progress(9, 2, 3, 4, 5, 6, 7), 8));
    assertThat(folder.toFile().list())
        .containsOnly("00000007.checkpoint", "00000008.checkpoint", "00000009.checkpoint");
  }

  @Test
  void anyFlippedByteAndAnyCutFallsBackToTheOneBefore() throws IOException {
    withIterations(2);
    Path newest = folder.resolve("00000002.checkpoint");
    byte[] whole = Files.readAllBytes(newest);

    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= 4;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
        Files.write(newest, damaged);
        assertThat(resumedIteration(SAME)).contains(1.0);
      }
    }
    assertThat(notes.get(0)).contains("00000002.checkpoint is damaged");
  }

  @Test
  void withNoneIntactTheRunStartsAfresh() throws IOException {
    assertThat(resumedIteration(SAME)).isEmpty();
    Files.writeString(folder.resolve("00000001.checkpoint"), "rubbish");

    assertThat(resumedIteration(SAME)).isEmpty();
    assertThat(notes).singleElement().asString().contains("starts afresh");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "minimize|maximize|the objective",
        "t <= 3|t <= 4|subject_to",
        "c: 1|c: 2|constants",
        "t: 0|t: {lower: 0}|variables",
        "3}|'3}\nsolver: {seed: 1}'|solver.seed",
        "3}|'3}\nsolver: {oracle: value}'|solver.oracle"
      })
  void aChangedProblemIsRefusedWithThePartThatChanged(String from, String to, String part)
      throws IOException {
    withIterations(1);

    assertThatThrownBy(() -> resumedIteration(identity(PROBLEM.replace(from, to), 10, 1, 1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the problem has changed (" + part + ")");
  }

  @Test
  void changedDataIsRefused() throws IOException {
    withIterations(1);

    assertThatThrownBy(() -> resumedIteration(identity(PROBLEM, 11, 2, 2)))
        .hasMessageContaining("it had 10 rows, and now has 11");
    assertThatThrownBy(() -> resumedIteration(identity(PROBLEM, 10, 2, 1)))
        .hasMessageContaining("other values");
  }

  @Test
  void commentsBudgetsAndPartitionsMayChange() throws IOException {
    withIterations(1);
    String edited =
        "# tidied\n"
            + PROBLEM.replace("t - c", "t-c")
            + "solver: {max_calls: 1e12, max_seconds: 5}";

    assertThat(resumedIteration(identity(edited, 10, 1, 2))).contains(1.0);
    assertThat(notes).anyMatch(note -> note.contains("not bit for bit"));
  }

  @Test
  void aFinishedRunDoesNotHoldUpTomorrowsData() throws IOException {
    withIterations(2).finish();

    assertThat(resumedIteration(SAME)).contains(2.0);
    assertThat(resumedIteration(identity(PROBLEM, 11, 2, 2))).isEmpty();
  }

  @Test
  void aFreshRunNeverFallsBackOnAnEarlierOnesCheckpoints() throws IOException {
    withIterations(3).finish();
    withIterations(1);

    assertThat(folder.toFile().list()).containsOnly("00000004.checkpoint");
  }
}
