package dev.tiller.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A real process, whose output goes to files. Closing it ends it and whatever it started. */
final class Command implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("tiller.root")).normalize();
  static final Path TILLER = ROOT.resolve("scripts/tiller");
  static final Path JAR = ROOT.resolve("spark-job/target/tiller.jar");

  /** Reached only by a hang. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Process process;
  private final Path out;
  private final Path err;

  private Command(Path folder, Map<String, String> environment, Object... words)
      throws IOException {
    Path logs = Files.createDirectories(ROOT.resolve("system-tests/target/logs"));
    out = Files.createTempFile(logs, "command", ".out");
    err = Path.of(out + ".err");
    ProcessBuilder builder =
        new ProcessBuilder(flat(words).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
  }

  /** Starts a command in a folder. A word may be a list of words. */
  static Command start(Path folder, Map<String, String> environment, Object... words)
      throws IOException {
    return new Command(folder, environment, words);
  }

  /** Starts the launcher in a folder. */
  static Command tiller(Path folder, Object... arguments) throws IOException {
    return new Command(folder, Map.of(), TILLER, List.of(arguments));
  }

  private static Stream<String> flat(Object... words) {
    return Stream.of(words)
        .flatMap(
            word ->
                word instanceof List<?> list ? flat(list.toArray()) : Stream.of(word.toString()));
  }

  /** Waits for the end, and asserts the exit code. */
  Command exits(int code) throws InterruptedException {
    boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    close();
    assertThat(ended).as("the command ends:%n%s", err()).isTrue();
    assertThat(process.exitValue())
        .as("the exit code, after:%n%s%n%s", out(), err())
        .isEqualTo(code);
    return this;
  }

  /** Waits until something holds while the command still runs. */
  void runsUntil(BooleanSupplier condition) throws InterruptedException {
    await(() -> condition.getAsBoolean() || !process.isAlive());
    assertThat(process.isAlive())
        .as("the command still runs, after:%n%s%n%s", out(), err())
        .isTrue();
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      assertThat(Instant.now()).as("the time of waiting").isBefore(deadline);
      Thread.sleep(10);
    }
  }

  /** Whether an output folder has a checkpoint of this number or a later one. */
  static BooleanSupplier hasCheckpoint(Path out, int number) {
    return () ->
        Stream.ofNullable(out.resolve("checkpoints").toFile().list())
            .flatMap(Arrays::stream)
            .anyMatch(
                name ->
                    name.endsWith(".checkpoint")
                        && Integer.parseInt(name.substring(0, 8)) >= number);
  }

  static JsonNode result(Path out) {
    return new JsonMapper().readTree(out.resolve("result.json"));
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  String out() {
    return read(out);
  }

  String err() {
    return read(err);
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  @Override
  public void close() {
    if (process.isAlive()) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
