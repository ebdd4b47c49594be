package dev.tiller.system;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A standalone cluster of this test's own, started by scripts/cluster. */
final class Cluster {
  private static final Path SCRIPT = Command.ROOT.resolve("scripts/cluster");

  private final Path folder;
  private final Map<String, String> environment;

  /** Starts a master and two workers of this version of Spark. */
  Cluster(Path folder, String version) throws Exception {
    this.folder = folder;
    Path jars = Command.ROOT.resolve("spark-runtime/target/spark-" + version + "/jars");
    if (!Files.isDirectory(jars)) {
      Command.start(
              Command.ROOT,
              Map.of(),
              "mvn",
              "-B",
              "-Dquick",
              "-pl",
              "spark-runtime",
              "-Pspark-3.5",
              "package")
          .exits(0);
    }
    environment =
        Map.of(
            "TILLER_CLUSTER_DIR", folder.resolve("cluster").toString(),
            "TILLER_CLUSTER_PORT", Integer.toString(freePort()),
            "TILLER_SPARK_JARS", jars.toString());
    script("start").exits(0);
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  private Command script(Object... arguments) throws IOException {
    return Command.start(folder, environment, SCRIPT, List.of(arguments));
  }

  /** Submits the jar, with options for Spark and then for Tiller, once both executors are there. */
  Command submit(List<?> sparkOptions, Object... arguments) throws IOException {
    return script(
        "submit",
        List.of(
            "--conf", "spark.kryo.registrationRequired=true", "--conf", "spark.ui.enabled=false"),
        List.of(
            "--conf", "spark.scheduler.minRegisteredResourcesRatio=1", "--total-executor-cores", 2),
        sparkOptions,
        Command.JAR,
        List.of(arguments));
  }

  /** The master, the workers, and all that they have started. */
  private List<ProcessHandle> processes() throws Exception {
    return Pattern.compile("process (\\d+)")
        .matcher(script("status").exits(0).out())
        .results()
        .flatMap(match -> ProcessHandle.of(Long.parseLong(match.group(1))).stream())
        .flatMap(daemon -> Stream.concat(Stream.of(daemon), daemon.descendants()))
        .toList();
  }

  /** The executors that this cluster's workers are running. */
  List<ProcessHandle> executors() throws Exception {
    return processes().stream()
        .filter(
            process ->
                process
                    .parent()
                    .flatMap(parent -> parent.info().commandLine())
                    .orElse("")
                    .contains("tiller.cluster="))
        .toList();
  }

  /** The logs of the newest application's executors. */
  List<String> executorLogs() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("cluster"))) {
      List<Path> logs =
          files.filter(file -> file.toString().matches(".*/app-[^/]*/\\d+/stderr")).toList();
      Function<Path, String> application =
          log -> log.getParent().getParent().getFileName().toString();
      String newest = logs.stream().map(application).max(Comparator.naturalOrder()).orElseThrow();
      List<String> texts = new ArrayList<>();
      for (Path log : logs) {
        if (application.apply(log).equals(newest)) {
          texts.add(Files.readString(log));
        }
      }
      return texts;
    }
  }

  /** Stops the cluster, and asserts that nothing of it is left. */
  void stop() throws Exception {
    List<ProcessHandle> running;
    try {
      running = processes();
    } finally {
      script("stop").exits(0);
    }
    script("status").exits(1);
    Command.await(
        () -> running.stream().allMatch(process -> process.info().commandLine().isEmpty()));
  }
}
