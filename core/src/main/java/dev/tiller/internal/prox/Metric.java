package dev.tiller.internal.prox;

/** The B of the prox subproblem; the paper's is the identity over γ. */
public interface Metric {
  /** Solves the subproblem. The move is within its bounds. */
  Step prox(Subproblem problem, Penalty penalty);
}
