package dev.tiller.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tiller.api.Progress;
import dev.tiller.api.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Writes {@code report.html}: one page with no script, which asks nothing of the network. */
public final class HtmlReport {
  /** Rows of a table that a person will still scroll through. */
  private static final int ROWS = 100;

  /** Characters shown of the problem, which may hold long lists. */
  private static final int SOURCE_CHARACTERS = 20_000;

  private final StringBuilder page = new StringBuilder();
  private final Finished run;

  private HtmlReport(Finished run) {
    this.run = run;
  }

  public static void write(Finished run, OutputStream out) throws IOException {
    HtmlReport report = new HtmlReport(run);
    report.head();
    report.verdict();
    report.variables();
    report.constraints();
    report.charts();
    report.input();
    report.timings();
    out.write(report.page.append("</main></body></html>\n").toString().getBytes(UTF_8));
  }

  private void head() throws IOException {
    page.append(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        """);
    element("title", "", run.spec().name() + ": " + run.status());
    try (InputStream style = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      page.append("<style>\n").append(new String(style.readAllBytes(), UTF_8)).append("</style>");
    }
    page.append("</head><body><main>\n");
  }

  private void verdict() {
    page.append("<header class=\"").append(run.status()).append("\">");
    element("h1", "", headline());
    element("p", "message", run.outcome().message());
    element("p", "aside", run.spec().name() + " \u00b7 status " + run.status());
    page.append("</header>\n");
    facts(Facts.verdict(run));
    run.notes().forEach(note -> element("p", "note", note));
  }

  private String headline() {
    return switch (run.outcome().status()) {
      case OPTIMAL -> "Solved: this is a local " + (run.spec().maximize() ? "maximum" : "minimum");
      case INFEASIBLE -> "Infeasible: no nearby point meets the constraints";
      case UNBOUNDED -> "Unbounded: the objective improves without limit";
      case LIMIT -> "Not finished: the budget ran out";
      case STALLED -> "Not finished: no step helps";
      case INTERRUPTED -> "Not finished: the run was interrupted";
      case FAILED -> "Failed: there is no answer";
    };
  }

  private void variables() {
    if (run.outcome().variables().length == 0) {
      return;
    }
    element("h2", "", "Variables");
    if (run.outcome().status() != Status.OPTIMAL) {
      element("p", "aside", "This is where the run ended. It is not a solution.");
    } else if (!run.hasStandardErrors()) {
      run.errors().reasons().stream()
          .distinct()
          .limit(3)
          .forEach(reason -> element("p", "aside", "No standard error: " + reason));
    }
    table(Grids.variables(run, ROWS));
  }

  private void constraints() {
    if (run.outcome().constraints().values().length == 0) {
      return;
    }
    element("h2", "", "Constraints");
    table(Grids.constraints(run, ROWS));
    if (Arrays.stream(run.outcome().constraints().shadowPrices()).anyMatch(Double::isFinite)) {
      element(
          "p",
          "aside",
          "A shadow price is the change in the best objective for each unit added to the right side.");
    }
  }

  private void charts() {
    List<Trace.Step> trace = run.trace();
    if (trace.isEmpty()) {
      return;
    }
    boolean constrained = !run.spec().constraints().isEmpty();
    element("h2", "", "Progress");
    page.append("<div class=\"charts\">\n")
        .append(Chart.of("Objective", trace, Progress::objective, false))
        .append(constrained ? Chart.of("Violation", trace, Progress::violation, true) : "")
        .append(Chart.of("Stationarity", trace, Progress::stationarity, true))
        .append(constrained ? Chart.of("Penalty", trace, Progress::penalty, true) : "")
        .append(Chart.of("Sample size", trace, Progress::samples, true))
        .append("</div>\n");
  }

  private void input() {
    String source = run.spec().source();
    element("h2", "", "Problem");
    element(
        "pre",
        "",
        source.length() > SOURCE_CHARACTERS
            ? source.substring(0, SOURCE_CHARACTERS) + "\n[cut short here]"
            : source);
    if (run.data().rowsRead() > 0) {
      element("h2", "", "Data");
      facts(Facts.data(run.data()));
      table(Grids.columns(run.data(), ROWS));
    }
  }

  private void timings() {
    element("h2", "", "Timings");
    Map<String, String> facts = Facts.effort(run);
    facts.put("started", run.started().truncatedTo(ChronoUnit.SECONDS).toString());
    facts.put("run", run.id());
    facts(facts);
  }

  private void facts(Map<String, String> facts) {
    page.append("<dl>");
    facts.forEach(
        (name, value) -> {
          element("dt", "", name);
          element("dd", "", value);
        });
    page.append("</dl>\n");
  }

  private void table(Grid grid) {
    page.append("<div class=\"scroll\"><table><thead>");
    row("th", grid, grid.head());
    page.append("</thead><tbody>");
    grid.rows().forEach(cells -> row("td", grid, cells));
    page.append("</tbody></table></div>\n");
    if (!grid.remark().isEmpty()) {
      element("p", "aside", grid.remark());
    }
  }

  private void row(String tag, Grid grid, List<String> cells) {
    page.append("<tr>");
    for (int c = 0; c < cells.size(); c++) {
      boolean violated = c > 0 && cells.get(c).equals(Grids.VIOLATED);
      element(tag, grid.isFigure(c) ? "figure" : violated ? "violated" : "", cells.get(c));
    }
    page.append("</tr>");
  }

  /** The only way in which the user's text reaches the page. */
  private void element(String tag, String style, String text) {
    page.append('<')
        .append(tag)
        .append(style.isEmpty() ? "" : " class=\"" + style + "\"")
        .append('>');
    page.append(
        Figures.printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
    page.append("</").append(tag).append(">\n");
  }
}
