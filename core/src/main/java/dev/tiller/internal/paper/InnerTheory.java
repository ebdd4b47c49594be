package dev.tiller.internal.paper;

/** What the paper prescribes for one subproblem. Budgets count estimates, as the paper does. */
sealed interface InnerTheory {
  /** The N̄ of Theorem 2.2 or 4.2 has the form max(a/ε² + b/ε, c). */
  record Terms(double overSquare, double overEpsilon, double least) {}

  Terms terms();

  /** m for a budget, before it is kept between 1 and N̄. */
  double idealBatch(double budget);

  /** μ for a budget; zero where gradients are known. */
  double smoothing(double budget);

  /** L. */
  double lipschitz();

  /** (2.10) or (4.11). */
  default double budget(double epsilon) {
    Terms terms = terms();
    return Math.max(
        terms.overSquare() / (epsilon * epsilon) + terms.overEpsilon() / epsilon, terms.least());
  }

  /** (3.13) or (4.20), which are the same at a quarter of ε. */
  default double penaltyBudget(double epsilon) {
    return budget(epsilon / 4);
  }

  /** The least ε for which a budget meets (3.13) or (4.20). */
  default double epsilon(double budget) {
    Terms terms = terms();
    double half = terms.overEpsilon() / 2;
    return 4 * (half + Math.sqrt(half * half + terms.overSquare() * budget)) / budget;
  }

  /** (2.12), (3.15), (4.14) or (4.21). */
  default double batch(double budget) {
    return Math.ceil(Math.min(budget, Math.max(1, idealBatch(budget))));
  }

  /** The constant schedule that spends a budget. */
  default Schedule.Constant schedule(double budget) {
    double batch = batch(budget);
    return new Schedule.Constant(
        Math.ceil(budget / batch), 1 / lipschitz(), batch, smoothing(budget));
  }

  /**
   * Theorem 2.2.
   *
   * @param gap D_Φ
   * @param batchConstant D̃
   */
  record FirstOrder(double lipschitz, double gap, double noise, double batchConstant)
      implements InnerTheory {
    /** The D̃ that minimises (A.9). */
    static double bestBatchConstant(double lipschitz, double gap) {
      return 4 * gap / (3 * lipschitz);
    }

    @Override
    public Terms terms() {
      // (2.11)
      double first = noise * noise / batchConstant;
      double second = 8 * noise / Math.sqrt(batchConstant);
      double third = 6 * noise * Math.sqrt(batchConstant);
      return new Terms(
          Math.pow(gap * second + lipschitz * third, 2),
          32 * lipschitz * gap,
          first / (lipschitz * lipschitz));
    }

    @Override
    public double idealBatch(double budget) {
      return noise / lipschitz * Math.sqrt(budget / batchConstant);
    }

    @Override
    public double smoothing(double budget) {
      return 0;
    }
  }

  /**
   * Theorem 4.2, with the (n + 4)³ that its proof needs where (4.11) prints n + 4.
   *
   * @param smoothingConstant D̃₁
   * @param batchConstant D̃₂
   */
  record ZerothOrder(
      Constants constants,
      double lipschitz,
      double gap,
      double smoothingConstant,
      double batchConstant)
      implements InnerTheory {
    /** The D̃₂ that minimises (A.17). */
    static double bestBatchConstant(Constants constants, double lipschitz, double gap) {
      return 2 * gap / (3 * lipschitz * constants.smoothedSquare());
    }

    /** A D̃₁ whose term in (A.17) stays below a fifth of the next, whatever the batch. */
    static double smallSmoothingConstant(Constants constants, double gap) {
      return 0.1 * gap / (constants.gradientLipschitz() * Math.pow(constants.variables() + 4, 3));
    }

    @Override
    public Terms terms() {
      // (4.12)
      double first = 24 * constants.smoothedSquare() * Math.sqrt(batchConstant);
      double smoothed =
          112
              * constants.gradientLipschitz()
              * smoothingConstant
              * Math.pow(constants.variables() + 4, 3);
      return new Terms(
          Math.pow(16 * gap / Math.sqrt(batchConstant) + lipschitz * first, 2),
          lipschitz * (smoothed + 64 * gap),
          1 / (lipschitz * lipschitz * batchConstant));
    }

    @Override
    public double idealBatch(double budget) {
      return Math.sqrt(budget / batchConstant) / lipschitz;
    }

    /** (4.13) or (4.22). */
    @Override
    public double smoothing(double budget) {
      return Math.sqrt(smoothingConstant / budget);
    }
  }
}
