package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.prox.EuclideanPenalty;
import dev.tiller.internal.prox.Metric;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;

/** Step (a) of Algorithm 3.1 in the metric: chooses ρ, and with it the step. */
final class Steering {
  /** ξ of (3.5). */
  private static final double SHARE = 0.1;

  private static final double GROWTH = 4;
  private static final int MOST_RAISES = 25;

  /** A linearised violation this small beside the terms that make it up is none. */
  private static final double NONE = 1e-10;

  /**
   * A step with its promise.
   *
   * @param decrease of the linearised penalty function
   * @param blocked whether the linearised constraints offer next to no cut in the violation
   */
  record Proposal(Subproblem problem, Step step, double decrease, boolean blocked) {}

  private Steering() {}

  /** Gives each constraint the weight that makes a violation of one a move of about one scale. */
  static void weigh(State state, Estimate at, double[] scale) {
    double[][] jacobian = at.jacobian();
    double[] values = at.constraints();
    double[] weights = state.weights.clone();
    for (int i = 0; i < weights.length; i++) {
      double size = Math.max(Feasibility.reach(jacobian[i], scale), Math.abs(values[i]));
      double wanted = size > 1e-150 ? 1 / size : weights[i] > 0 ? weights[i] : 1;
      // Every change alters the merit function, so small ones are not made.
      weights[i] = wanted > 10 * weights[i] || wanted < weights[i] / 10 ? wanted : weights[i];
    }
    boolean changed = !Arrays.equals(weights, state.weights);
    state.weights = weights;
    double slope = Feasibility.reach(at.gradient(), scale);
    double needed = state.penalty().gauge(state.multipliers);
    if (state.penalty == 0) {
      state.penalty = slope > 1e-280 ? slope : Math.max(at.terms(0), 1e-8);
    } else if (changed && needed > 0) {
      state.penalty = Math.min(Math.max(2 * needed, state.penalty), Math.max(10 * needed, slope));
    }
    state.leastViolation = changed ? Double.POSITIVE_INFINITY : state.leastViolation;
  }

  /**
   * Raises ρ until the step earns its share of the feasibility on offer.
   *
   * @param ample a ρ that dwarfs the metric
   */
  static Proposal propose(State state, Subproblem problem, Metric metric, double ample) {
    Penalty unit = new EuclideanPenalty(1, state.weights);
    double violation = unit.of(problem.violation());
    double offer = Double.NaN;
    for (int raises = 0; ; raises++) {
      EuclideanPenalty penalty = state.penalty();
      Step step = metric.prox(problem, penalty);
      double left = unit.of(problem.violationAfter(step.move()));
      double decrease = problem.decrease(step.move(), penalty);
      double gauge = penalty.gauge(step.multipliers());
      if (gauge <= (1 - SHARE) * state.penalty) {
        return new Proposal(problem, step, decrease, false);
      }
      if (Double.isNaN(offer)) {
        Subproblem alone = problem.withGradient(new double[problem.gradient().length]);
        Step towards =
            metric.prox(
                alone, new EuclideanPenalty(Math.max(ample, 1e3 * state.penalty), state.weights));
        offer =
            violation
                - Math.min(
                    Math.min(left, violation), unit.of(problem.violationAfter(towards.move())));
      }
      boolean attainable = violation - offer <= NONE * violation;
      boolean blocked = !attainable && offer <= 1e-7 * violation;
      boolean earned =
          violation - left >= 0.5 * offer - NONE * violation
              && decrease >= SHARE * state.penalty * offer;
      if (blocked
          || (earned && !attainable)
          || raises == MOST_RAISES
          || state.penalty > 1e6 * ample) {
        return new Proposal(problem, step, decrease, blocked);
      }
      state.penalty *= GROWTH;
    }
  }

  /** Lets ρ fall back when it is far above the multipliers, where it would only shorten steps. */
  static void relax(State state) {
    double needed = state.penalty().gauge(state.multipliers);
    if (needed > 0 && state.penalty > 8 * needed) {
      state.penalty = Math.max(4 * needed, state.penalty / 10);
    }
  }
}
