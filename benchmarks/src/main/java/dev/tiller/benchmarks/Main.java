package dev.tiller.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the named benchmarks, and prints each one's figures. */
public final class Main {
  private Main() {}

  /** Takes the benchmarks' names, or none for all; {@code --runs=N} sets the repeats. */
  public static void main(String[] arguments) {
    List<String> names = new ArrayList<>();
    int runs = 3;
    for (String argument : arguments) {
      if (argument.matches("--runs=[1-9]\\d?")) {
        runs = Integer.parseInt(argument.substring("--runs=".length()));
      } else {
        names.add(argument);
      }
    }
    Launcher launcher = new Launcher();
    Races races = new Races(launcher, runs);
    Scaling scaling = new Scaling(launcher, runs);
    Map<String, Runnable> all = new LinkedHashMap<>();
    all.put("tall", races::tall);
    all.put("bounded", races::bounded);
    all.put("wide", () -> races.sparse("wide"));
    all.put("topics", () -> races.sparse("topics"));
    all.put("constrained", races::constrained);
    all.put("pass", scaling::pass);
    all.put("kernel", launcher::kernel);
    all.put("small", scaling::small);
    all.put("rows", scaling::rows);
    all.put("cores", scaling::cores);
    all.put("spill", scaling::spill);
    all.put("million", scaling::million);
    all.put(
        "partitions",
        () -> launcher.show(RoundCosts.class, "partitions", launcher.table("split", 1_000_000)));
    all.put("text", scaling::text);
    all.put("samples", () -> launcher.show(SampleCosts.class));
    all.put("convergence", () -> launcher.show(Convergence.class, "docs/convergence.svg"));
    if (!all.keySet().containsAll(names)) {
      System.err.println(
          "Usage: scripts/benchmark [--runs=N] [" + String.join(" | ", all.keySet()) + "]...");
      System.exit(names.contains("--help") ? 0 : 2);
    }
    for (String name : names.isEmpty() ? all.keySet() : names) {
      System.out.println("== " + name);
      requireNonNull(all.get(name)).run();
    }
  }
}
