package dev.tiller.internal.report;

import dev.tiller.api.Status;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.problem.ProblemSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What the commands print for a person on standard output. */
public final class Summary {
  /** Rows of a table that still leave the verdict on the screen. */
  private static final int ROWS = 20;

  private Summary() {}

  /** The verdict, the point and the constraints. */
  public static String of(Finished run) {
    Map<String, String> facts = Facts.verdict(run);
    if (run.data().rowsRead() > 0) {
      facts.put("rows", Facts.rows(run.data()));
    }
    facts.putAll(Facts.effort(run));
    return Figures.printable(
        run.status()
            + ": "
            + run.outcome().message()
            + "\n\n"
            + lines(facts)
            + Grids.variables(run, ROWS).text()
            + Grids.constraints(run, ROWS).text()
            + whyNoErrors(run)
            + notes(run.notes()));
  }

  /** The problem's size, what was detected in its data, and each used column. */
  public static String ofInput(ProblemSpec spec, DataSummary data, List<Shape> variables) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("problem", spec.name());
    facts.put("variables", Figures.count(variables.stream().mapToLong(Shape::size).sum()));
    facts.put("constraints", Figures.count(spec.constraints().size()));
    facts.put("method", spec.solver().method().name().toLowerCase(Locale.ROOT));
    facts.put("oracle", spec.solver().valuesOnly() ? "value" : "gradient");
    facts.putAll(Facts.data(data));
    return Figures.printable(
        lines(facts) + Grids.columns(data, Integer.MAX_VALUE).text() + notes(data.notes()));
  }

  /** A message that may repeat the user's input, made safe for a terminal. */
  public static String ofMessage(String message) {
    return Figures.printable(message);
  }

  /** A fit to a table is expected to come with standard errors, unless they were turned off. */
  private static String whyNoErrors(Finished run) {
    boolean expected =
        run.outcome().status() == Status.OPTIMAL
            && run.data().rowsRead() > 0
            && !Boolean.FALSE.equals(run.spec().solver().standardErrors());
    return expected && !run.hasStandardErrors()
        ? run.errors().reasons().stream()
            .findFirst()
            .map(reason -> "\nNo standard errors: " + reason + ".\n")
            .orElse("")
        : "";
  }

  private static String lines(Map<String, String> facts) {
    int width = facts.keySet().stream().mapToInt(String::length).max().orElse(0);
    StringBuilder out = new StringBuilder();
    facts.forEach(
        (name, value) ->
            out.append("  ")
                .append(name)
                .append(" ".repeat(width + 2 - name.length()))
                .append(value)
                .append('\n'));
    return out.toString();
  }

  private static String notes(List<String> notes) {
    return notes.isEmpty()
        ? ""
        : notes.stream().collect(Collectors.joining("\nNote: ", "\nNote: ", "\n"));
  }
}
