package dev.tiller.internal.report;

import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.outcome.Outcome;
import java.util.LinkedHashMap;
import java.util.Map;

/** The named facts that both the terminal and the page show, in their order. */
final class Facts {
  /** Enough to compare an objective with a published one. */
  private static final int OBJECTIVE_DIGITS = 10;

  private Facts() {}

  static Map<String, String> verdict(Finished run) {
    Outcome.Certificate certificate = run.outcome().certificate();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "objective",
        Figures.digits(run.outcome().objective(), OBJECTIVE_DIGITS)
            + aside("standard error", run.errors().objective()));
    facts.put(
        "stationarity",
        Figures.digits(certificate.stationarity(), 2)
            + aside("confidence limit", certificate.stationarityBound()));
    if (!run.spec().constraints().isEmpty()) {
      facts.put(
          "violation",
          Figures.digits(certificate.violation(), 2)
              + aside("give or take", certificate.violationMargin()));
    }
    facts.values().removeIf(Figures.NONE::equals);
    return facts;
  }

  private static String aside(String words, double value) {
    return value > 0 ? " (" + words + " " + Figures.digits(value, 2) + ")" : "";
  }

  static Map<String, String> effort(Finished run) {
    Outcome.Work work = run.outcome().work();
    Finished.Effort effort = run.effort();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "work",
        Figures.count(work.iterations(), "iteration")
            + ", "
            + Figures.count(work.oracleCalls(), "oracle call")
            + (run.data().rowsKept() > 0 && work.passes() > 0
                ? ", " + Figures.digits(work.passes(), 3) + " passes"
                : "")
            + (effort.sparkJobs() > 0
                ? ", " + Figures.count(effort.sparkJobs(), "Spark job")
                : ""));
    facts.put(
        "time",
        Figures.seconds(effort.loadSeconds())
            + " to load, "
            + Figures.seconds(effort.solveSeconds())
            + " to solve"
            + (run.hasStandardErrors()
                ? ", " + Figures.seconds(effort.standardErrorSeconds()) + " for standard errors"
                : ""));
    return facts;
  }

  /** What was read and how; nothing for a problem with no data. */
  static Map<String, String> data(DataSummary data) {
    Map<String, String> facts = new LinkedHashMap<>();
    if (data.rowsRead() > 0) {
      facts.put("data", data.source());
      facts.putAll(data.detected());
      facts.put("rows", rows(data));
    }
    return facts;
  }

  static String rows(DataSummary data) {
    return Figures.count(data.rowsKept())
        + (data.rowsKept() < data.rowsRead() ? " of " + Figures.count(data.rowsRead()) : "")
        + (data.rowsDropped() > 0
            ? "; " + Figures.count(data.rowsDropped()) + " left out by 'where'"
            : "")
        + (data.rowsSkipped() > 0
            ? "; " + Figures.count(data.rowsSkipped()) + " skipped for a missing cell"
            : "");
  }
}
