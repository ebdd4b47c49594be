package dev.tiller.api;

/** How a solve ended. */
public enum Status {
  /** The certificate meets the tolerances: a local solution. */
  OPTIMAL,
  /** An oracle or the cluster failed, or the objective cannot be evaluated. */
  FAILED,
  /** The violation is above tolerance, and at a local minimum within the bounds. */
  INFEASIBLE,
  /** The objective improves without limit over feasible points. */
  UNBOUNDED,
  /** The budget of calls, time or iterations ran out. */
  LIMIT,
  /** No step helps, yet the certificate does not meet the tolerances. */
  STALLED,
  /** A signal or the caller stopped the run. */
  INTERRUPTED
}
