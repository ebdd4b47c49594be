package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.certificate.Yardsticks;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.prox.Subproblem;

/**
 * All that is worked out at one point before a step is tried.
 *
 * @param noise the change in Φ that cannot be told from none
 * @param negligible the gain below which a step is not worth taking
 * @param withheld the gain that a floor on the curvature hides. It is zero except on a table, where
 *     even the faintest slope along a flat direction is real.
 * @param size the step's length, in scales
 * @param limited whether the trust region has shaped the step
 */
record Survey(
    Certificate certificate,
    Curvature.Local metric,
    Steering.Proposal proposal,
    double[] scale,
    double noise,
    double negligible,
    double withheld,
    double size,
    boolean limited) {
  /** The box around the trust region, which holds the moves that damping does not. */
  private static final double BOX = 1.5;

  /** A wide model has no damping, and relies on its line search. */
  private static final double WIDE_BOX = 100;

  /** A sample's derivative that spreads less than this, beside its curvature, does not spread. */
  private static final double NO_SPREAD = 1e-8;

  /** Noise that moves a variable by this share of its scale makes it wander. */
  private static final double WANDERING = 0.3;

  /** Steers, and certifies the point. It updates the state's penalty, weights and multipliers. */
  static Survey of(
      Task task,
      Stage stage,
      Estimate at,
      State state,
      Curvature curvature,
      double[] scale,
      double[] spread) {
    Steering.weigh(state, at, scale);
    double box = task.wide() ? WIDE_BOX : BOX * state.radius;
    Subproblem problem = task.rules().subproblem(at, scale, box);
    boolean provisional = task.sampled() && (!stage.last() || task.tuning().rough);
    // Endless samples certify a point only if it holds still from one sample to the next.
    double wandering =
        task.rules().endless() && !task.tuning().rough
            ? Math.min(WANDERING, 3 * Math.pow((double) at.samples(), -0.4))
            : WANDERING;
    Curvature.Local metric =
        curvature.local(
            at,
            problem,
            state.multipliers,
            new Curvature.Region(scale, state.radius, provisional ? wandering : 0));
    double ample =
        state.multipliers.length == 0
            ? 0
            : 1e6
                * Vectors.largestBend(
                    Curvature.stiffness(curvature.diagonal(), at.gradient(), scale), scale);
    Steering.Proposal proposal = Steering.propose(state, problem, metric, ample);
    double[] multipliers = proposal.step().multipliers();
    state.multipliers = Vectors.finite(multipliers) ? multipliers : new double[multipliers.length];
    Certificate certificate = certify(task, stage, at, state.multipliers, curvature, scale, spread);
    double noise = objectiveNoise(task, at, spread);
    // A penalty that has soared must not make a real gain on a table look like the constraints'
    // rounding.
    double excusable =
        task.exactTable()
            ? noise + task.rules().tolerance() * objectiveSize(at)
            : Double.POSITIVE_INFINITY;
    for (int i = 0; i < multipliers.length; i++) {
      boolean binds = task.rules().equalities()[i] || problem.values()[i] > -at.rounding(i + 1);
      noise += binds ? state.penalty * state.weights[i] * at.rounding(i + 1) : 0;
    }
    noise += task.tuning().rough ? 3 * at.spread(0) / Math.sqrt((double) at.samples()) : 0;
    double size = Vectors.largestRatio(proposal.step().move(), scale);
    return new Survey(
        certificate,
        metric,
        proposal,
        scale,
        noise,
        Math.max(Math.min(noise, excusable), negligible(task, at, curvature, scale)),
        task.exactTable() ? metric.withheld(problem) : 0,
        size,
        metric.damped() || size >= 0.99 * box);
  }

  /** The rounding error of the objective, with that inside the samples and of their sum. */
  private static double objectiveNoise(Task task, Estimate at, double[] spread) {
    double inside = 0;
    for (int j = 0; j < spread.length; j++) {
      inside += spread[j] * Math.abs(at.x()[j]);
    }
    return at.rounding(0) * (1 + Math.sqrt((double) at.samples()) / 200)
        + Math.ulp(1.0) * inside
        + task.tuning().noise;
  }

  static Certificate certify(
      Task task,
      Stage stage,
      Estimate at,
      double[] multipliers,
      Curvature curvature,
      double[] scale,
      double[] spread) {
    double[] x = at.x();
    double[] diagonal = curvature.diagonal();
    double[] coupling = curvature.coupling(x);
    double noise = objectiveNoise(task, at, spread);
    // A fillet's curvature is no measure of the function that it rounds.
    double sharpness = Math.min(1, 10 * task.tuning().fineness);
    double size = objectiveSize(at);
    double[] bend = new double[x.length];
    double[] rounding = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double built = sharpness * diagonal[j] * Math.max(Math.abs(x[j]), 0.01 * scale[j]);
      bend[j] =
          spread[j] <= NO_SPREAD * built
              ? built
              : Math.sqrt(sharpness * diagonal[j]) * Math.sqrt(size);
      rounding[j] =
          4 * Math.ulp(1.0) * coupling[j]
              + noise / (task.differenced() ? task.tuning().radii[j] : scale[j]);
    }
    return Certificate.of(
        at,
        task.rules(),
        new Yardsticks(scale, spread, bend, rounding),
        multipliers,
        stage.fitted());
  }

  /** What a gain is measured against: the objective, or one sample's spread if that is less. */
  static double objectiveSize(Estimate at) {
    double size = Math.abs(at.objective());
    return at.spread(0) > 0 ? Math.min(size, at.spread(0)) : size;
  }

  Estimate at() {
    return certificate.at();
  }

  /**
   * No gain is small beside an objective of zero, so there the variables' last digits set the
   * limit.
   */
  private static double negligible(Task task, Estimate at, Curvature curvature, double[] scale) {
    double resolution =
        1e-22 * Vectors.dot(scale, scale, curvature.diagonal())
            + 1e-18 * Feasibility.reach(at.gradient(), scale);
    return Math.abs(at.objective()) <= resolution
        ? resolution
        : Math.pow(task.rules().tolerance(), 1.5) * objectiveSize(at);
  }
}
