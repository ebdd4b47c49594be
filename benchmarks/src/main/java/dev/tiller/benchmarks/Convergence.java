package dev.tiller.benchmarks;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Plots the residual of Definition 3.3 against the oracle calls, for both methods and both oracles.
 */
public final class Convergence {
  private static final int SEEDS = 5;
  private static final double[] SPREADS = {2, 1.5, 1, 1, 1, 0.8, 0.6, 0.5, 0.4, 0.3};
  private static final List<String> COLOURS = List.of("#0072b2", "#56b4e9", "#d55e00", "#e69f00");

  private Convergence() {}

  /**
   * The leading direction of a stream of ten independent normal numbers, with more keys for the
   * solver.
   */
  static String problem(String solver) {
    return """
        random: {z: {distribution: normal, sd: %s, size: 10}}
        variables: {u: {size: 10, start: 0.3}}
        maximize: E[dot(u, z)^2]
        subject_to: {unit: sum(u^2) == 1}
        solver: {%s}
        """
        .formatted(Arrays.toString(SPREADS), solver);
  }

  /** The least ‖∇f + Jᵀλ‖² over λ, from the closed form of f. */
  private static double residual(double[] u) {
    double[] gradient = Vectors.of(u.length, j -> 2 * SPREADS[j] * SPREADS[j] * u[j]);
    double[] tangent = Vectors.plus(gradient, -Vectors.dot(gradient, u) / Vectors.dot(u, u), u);
    return Vectors.dot(tangent, tangent);
  }

  /** Takes the file for the plot. */
  public static void main(String[] arguments) throws IOException {
    StringBuilder svg = axes();
    int series = 0;
    for (String method : List.of("adaptive", "paper")) {
      for (String oracle : List.of("gradient", "value")) {
        StringBuilder points = new StringBuilder();
        for (double power = 4.5; power <= 7.5; power++) {
          double[] calls = new double[SEEDS];
          double[] residuals = new double[SEEDS];
          for (int seed = 0; seed < SEEDS; seed++) {
            String solver =
                "method: %s, oracle: %s, seed: %d, tolerance: 1e-6, max_calls: %d"
                    .formatted(method, oracle, seed, (long) Math.pow(10, power));
            try (InProcess problem = InProcess.of(problem(solver))) {
              Outcome outcome = problem.solve();
              calls[seed] = (double) outcome.work().oracleCalls();
              residuals[seed] = residual(outcome.variables());
            }
          }
          Figures.line(
              "%-8s %-8s %10.0f calls  squared residual %.1e",
              method, oracle, Figures.median(calls), Figures.median(residuals));
          points
              .append(x(Math.log10(Figures.median(calls))))
              .append(',')
              .append(y(Math.log10(Figures.median(residuals))))
              .append(' ');
        }
        String colour = COLOURS.get(series++);
        svg.append(
            "<polyline points='%s' fill='none' stroke='%s' stroke-width='2.5'/>\n"
                .formatted(points.toString().strip(), colour));
        svg.append(
            "<text x='90' y='%d' fill='%s' font-weight='bold'>%s, %s</text>\n"
                .formatted(250 + 18 * series, colour, method, oracle));
      }
    }
    Files.writeString(Path.of(arguments[0]), svg.append("</svg>\n"));
  }

  private static long x(double power) {
    return Math.round(70 + (power - 4) * 135);
  }

  private static long y(double power) {
    return Math.round(20 + (2 - power) * 40);
  }

  private static StringBuilder axes() {
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 390' font-family='sans-serif' font-size='13'>\n");
    svg.append("<rect width='640' height='390' fill='white'/>\n");
    for (int power = 4; power <= 8; power++) {
      svg.append(
          "<path d='M%d 20V340' stroke='#ddd'/><text x='%1$d' y='358' text-anchor='middle'>1e%d</text>\n"
              .formatted(x(power), power));
    }
    for (int power = -6; power <= 2; power += 2) {
      svg.append(
          "<path d='M70 %dH610' stroke='#ddd'/><text x='62' y='%d' text-anchor='end'>1e%d</text>\n"
              .formatted(y(power), y(power) + 4, power));
    }
    return svg.append("<text x='340' y='380' text-anchor='middle'>oracle calls</text>\n")
        .append(
            "<text transform='translate(16 180) rotate(-90)' text-anchor='middle'>squared residual</text>\n");
  }
}
