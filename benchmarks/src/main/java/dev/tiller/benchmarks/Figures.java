package dev.tiller.benchmarks;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.errorprone.annotations.FormatMethod;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** The figures of several runs of one thing, each in the shape of a result file. */
final class Figures {
  private final List<JsonNode> runs = new ArrayList<>();

  void add(String json) {
    try {
      runs.add(new ObjectMapper().readTree(json));
    } catch (JsonProcessingException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  /** A field of each run, named by its JSON pointer. */
  private double[] all(String pointer) {
    return runs.stream().mapToDouble(run -> run.requiredAt(pointer).asDouble()).toArray();
  }

  double median(String pointer) {
    return median(all(pointer));
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  double load() {
    return median("/work/load_seconds");
  }

  double solve() {
    return median("/work/solve_seconds");
  }

  double objective() {
    return median("/objective");
  }

  void print(String name) {
    DoubleSummaryStatistics solves = Arrays.stream(all("/work/solve_seconds")).summaryStatistics();
    line(
        "%-22s load %6.2f s  solve %6.2f s (%.2f to %.2f)  %5.1f passes  %3.0f jobs  objective %.12f",
        name,
        load(),
        solve(),
        solves.getMin(),
        solves.getMax(),
        median("/work/passes"),
        median("/work/spark_jobs"),
        objective());
  }

  @FormatMethod
  static void line(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  /** The seconds that something takes. */
  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }
}
