package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.prox.EuclideanPenalty;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Searches along a proposed step for a decrease of the penalty function Φ. */
final class LineSearch {
  private static final double SUFFICIENT = 1e-4;
  private static final int MOST_TRIALS = 30;
  private static final int MOST_SETTLINGS = 4;

  /** Gains this much above the model's suggest a function that flattens, as an exponential does. */
  private static final double FLATTENING = 1.15;

  /**
   * An accepted point.
   *
   * @param share of the proposed step
   * @param ratio of the gain to the one that the model predicted
   */
  record Found(Estimate at, double share, double gain, double ratio) {}

  /** Proposes a short correction to a trial point, given the share of the step that led there. */
  interface Settler {
    double[] settle(Estimate at, double share);
  }

  private final Task task;
  private final Sample sample;
  private final Depth depth;
  private final Estimate from;
  private final Steering.Proposal proposal;
  private final Curvature.Local metric;
  private final EuclideanPenalty penalty;
  private final DoubleFunction<double[]> path;
  private final double noise;
  private final double before;

  /** Prepares a search along a path, which takes a share of the step to a point. */
  LineSearch(
      Task task,
      Sample sample,
      Depth depth,
      Survey survey,
      EuclideanPenalty penalty,
      DoubleFunction<double[]> path) {
    this.task = task;
    this.sample = sample;
    this.depth = depth;
    this.penalty = penalty;
    this.path = path;
    from = survey.at();
    proposal = survey.proposal();
    metric = survey.metric();
    noise = survey.noise();
    before = penalty.of(task.rules().violation(from));
  }

  /** Whether a trial point has given an objective of minus infinity. */
  boolean sawMinusInfinity;

  /** Backtracks, or if the step does better than predicted, goes on up to so many times as far. */
  Optional<Found> run(double furthest, @Nullable Settler settler) {
    double decrease = Math.max(proposal.decrease(), 0);
    double energy = Math.min(metric.energy(proposal.problem(), proposal.step()), decrease);
    double share = 1;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      double[] point = path.apply(share);
      if (Arrays.equals(point, from.x())) {
        break;
      }
      Estimate at = evaluate(point);
      double predicted = share * decrease - share * share * energy / 2;
      at = trial == 0 ? corrected(at, predicted) : at;
      at = settler != null && trial < 2 ? settled(at, share, predicted, settler) : at;
      double gain = gain(at, share * decrease);
      if (gain > SUFFICIENT * share * decrease) {
        Found found = new Found(at, share, gain, predicted > 0 ? gain / predicted : 1);
        boolean flattens =
            share == 1 && gain > 100 * noise && found.ratio() > (task.wide() ? 1.9 : FLATTENING);
        return Optional.of(flattens ? extended(found, furthest) : found);
      }
      if (share * decrease <= noise && trial >= 2) {
        break;
      }
      double best = share * decrease / (2 * (share * decrease - gain));
      share *= Double.isFinite(gain) && best > 0.1 ? Math.min(0.5, best) : 0.1;
    }
    return Optional.empty();
  }

  private Estimate evaluate(double[] point) {
    Estimate at = task.estimate(point, sample, depth);
    sawMinusInfinity |= at.objective() == Double.NEGATIVE_INFINITY;
    return at;
  }

  /** The fall in Φ. Where noise would hide it, the gradients at the two ends give it instead. */
  private double gain(Estimate at, double expected) {
    double after = penalty.of(task.rules().violation(at));
    // Φ may fall without limit away from the constraints, so the violation must not run off.
    if (!at.finite() || after > Math.max(2 * before, penalty.rho())) {
      return Double.NEGATIVE_INFINITY;
    }
    double gain = from.objective() - at.objective() + (before - after);
    if (Math.abs(gain) > noise || expected > 10 * noise) {
      return gain;
    }
    double[] step = Vectors.minus(at.x(), from.x());
    if (task.tuning().rough) {
      return before
          - after
          - (Vectors.dot(from.gradient(), step) + Vectors.dot(at.gradient(), step)) / 2;
    }
    double[] multipliers = proposal.step().multipliers();
    double fall =
        -(Vectors.dot(from.lagrangianGradient(multipliers), step)
                + Vectors.dot(at.lagrangianGradient(multipliers), step))
            / 2;
    return fall > 0 || after < before / 2 ? Math.max(fall, expected / 2) : fall;
  }

  /**
   * Second-order corrections: the step again, allowing for the curvature that the constraints
   * showed.
   */
  private Estimate corrected(Estimate first, double predicted) {
    Subproblem problem = proposal.problem();
    Estimate best = first;
    Estimate last = first;
    int most = task.milliseconds(sample, 1) < 1 && !task.wide() ? 4 : 1;
    for (int round = 0;
        round < most && last.finite() && !(gain(best, predicted) > 0.25 * predicted);
        round++) {
      double[] move = Vectors.minus(last.x(), from.x());
      double excess =
          penalty.of(task.rules().violation(last)) - penalty.of(problem.violationAfter(move));
      if (!(excess > 0.1 * predicted)) {
        break;
      }
      double[] values = Vectors.minus(last.constraints(), Vectors.times(problem.jacobian(), move));
      Estimate next =
          evaluate(
              task.rules()
                  .moved(from.x(), 1, metric.prox(problem.withValues(values), penalty).move()));
      best = gain(next, predicted) > gain(best, predicted) ? next : best;
      if (!(penalty.of(task.rules().violation(next)) < penalty.of(task.rules().violation(last)))) {
        break;
      }
      last = next;
    }
    return best;
  }

  /**
   * A straight step climbs the wall of a curved valley; these short ones go back down to its floor.
   */
  private Estimate settled(Estimate first, double share, double predicted, Settler settler) {
    Estimate best = first;
    double merit = merit(first);
    for (int round = 0;
        round < MOST_SETTLINGS && Double.isFinite(merit) && predicted > 100 * noise;
        round++) {
      Estimate next = evaluate(settler.settle(best, share));
      double fall = merit - merit(next);
      if (fall > 0) {
        best = next;
        merit -= fall;
      }
      if (!(fall > 0.01 * predicted)) {
        break;
      }
    }
    return best;
  }

  private double merit(Estimate at) {
    return at.finite()
        ? at.objective() + penalty.of(task.rules().violation(at))
        : Double.POSITIVE_INFINITY;
  }

  private Found extended(Found first, double furthest) {
    Found best = first;
    for (double share = 2; share <= furthest; share *= 2) {
      Estimate at = evaluate(path.apply(share));
      double gain = gain(at, Double.POSITIVE_INFINITY);
      // After a fall by many orders of magnitude, the gains round to the same number.
      boolean better =
          gain > best.gain()
              || (gain == best.gain() && before == 0 && at.objective() < best.at().objective());
      if (!better) {
        break;
      }
      best = new Found(at, share, gain, first.ratio());
    }
    return best;
  }
}
