package dev.tiller.internal.paper;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.prox.Subproblem;

/** The problem (2.1) as Algorithms 2.1 and 4.1 see it. */
interface Composite {
  /**
   * The mean of a new, independent minibatch: of gradients, or of the estimates (4.7).
   *
   * @param smoothing μ, or zero for gradients
   */
  double[] minibatch(double[] x, long size, double smoothing);

  /** The prox subproblem at a point, with exact constraints, for a gradient. */
  Subproblem linearise(double[] x, double[] gradient);

  /** The point after a move. */
  default double[] moved(double[] x, double[] move) {
    return Vectors.plus(x, 1, move);
  }
}
