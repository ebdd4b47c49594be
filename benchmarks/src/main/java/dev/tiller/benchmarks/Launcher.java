package dev.tiller.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Starts every measured program in a JVM of its own, through SparkSubmit and with the same options.
 */
final class Launcher {
  static final String MASTER = "local[2]";

  /**
   * A master and one executor in processes of their own, so that the driver's heap holds no cache.
   */
  static final String SEPARATE_EXECUTOR = "local-cluster[1,2,6144]";

  static final String HEAP = "8g";
  static final Path WORK = Path.of("benchmarks/target").toAbsolutePath();

  private static final String TILLER = "spark-job/target/tiller.jar";
  private static final String BENCHMARKS = "benchmarks/target/benchmarks.jar";

  private final Path jars = Path.of(System.getProperty("spark.jars.folder"));

  private static List<String> java(String heap, String classPath) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return new ArrayList<>(
        List.of(
            java,
            "@conf/jvm.options",
            "--add-modules=jdk.incubator.vector",
            "-XX:+UseParallelGC",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages",
            // A machine's own BLAS starts threads in every task, and makes MLlib far slower.
            "-Ddev.ludovic.netlib.blas.allowNative=false",
            "-Ddev.ludovic.netlib.lapack.allowNative=false",
            "-Xmx" + heap,
            "-cp",
            classPath));
  }

  private List<String> submit(String master, String heap) {
    List<String> command = java(heap, jars + "/*");
    command.add("-Xlog:gc:file=" + WORK.resolve("driver-gc.log") + "::filecount=0");
    command.addAll(
        List.of(
            "-Dlog4j2.configurationFile=conf/log4j2.properties",
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            master,
            "--properties-file",
            "conf/spark-defaults.conf"));
    for (String setting :
        List.of(
            "executor.memory=6g",
            "ui.enabled=false",
            "driver.host=127.0.0.1",
            "driver.bindAddress=127.0.0.1",
            "serializer=org.apache.spark.serializer.KryoSerializer")) {
      command.addAll(List.of("--conf", "spark." + setting));
    }
    return command;
  }

  /** Runs a command, and returns its standard output. */
  String run(List<String> command) {
    Path log = WORK.resolve("last.log");
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
      Files.write(jars.resolveSibling("RELEASE"), new byte[0]);
      builder
          .environment()
          .putAll(
              Map.of(
                  "SPARK_HOME",
                  String.valueOf(jars.getParent()),
                  "SPARK_SCALA_VERSION",
                  "2.13",
                  "SPARK_LOCAL_IP",
                  "127.0.0.1"));
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IllegalStateException("A run failed; see " + log + "\n" + output);
      }
      return output;
    } catch (IOException | InterruptedException fault) {
      throw new IllegalStateException(fault);
    }
  }

  /** Runs a program of this module on Spark, and returns what it prints. */
  String program(Class<?> main, String... arguments) {
    List<String> command = submit(MASTER, HEAP);
    command.addAll(List.of("--jars", TILLER, "--class", main.getName(), BENCHMARKS));
    command.addAll(List.of(arguments));
    return run(command);
  }

  void show(Class<?> main, String... arguments) {
    System.out.print(program(main, arguments));
  }

  void kernel() {
    List<String> command =
        java(
            "1g",
            String.join(
                File.pathSeparator,
                BENCHMARKS,
                TILLER,
                "benchmarks/target/dependency/*",
                jars + "/*"));
    command.add(KernelBenchmark.class.getName());
    System.out.print(run(command));
  }

  /** The folder of a synthetic table, which is made if it is not there. */
  String table(String kind, int rows) {
    Path folder = WORK.resolve("data").resolve(kind + "-" + rows);
    if (!Files.exists(folder.resolve("_SUCCESS"))) {
      program(SyntheticTables.class, kind, Integer.toString(rows), folder.toString());
    }
    return folder.toString();
  }

  /** Solves with tiller.jar, and returns result.json. A verdict other than optimal is a failure. */
  String solve(String problem, String master, String heap) {
    try {
      Path file =
          Files.writeString(
              WORK.resolve("problem.yaml"), problem + "solver: {standard_errors: false}\n");
      List<String> command = submit(master, heap);
      command.addAll(
          List.of(TILLER, "solve", file.toString(), "--out", WORK.resolve("out").toString()));
      run(command);
      return Files.readString(WORK.resolve("out/result.json"));
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  String solve(String problem) {
    return solve(problem, MASTER, HEAP);
  }

  /** The most megabytes that the last driver held after a collection. */
  int driverMegabytes() {
    try {
      return Pattern.compile("->(\\d+)M")
          .matcher(Files.readString(WORK.resolve("driver-gc.log")))
          .results()
          .mapToInt(found -> Integer.parseInt(found.group(1)))
          .max()
          .orElseThrow();
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }
}
