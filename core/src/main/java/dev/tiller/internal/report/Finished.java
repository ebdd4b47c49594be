package dev.tiller.internal.report;

import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.StandardErrors;
import dev.tiller.internal.problem.ProblemSpec;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Everything that is known of a run once it has ended, whatever its status.
 *
 * @param notes remarks for a person: the data's, the solver's and the run's own
 */
public record Finished(
    String id,
    Instant started,
    ProblemSpec spec,
    DataSummary data,
    Outcome outcome,
    StandardErrors errors,
    List<Trace.Step> trace,
    List<String> notes,
    Effort effort) {
  /** The 97.5% point of the standard normal distribution. */
  private static final double NORMAL_QUANTILE = 1.959963984540054;

  /** The time that each stage took, and the Spark jobs of the load and the solve. */
  public record Effort(
      double loadSeconds, double solveSeconds, double standardErrorSeconds, int sparkJobs) {}

  /** The status as result files spell it. */
  public String status() {
    return outcome.status().name().toLowerCase(Locale.ROOT);
  }

  /** The lower end of the 95% interval of a variable's component; NaN if it has none. */
  double lower95(int index) {
    return outcome.variables()[index] - NORMAL_QUANTILE * errors.variables()[index];
  }

  /** The upper end of that interval. */
  double upper95(int index) {
    return outcome.variables()[index] + NORMAL_QUANTILE * errors.variables()[index];
  }

  boolean hasStandardErrors() {
    return Arrays.stream(errors.variables()).anyMatch(Double::isFinite);
  }
}
