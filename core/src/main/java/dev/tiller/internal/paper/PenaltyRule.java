package dev.tiller.internal.paper;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.prox.Criticality;
import dev.tiller.internal.prox.Subproblem;
import java.util.function.DoublePredicate;

/** Step (a) of Algorithms 3.1 and 4.2. */
final class PenaltyRule {
  /** The search ends when the least ρ is known to this share. */
  private static final double ACCURACY = 1e-3;

  private PenaltyRule() {}

  /**
   * Nearly the least ρ, from {@code least} up, with φ_ρ ≥ ρ ξ θ (3.5). The bound (3.8) is always
   * enough, but can be enormous, so it only closes the bracket.
   */
  static double next(Subproblem at, double least, double steering) {
    double theta = Criticality.theta(at);
    DoublePredicate holds = rho -> Criticality.phi(at, rho) >= rho * steering * theta;
    if (theta == 0 || holds.test(least)) {
      return least;
    }
    double sufficient = Math.max(least, Vectors.norm(at.gradient()) / ((1 - steering) * theta));
    double below = least;
    double above = Math.min(2 * least, sufficient);
    while (above < sufficient && !holds.test(above)) {
      below = above;
      above = Math.min(2 * above, sufficient);
    }
    while (above - below > ACCURACY * above) {
      double middle = (below + above) / 2;
      if (holds.test(middle)) {
        above = middle;
      } else {
        below = middle;
      }
    }
    return above;
  }
}
