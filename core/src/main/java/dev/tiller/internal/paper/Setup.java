package dev.tiller.internal.paper;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Tuning;
import dev.tiller.internal.problem.PaperSpec;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The paper's parameters for one problem: those that the user gave, and estimates or defaults for
 * the rest.
 */
final class Setup {
  private static final double USUAL_EPSILON = 0.01;
  private static final double USUAL_STEERING = 0.5;

  /** N within a practical budget: enough outer iterations that no one draw of R matters much. */
  private static final int PRACTICAL_ITERATIONS = 13;

  /**
   * The most inner iterations in a default budget, since each is a round; a stated one allows more.
   */
  private static final double USUAL_ROUNDS = 200;

  private static final double MOST_ROUNDS = 20_000;

  /** The least μ, relative to the point, at which rounding does not swamp (4.7). */
  private static final double LEAST_SMOOTHING = 1e-7;

  /** The keys that a pilot can estimate. */
  static final List<PaperSpec.Key> CONSTANTS =
      List.of(
          PaperSpec.Key.GRADIENT_LIPSCHITZ,
          PaperSpec.Key.JACOBIAN_LIPSCHITZ,
          PaperSpec.Key.GRADIENT_NOISE,
          PaperSpec.Key.OBJECTIVE_LIMIT,
          PaperSpec.Key.OBJECTIVE_BOUND,
          PaperSpec.Key.CONSTRAINT_BOUND,
          PaperSpec.Key.GRADIENT_BOUND,
          PaperSpec.Key.JACOBIAN_BOUND);

  private final Model model;
  private final PaperSpec stated;
  private final Tuning tuning;
  private final double[] findings;
  private final OuterTheory outer;

  /** Combines the stated keys with a pilot's findings, as {@link #flatten} gives them. */
  Setup(Model model, Tuning tuning, double[] findings) {
    this.model = model;
    this.tuning = tuning;
    this.findings = findings;
    stated = model.spec().solver().paper();
    double[] values =
        Vectors.of(
            CONSTANTS.size(),
            k -> given(CONSTANTS.get(k)) ? sign(k) * number(CONSTANTS.get(k), 0) : findings[k]);
    // An exact penalty needs ρ above the multipliers; below them Φ may have no lower bound.
    double first =
        number(PaperSpec.Key.INITIAL_PENALTY, Math.max(1, 2 * findings[CONSTANTS.size()]));
    double forGradient = values[0] > 0 ? values[0] : findings[0];
    double forJacobian = values[1] > 0 ? values[1] : 0.01 * forGradient / first;
    Constants constants =
        new Constants(
            model.start().length,
            forGradient,
            forJacobian,
            values[2],
            values[3],
            values[4],
            values[5],
            values[6],
            values[7]);
    outer =
        new OuterTheory(
            constants,
            first,
            number(PaperSpec.Key.PENALTY_INCREASE, first / 20),
            number(PaperSpec.Key.STEERING, USUAL_STEERING));
  }

  /** The findings in the order of {@link #CONSTANTS}, and then the multipliers' length. */
  static double[] flatten(Constants c, double multipliers) {
    return new double[] {
      c.gradientLipschitz(),
      c.jacobianLipschitz(),
      c.noise(),
      c.lowest(),
      c.objectiveBound(),
      c.constraintBound(),
      c.gradientBound(),
      c.jacobianBound(),
      multipliers
    };
  }

  double[] findings() {
    return findings;
  }

  private double sign(int constant) {
    PaperSpec.Key key = CONSTANTS.get(constant);
    return key == PaperSpec.Key.OBJECTIVE_LIMIT || key == PaperSpec.Key.OBJECTIVE_BOUND
        ? model.sign()
        : 1;
  }

  boolean given(PaperSpec.Key key) {
    return stated.numbers().containsKey(key);
  }

  private double number(PaperSpec.Key key, double otherwise) {
    return stated.numbers().getOrDefault(key, otherwise);
  }

