package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Signals and rivals, met by a real process in the middle of its solve. */
@Tag("slow")
class SignalsIT {
  /** It crawls once the fifth checkpoint exists, for as long as the file "hold" does. */
  private static final String SIMULATOR =
      """
      import glob, json, os, random, sys, time
      for line in sys.stdin:
          if os.path.exists("hold") and glob.glob("held/checkpoints/*5.checkpoint"):
              time.sleep(0.05)
          request = json.loads(line)
          a, b = request["x"]["v"]
          noise = random.Random(request["seed"]).gauss(0, 0.1)
          print(json.dumps({"value": 10 * (b - a * a) ** 2 + (1 - a + noise) ** 2}), flush=True)
      """;

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void writeProblem() throws IOException {
    Files.writeString(folder.resolve("valley.py"), SIMULATOR);
    Files.writeString(
        folder.resolve("valley.yaml"),
        """
        variables: {v: [-1.2, 1]}
        minimize: {command: [python3, valley.py]}
        subject_to: {ball: sum(v^2) <= 1.5}
        solver: {checkpoint_seconds: 0, max_calls: 1e5}
        """);
    Files.createFile(folder.resolve("hold"));
    out = folder.resolve("held");
  }

  private Command solve(Object... options) throws IOException {
    return Command.tiller(
        folder, "solve", "valley.yaml", "--out", out, "--resume", List.of(options));
  }

  private void assertResumesLikeAnUninterruptedRun(Object... options) throws Exception {
    Files.delete(folder.resolve("hold"));
    Path whole = folder.resolve("whole");
    solve(List.of(options), "--out", whole).exits(0);

    assertThat(solve(options).exits(0).err()).contains("Resumed from");

    Problems.assertSameBits(Command.result(out), Command.result(whole));
  }

  @ParameterizedTest
  @CsvSource({"TERM,143,", "INT,130,", "TERM,143,--master=local[2]"})
  void aSignalLeavesTheBestPointACheckpointAndNoSimulator(String signal, int code, String master)
      throws Exception {
    List<String> options = Stream.ofNullable(master).toList();
    // A shell that starts this test in the background would hand down an ignored SIGINT.
    List<Object> launcher = List.of("env", "--default-signal=INT", Command.TILLER);
    try (Command run =
        Command.start(folder, Map.of(), launcher, "solve", "valley.yaml", "--out", out, options)) {
      run.runsUntil(Command.hasCheckpoint(out, 5));
      AtomicReference<List<ProcessHandle>> simulators = new AtomicReference<>();
      run.runsUntil(
          () -> !simulators.updateAndGet(old -> run.handle().descendants().toList()).isEmpty());
      Command.start(folder, Map.of(), "sh", "-c", "kill -" + signal + " " + run.handle().pid())
          .exits(0);
      run.exits(code);
      assertThat(simulators.get()).allMatch(process -> process.info().commandLine().isEmpty());
    }

    JsonNode result = Command.result(out);
    assertThat(result.get("status").asString()).isEqualTo("interrupted");
    assertThat(Problems.numbers(result.at("/variables/v")))
        .hasSize(2)
        .isNotEqualTo(new double[] {-1.2, 1});
    assertResumesLikeAnUninterruptedRun(options);
  }

  @Test
  void aSecondRunIsRefusedWhileTheFirstLivesAndNotOnceItIsKilled() throws Exception {
    try (Command first = solve("--run-id", "first")) {
      first.runsUntil(Command.hasCheckpoint(out, 5));
      assertThat(solve().exits(2).err())
          .contains("another run, 'first', is writing to this folder");
      first.handle().destroyForcibly();
      first.exits(137);
    }

    assertResumesLikeAnUninterruptedRun();
  }
}
