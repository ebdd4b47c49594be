package dev.tiller.internal.paper;

/**
 * The constants of the paper's assumptions, for the objective as it is minimised.
 *
 * @param variables n
 * @param gradientLipschitz L_g, above zero
 * @param jacobianLipschitz L_J, above zero
 * @param noise σ
 * @param lowest f^low
 * @param objectiveBound κ_f
 * @param constraintBound κ_c
 * @param gradientBound κ_g
 * @param jacobianBound κ_J
 */
record Constants(
    int variables,
    double gradientLipschitz,
    double jacobianLipschitz,
    double noise,
    double lowest,
    double objectiveBound,
    double constraintBound,
    double gradientBound,
    double jacobianBound) {

  /** L = L_g + L_h L_J, as in (3.14). */
  double lipschitz(double penaltyLipschitz) {
    return gradientLipschitz + penaltyLipschitz * jacobianLipschitz;
  }

  /** The bound on D_Φ of Remark 3.3. */
  double gapBound(double penalty) {
    return objectiveBound + penalty * constraintBound - lowest;
  }

  /** (n + 4)(κ_g² + σ²), which bounds half the mean square of (4.7) as μ vanishes. */
  double smoothedSquare() {
    return (variables + 4) * (gradientBound * gradientBound + noise * noise);
  }
}
