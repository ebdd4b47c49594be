package dev.tiller.internal.problem;

import org.jspecify.annotations.Nullable;

/**
 * The {@code solver} section of a problem. Null means that the default depends on the problem.
 *
 * @param valuesOnly whether the oracle is {@code value}, with its default already applied
 * @param maxSeconds infinite if there is no limit
 */
public record SolverSpec(
    Method method,
    boolean valuesOnly,
    @Nullable Double tolerance,
    double feasibility,
    long seed,
    @Nullable Long maxCalls,
    double maxSeconds,
    double checkpointSeconds,
    @Nullable Long driverSamples,
    @Nullable Boolean standardErrors,
    PaperSpec paper) {

  /** The inner method. */
  public enum Method {
    ADAPTIVE,
    PAPER
  }
}
