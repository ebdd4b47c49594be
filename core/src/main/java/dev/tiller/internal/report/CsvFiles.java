package dev.tiller.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.api.Progress;
import dev.tiller.internal.outcome.Shape;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;

/** Writes {@code solution.csv} and {@code trace.csv}, as RFC 4180 text in UTF-8. */
public final class CsvFiles {
  /** A spreadsheet takes a cell that begins with one of these for a formula. */
  private static final String FORMULA_STARTS = "=+-@";

  private CsvFiles() {}

  /** A row for each component of each variable. */
  public static void solution(Finished run, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    row(out, "variable", "index", "label", "value", "standard_error", "lower_95", "upper_95");
    for (Shape shape : run.outcome().variableShapes()) {
      String name = text(shape.name());
      for (int k = 0; k < shape.size(); k++) {
        int i = shape.offset() + k;
        row(
            out,
            name,
            shape.vector() ? Integer.toString(k) : "",
            shape.labels().isEmpty() ? "" : text(shape.labels().get(k)),
            number(run.outcome().variables()[i]),
            number(run.errors().variables()[i]),
            number(run.lower95(i)),
            number(run.upper95(i)));
      }
    }
    out.flush();
  }

  /** A row for each iteration that the trace has kept. */
  public static void trace(Finished run, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    row(
        out,
        "iteration",
        "samples",
        "oracle_calls",
        "objective",
        "violation",
        "stationarity",
        "penalty",
        "seconds");
    for (Trace.Step step : run.trace()) {
      Progress progress = step.progress();
      row(
          out,
          Integer.toString(progress.iteration()),
          Long.toString(progress.samples()),
          Long.toString(progress.oracleCalls()),
          number(progress.objective()),
          number(progress.violation()),
          number(progress.stationarity()),
          number(progress.penalty()),
          Figures.digits(step.seconds(), 4));
    }
    out.flush();
  }

  private static void row(Writer out, String... cells) throws IOException {
    out.write(String.join(",", cells));
    out.write('\n');
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Double.toString(value == 0 ? 0.0 : value) : "";
  }

  /** Semicolons and tabs are quoted too, since a spreadsheet may split on them. */
  private static String text(String text) {
    String words = text.stripLeading();
    String inert =
        !words.isEmpty() && FORMULA_STARTS.indexOf(words.charAt(0)) >= 0 ? "'" + text : text;
    boolean plain = inert.chars().noneMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0);
    return plain ? inert : '"' + inert.replace("\"", "\"\"") + '"';
  }
}
