package dev.tiller.benchmarks;

import java.util.List;

/**
 * The time that a whole solve takes for each oracle call, when samples are drawn rather than read.
 */
public final class SampleCosts {
  private SampleCosts() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) {
    for (String solver :
        List.of("oracle: gradient", "oracle: value", "oracle: value, method: paper")) {
      try (InProcess problem =
          InProcess.of(Convergence.problem(solver + ", tolerance: 1e-6, max_calls: 1e8"))) {
        long calls = problem.solve().work().oracleCalls();
        Figures.line(
            "%-30s %5.1f ns a call", solver, 1e9 * Figures.seconds(problem::solve) / calls);
      }
    }
  }
}
