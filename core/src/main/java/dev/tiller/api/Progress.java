package dev.tiller.api;

/**
 * The state of a solve after one iteration, in the user's units and sign. Figures are those of the
 * iteration's sample; NaN marks one that is not known.
 */
public final class Progress {
  private final int iteration;
  private final long samples;
  private final long oracleCalls;
  private final double objective;
  private final double violation;
  private final double stationarity;
  private final double penalty;

  /** Creates a report of progress; Tiller does this, and so may a test of a listener. */
  public Progress(
      int iteration,
      long samples,
      long oracleCalls,
      double objective,
      double violation,
      double stationarity,
      double penalty) {
    this.iteration = iteration;
    this.samples = samples;
    this.oracleCalls = oracleCalls;
    this.objective = objective;
    this.violation = violation;
    this.stationarity = stationarity;
    this.penalty = penalty;
  }

  /** Steps taken so far. */
  public int iteration() {
    return iteration;
  }

  /** The size of the sample in use. */
  public long samples() {
    return samples;
  }

  /** Samples evaluated so far, each counted once for each point. */
  public long oracleCalls() {
    return oracleCalls;
  }

  /** The objective at the current point. */
  public double objective() {
    return objective;
  }

  /** The largest violation of a constraint. */
  public double violation() {
    return violation;
  }

  /** The distance from first-order optimality, free of units. */
  public double stationarity() {
    return stationarity;
  }

  /** The penalty parameter ρ. */
  public double penalty() {
    return penalty;
  }
}
