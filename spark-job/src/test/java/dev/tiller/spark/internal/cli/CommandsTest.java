package dev.tiller.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tiller.api.SampleFunction;
import dev.tiller.api.Values;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands, run inside this JVM on problems that need no Spark. */
class CommandsTest {
  private static final String MEAN =
      "data: {path: y.csv}\nvariables: {a: 0}\nminimize: E[(y - a)^2]\n";

  @TempDir Path folder;
  private Path out;
  private int signal;

  private record Ended(int code, String out, String err) {}

  /** x^2, with a gradient that is wrong. */
  public static final class WrongGradient implements SampleFunction {
    private static final long serialVersionUID = 1L;

    @Override
    public double value(Values x, Values sample, int seed) {
      return x.number("a") * x.number("a") + x.number("slipped") * x.number("slipped");
    }

    @Override
    public Values gradient(Values x, Values sample, int seed) {
      return Values.of(
          Map.of(
              "a",
              new double[] {2 * x.number("a")},
              "slipped",
              new double[] {x.number("slipped")}));
    }
  }

  @BeforeEach
  void writeData() throws IOException {
    Files.writeString(folder.resolve("y.csv"), "y;z\n1;0\n2;0\n6;0\n");
    out = folder.resolve("out");
  }

  private Ended run(String... arguments) {
    ByteArrayOutputStream stdout = new ByteArrayOutputStream();
    ByteArrayOutputStream stderr = new ByteArrayOutputStream();
    Console console =
        new Console(
            new PrintStream(stdout, true, UTF_8),
            new PrintStream(stderr, true, UTF_8),
            false,
            () -> signal);
    return new Ended(
        Commands.run(console, arguments), stdout.toString(UTF_8), stderr.toString(UTF_8));
  }

  private String file(String yaml) throws IOException {
    return Files.writeString(folder.resolve("p.yaml"), yaml).toString();
  }

