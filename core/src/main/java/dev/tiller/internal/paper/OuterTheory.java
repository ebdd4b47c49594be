package dev.tiller.internal.paper;

/**
 * The inputs of Algorithms 3.1 and 4.2, and what Theorems 3.1 and 4.3 say of them.
 *
 * @param firstPenalty ρ₀
 * @param increase τ
 * @param steering ξ
 */
record OuterTheory(Constants constants, double firstPenalty, double increase, double steering) {
  /** (κ_g² + ε/4)^½. */
  private double gradientSize(double epsilon) {
    return Math.sqrt(Math.pow(constants.gradientBound(), 2) + epsilon / 4);
  }

  /** 2C̄ + (2C̄)^½ (L_g + L_J)^½, with C̄ from (3.19). */
  private double leading(double epsilon) {
    double bar =
        constants.jacobianBound() / constants.jacobianLipschitz()
            + gradientSize(epsilon) / constants.gradientLipschitz();
    return 2 * bar + Math.sqrt(2 * bar * constants.lipschitz(1));
  }

  /** The least that ρ can be after so many outer iterations. */
  double penalty(double iterations) {
    return firstPenalty + iterations * increase;
  }

  /** N̂ of (3.28), and at least two. */
  double iterations(double epsilon) {
    double tilde =
        Math.max(
            Math.pow(2 * leading(epsilon) / steering, 2),
            2 * gradientSize(epsilon) / (1 - steering));
    return Math.max(2, Math.ceil((tilde / Math.sqrt(epsilon) - firstPenalty) / increase + 1));
  }

  /** The bound (3.26) on E[θ(x_N)]. */
  double thetaBound(double epsilon, double iterations) {
    double penalty = penalty(iterations - 1);
    return leading(epsilon) / (steering * Math.sqrt(penalty)) * Math.pow(epsilon, 0.25)
        + gradientSize(epsilon) / ((1 - steering) * penalty);
  }
}
