package dev.tiller.internal.adaptive;

/** Why a descent on one sample ended. */
enum Ending {
  /** The certificate holds, and no probe finds a better point. */
  CONVERGED,
  /** What is left to gain is below the sampling noise. */
  NOISE,
  /** The point is infeasible, and the penalty method is not mending that. */
  STUCK,
  /** The point is feasible, and no step helps. */
  STALLED,
  UNBOUNDED,
  /** Φ falls without limit, at points that may not be feasible. */
  DIVERGED,
  /** It has taken all the steps that it is allowed. */
  EXHAUSTED,
  /** A value or a derivative at the point is not finite. */
  UNDEFINED
}