  private Ended solve(String yaml, String... options) throws IOException {
    return run(
        Stream.concat(Stream.of("solve", file(yaml), "--out", out.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  private JsonNode result() throws IOException {
    return new ObjectMapper().readTree(out.resolve("result.json").toFile());
  }

  @Test
  void aSolveWritesItsFilesWithProgressAndSummaryOnTheirOwnStreams() throws IOException {
    Ended ended = solve(MEAN, "--run-id", "monday");

    assertThat(ended.code()).isZero();
    assertThat(ended.out()).contains("optimal: ").doesNotContain("elapsed");
    assertThat(ended.err()).contains("stationarity", "elapsed");
    assertThat(out.toFile().list())
        .containsOnly("result.json", "solution.csv", "trace.csv", "report.html", "checkpoints");
    assertThat(result().at("/run/id").asText()).isEqualTo("monday");
    assertThat(result().at("/variables/a").asDouble()).isCloseTo(3, within(1e-5));
    assertThat(solve(MEAN, "--quiet").err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "minimize=E[log(-y) * a]|1|failed",
        "subject_to.no=a^2 == -1|3|infeasible",
        "minimize=E[y * a]|4|unbounded",
        "solver.max_calls=4|5|limit"
      })
  void eachStatusHasItsExitCodeAndAResult(String override, int code, String status)
      throws IOException {
    assertThat(solve(MEAN, "--set", override).code()).isEqualTo(code);
    assertThat(result().get("status").asText()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"2,130", "15,143"})
  void aSignalBeforeTheSolveStillGivesAResult(int number, int code) throws IOException {
    signal = number;

    assertThat(solve(MEAN).code()).isEqualTo(code);
    assertThat(result().get("status").asText()).isEqualTo("interrupted");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--set|minimize=E[(yy - a)^2]|yy",
        "--set|data.path=absent.csv|absent.csv",
        "--set|solver.sed=1|Did you mean 'seed'?",
        "--warm-start|absent.json|no such result",
        "--run-id|''|--run-id is empty",
        "--quiet|--out|--out needs a value",
        "--quiet|other.yaml|one word too many",
        "--resum|--quiet|Did you mean '--resume'?",
        "--resume|--set=solver.seed=5|the problem has changed (solver.seed)"
      })
  void badInputGetsOneMessageAndLeavesEarlierFilesUntouched(
      String option, String value, String message) throws IOException {
    solve(MEAN.replace("^2", "^4"), "--set", "solver.max_calls=20");
    Map<Path, String> before = contents();

    Ended ended = solve(MEAN.replace("^2", "^4"), option, value);

    assertThat(ended.code()).isEqualTo(2);
    assertThat(ended.err())
        .startsWith("tiller: ")
        .contains(message)
        .doesNotContain("Exception", "\tat ");
    assertThat(ended.out()).isEmpty();
    assertThat(contents()).containsKey(out.resolve("result.json")).isEqualTo(before);
  }

  private Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new HashMap<>();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return contents;
  }

  @ParameterizedTest
  @ValueSource(strings = {"y.csv", "y.csv/below"})
  void anOutputFolderThatCannotBeWrittenIsReportedBeforeTheSolve(String name) throws IOException {
    out = folder.resolve(name);

    Ended ended = solve(MEAN);

    assertThat(ended.code()).isEqualTo(2);
    assertThat(ended.err().lines())
        .singleElement()
        .asString()
        .contains("the output folder cannot be written");
  }

  @Test
  void aRunCanStartFromTheResultThatItReplaces() throws IOException {
    solve(MEAN.replace("^2", "^4"));
    JsonNode cold = result();

    solve(MEAN.replace("^2", "^4"), "--warm-start", out + "/result.json");

    assertThat(result().at("/work/passes").asDouble())
        .isLessThan(cold.at("/work/passes").asDouble());
    assertThat(result().at("/run/id")).isNotEqualTo(cold.at("/run/id"));
  }

  @Test
  void checkDescribesTheData() throws IOException {
    Ended ended = run("check", file(MEAN));

    assertThat(ended.code()).isZero();
    assertThat(ended.out().replaceAll(" +", " "))
        .contains("semicolon", "y number 3 1 6", "No fault was found.");
  }

  @Test
  void checkListsAGradientThatDisagrees() throws IOException {
    String problem =
        "variables: {a: 1, slipped: 2}\nsolver: {oracle: gradient}\nminimize: {class: "
            + WrongGradient.class.getName()
            + "}";

    Ended ended = run("check", file(problem));

    assertThat(ended.code()).isEqualTo(1);
    assertThat(ended.out()).contains("slipped");
  }

  @Test
  void planPrintsBothBudgets() throws IOException {
    Ended ended = run("plan", file(MEAN + "subject_to: {c: a^2 == 4}"));

    assertThat(ended.code()).isZero();
    assertThat(ended.out()).containsIgnoringCase("practical").containsIgnoringCase("full");
  }

  @Test
  void helpSucceedsAndNoCommandDoesNot() {
    assertThat(run("solve", "--help"))
        .matches(ended -> ended.code() == 0 && ended.out().contains("--warm-start"));
    assertThat(run()).matches(ended -> ended.code() == 2 && ended.err().contains("solve"));
    assertThat(run("slove", "p.yaml").err()).contains("Did you mean 'solve'?");
  }

  @ParameterizedTest
  @CsvSource({
    "yarn,cluster,,true",
    "yarn,client,,false",
    "k8s://api,client,true,true",
    "spark://m:7077,cluster,,false"
  })
  void onlyADriverInsideYarnOrKubernetesAvoidsExiting(
      String master, String mode, String inDriver, boolean managed) {
    Properties system = new Properties();
    system.setProperty("spark.master", master);
    system.setProperty("spark.submit.deployMode", mode);
    system.setProperty("spark.kubernetes.submitInDriver", String.valueOf(inDriver));

    assertThat(Main.isManaged(system)).isEqualTo(managed);
  }
}