  /** The constants in use, by key and in the user's sign. */
  Map<PaperSpec.Key, Double> constants() {
    double[] values = flatten(outer.constants(), 0);
    Map<PaperSpec.Key, Double> all = new LinkedHashMap<>();
    IntStream.range(0, CONSTANTS.size())
        .forEach(k -> all.put(CONSTANTS.get(k), sign(k) * values[k]));
    return all;
  }

  OuterTheory outer() {
    return outer;
  }

  double epsilon() {
    return number(PaperSpec.Key.EPSILON, USUAL_EPSILON);
  }

  /** N. */
  double iterations(boolean full) {
    return number(
        PaperSpec.Key.OUTER_ITERATIONS, full ? outer.iterations(epsilon()) : PRACTICAL_ITERATIONS);
  }

  /** The calls that one of the paper's estimates takes. */
  int callsPerEstimate() {
    return model.spec().solver().valuesOnly() ? 2 : 1;
  }

  /** The theory of the subproblem for a penalty and a gap D_Φ. */
  InnerTheory inner(double penalty, double estimatedGap) {
    Constants constants = outer.constants();
    double lipschitz = constants.lipschitz(penalty);
    // An estimate can come out below zero; the true gap is at least that of a step of 1/L on noise.
    double gap =
        Math.max(
            estimatedGap,
            1e-4
                * Math.max(constants.smoothedSquare() / (constants.variables() + 4), 1e-100)
                / lipschitz);
    if (!model.spec().solver().valuesOnly()) {
      double batch =
          number(
              PaperSpec.Key.BATCH_CONSTANT,
              InnerTheory.FirstOrder.bestBatchConstant(lipschitz, gap));
      return new InnerTheory.FirstOrder(lipschitz, gap, constants.noise(), batch);
    }
    return new InnerTheory.ZerothOrder(
        constants,
        lipschitz,
        gap,
        number(
            PaperSpec.Key.SMOOTHING_CONSTANT,
            InnerTheory.ZerothOrder.smallSmoothingConstant(constants, gap)),
        number(
            PaperSpec.Key.BATCH_CONSTANT,
            Math.min(1e100, InnerTheory.ZerothOrder.bestBatchConstant(constants, lipschitz, gap))));
  }

  /**
   * N̄ within a practical budget: the theory's if that fits.
   *
   * @param calls what this subproblem may spend
   * @param callsPerRound calls beside the minibatch in each iteration
   */
  double practicalBudget(InnerTheory theory, double calls, double callsPerRound) {
    double rounds =
        model.spec().solver().maxCalls() != null || !model.sampled()
            ? MOST_ROUNDS / (model.sampled() ? 1 : 10)
            : USUAL_ROUNDS;
    double budget =
        Math.max(
            1, Math.floor(Math.min(theory.penaltyBudget(epsilon()), calls / callsPerEstimate())));
    if (!model.sampled() && callsPerEstimate() == 1) {
      // With no noise the batch is one, and more steps cost next to nothing.
      budget = Math.max(1, Math.floor(Math.min(rounds, calls)));
    }
    while (budget > 1 && !fits(theory.schedule(budget), rounds, calls, callsPerRound)) {
      budget = Math.floor(0.95 * budget);
    }
    return Math.max(1, budget);
  }

  private boolean fits(
      Schedule.Constant schedule, double rounds, double calls, double callsPerRound) {
    return schedule.length() <= rounds
        && schedule.length() * (schedule.batch() * callsPerEstimate() + callsPerRound) <= calls;
  }

  /** The theory's schedule for a budget, with μ kept above rounding and above any jumps. */
  Schedule.Constant schedule(InnerTheory theory, double budget, double[] x) {
    Schedule.Constant ideal = theory.schedule(budget);
    double least =
        tuning.rough
            ? Arrays.stream(tuning.radii).min().orElse(0) / 2
            : Math.max(LEAST_SMOOTHING, tuning.relativeRadius / 100) * Vectors.largest(x);
    return ideal.smoothing() == 0
        ? ideal
        : new Schedule.Constant(
            ideal.length(), ideal.stepSize(), ideal.batch(), Math.max(ideal.smoothing(), least));
  }
}
