package dev.tiller.benchmarks;

import dev.tiller.internal.linalg.Vectors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How Tiller's own time and memory change with the rows, the cores, the heap and the format. */
record Scaling(Launcher launcher, int runs) {
  private String tall(int rows) {
    return Races.logistic(launcher.table("tall", rows), "", "");
  }

  private Figures repeat(String name, Supplier<String> run) {
    Figures figures = new Figures();
    for (int i = 0; i < runs; i++) {
      figures.add(run.get());
    }
    figures.print(name);
    return figures;
  }

  /** Small problems in process, JVM start included. They are among the acceptance cases. */
  void small() {
    for (String name : List.of("swissmetro-logit", "swissmetro-mixed")) {
      Path problem = Path.of("../shared/cases/real", name + ".yaml");
      if (!Files.exists(problem)) {
        Figures.line("%s is skipped: %s is absent", name, problem);
        continue;
      }
      List<String> command =
          List.of(
              "scripts/tiller",
              "solve",
              problem.toString(),
              "--out",
              Launcher.WORK.resolve("out").toString());
      launcher.run(command);
      Figures.line(
          "%-22s %.2f s",
          name,
          Figures.median(Vectors.of(runs, run -> Figures.seconds(() -> launcher.run(command)))));
    }
  }

  /** The ratio differs more between JVMs than within one, so each run has its own. */
  void pass() {
    for (int run = 0; run < runs; run++) {
      launcher.show(RoundCosts.class, "pass", launcher.table("tall", Races.TALL_ROWS));
    }
  }

  void rows() {
    double[] times = new double[2];
    for (int k = 0; k < 2; k++) {
      int rows = k == 0 ? Races.TALL_ROWS / 10 : Races.TALL_ROWS;
      Figures figures =
          repeat(
              rows + " rows", () -> launcher.solve(tall(rows), Launcher.SEPARATE_EXECUTOR, "512m"));
      Figures.line("%-22s the driver held at most %d MB", "", launcher.driverMegabytes());
      times[k] = figures.load() + figures.solve();
    }
    Figures.line("ten times the rows take %.1fx the time", times[1] / times[0]);
  }

  void cores() {
    Figures one =
        repeat("one core", () -> launcher.solve(tall(Races.TALL_ROWS), "local[1]", Launcher.HEAP));
    Figures two = repeat("two cores", () -> launcher.solve(tall(Races.TALL_ROWS)));
    Figures.line(
        "two cores: solve %.2fx, load %.2fx", one.solve() / two.solve(), one.load() / two.load());
  }

  void spill() {
    repeat(
        "1.6 GB in a 1 GB heap",
        () -> launcher.solve(tall(Races.TALL_ROWS), Launcher.MASTER, "1g"));
  }

  void million() {
    StringBuilder problem =
        new StringBuilder(
            Races.logistic(
                launcher.table("million", 200_000),
                ", lower: -0.3, upper: 0.3",
                " + 1e-4 * sum(w^2)"));
    problem.append("subject_to:\n  ball: sum(w^2) <= 25\n");
    for (int k = 1; k < 10; k++) {
      problem.append(
          "  part%d: sum(w[%d:%d]) == %d\n"
              .formatted(k, 1 << (2 * k - 2), k == 9 ? 1_000_000 : 1 << (2 * k), k - 1));
    }
    repeat(
        "1M variables", () -> launcher.solve(problem.toString(), Launcher.SEPARATE_EXECUTOR, "1g"));
    Figures.line("%-22s the driver's heap was 1 GB", "");
  }

  void text() {
    String table = launcher.table("text", 1_000_000);
    String columns =
        IntStream.range(0, SyntheticTables.COLUMNS)
            .mapToObj(j -> "x" + j)
            .collect(Collectors.joining(", "));
    String problem =
        Races.logistic(table, "", "")
            .replaceFirst(
                "}", ", format: csv, columns: [label, " + columns + "], vectors: {features: x*}}");
    double[] tiller = new double[runs];
    double[] spark = new double[runs];
    for (int run = 0; run < runs; run++) {
      Figures figures = new Figures();
      figures.add(launcher.solve(problem));
      tiller[run] = figures.load();
      spark[run] = Double.parseDouble(launcher.program(RoundCosts.class, "csv", table).strip());
    }
    Figures.line(
        "into the cache: Tiller %.1f s, Spark's CSV reader %.1f s: %.1fx",
        Figures.median(tiller),
        Figures.median(spark),
        Figures.median(spark) / Figures.median(tiller));
  }
}
