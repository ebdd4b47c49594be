package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The one jar on a real standalone cluster of each supported Spark, through faults. */
@Tag("slow")
@ParameterizedClass(name = "Spark {0}")
@ValueSource(strings = {"4.3.0", "3.5.10"})
class ClusterIT {
  @TempDir static Path home;
  private static Cluster cluster;
  private static Path problem;
  private static JsonNode undisturbed;
  private static List<String> executorLogs;

  @Parameter String version;
  @TempDir Path out;

  @BeforeParameterizedClassInvocation
  static void startAndSolveOnce(String version) throws Exception {
    Path folder = Files.createDirectory(home.resolve(version));
    problem = Problems.fit(folder);
    cluster = new Cluster(folder, version);
    solve(List.of(), folder.resolve("undisturbed")).exits(0);
    undisturbed = Command.result(folder.resolve("undisturbed"));
    executorLogs = cluster.executorLogs();
  }

  @AfterParameterizedClassInvocation
  static void stop() throws Exception {
    cluster.stop();
  }

  private static Command solve(List<?> sparkOptions, Path out) throws IOException {
    return cluster.submit(
        sparkOptions,
        "solve",
        problem.getFileName(),
        "--out",
        out,
        "--resume",
        Problems.STEP_BY_STEP);
  }

  @Test
  void twoExecutorsMatchTheSolveInProcess() throws Exception {
    Command.tiller(out, "solve", problem, "--out", out).exits(0);

    Problems.assertAgree(undisturbed, Command.result(out));
    assertThat(executorLogs).hasSize(2).allMatch(log -> log.contains("Finished task"));
  }

  @Test
  void aKilledExecutorAndSpeculativeTasksChangeNoBit() throws Exception {
    List<String> speculate =
        Stream.of("=true", ".multiplier=0", ".quantile=0", ".minTaskRuntime=0", ".interval=10ms")
            .flatMap(setting -> Stream.of("--conf", "spark.speculation" + setting))
            .toList();
    try (Command run = solve(speculate, out)) {
      run.runsUntil(Command.hasCheckpoint(out, 2));
      assertThat(cluster.executors().get(0).destroyForcibly()).isTrue();
      assertThat(out.resolve("result.json")).doesNotExist();
      run.exits(0);
    }

    Problems.assertSameBits(Command.result(out), undisturbed);
    assertThat(cluster.executorLogs()).as("the executors, with the one that took over").hasSize(3);
  }

  @Test
  void aKilledDriverResumesToTheSameBits() throws Exception {
    try (Command run = solve(List.of(), out)) {
      run.runsUntil(Command.hasCheckpoint(out, 4));
      run.handle().destroyForcibly();
      run.exits(137);
    }
    assertThat(out.resolve("result.json")).doesNotExist();

    assertThat(solve(List.of(), out).exits(0).err()).contains("Resumed from");

    Problems.assertSameBits(Command.result(out), undisturbed);
  }

  @Test
  void inClusterDeployModeTheProblemAndItsSimulatorComeWithFiles() throws Exception {
    Path sent = Files.createDirectory(out.resolve("sent"));
    Path yaml =
        Files.writeString(
            sent.resolve("far.yaml"),
            "data: {path: y.csv}\nvariables: {a: 0}\nminimize: {command: [python3, far.py]}\nsubject_to: {cap: a <= 2}");
    Path rows = Files.writeString(sent.resolve("y.csv"), "y\n1\n2\n3\n6\n");
    Path simulator =
        Files.writeString(
            sent.resolve("far.py"),
            """
            import json, sys
            for line in sys.stdin:
                request = json.loads(line)
                print(json.dumps({"value": (request["x"]["a"] - request["sample"]["y"]) ** 2}), flush=True)
            """);

    cluster
        .submit(
            List.of(
                List.of("--properties-file", Command.ROOT.resolve("conf/spark-defaults.conf")),
                List.of("--deploy-mode", "cluster", "--files", yaml + "," + rows + "," + simulator),
                List.of(
                    "--conf",
                    "spark.standalone.submit.waitAppCompletion=true",
                    "--total-executor-cores",
                    1)),
            "solve",
            "far.yaml",
            "--out",
            out)
        .exits(0);

    JsonNode result = Command.result(out);
    assertThat(result.get("status").asString()).as("%s", result).isEqualTo("optimal");
    assertThat(result.get("objective").doubleValue()).isCloseTo(4.5, within(1e-6));
    assertThat(result.at("/work/spark_jobs").intValue()).isPositive();
  }
}
