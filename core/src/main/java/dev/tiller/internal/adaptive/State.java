package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.prox.EuclideanPenalty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a descent stands between two iterations. Arrays are replaced, never changed. */
final class State {
  double[] x;
  double[] multipliers;

  /** ρ; zero until the first gradient sets it. */
  double penalty;

  /** What each constraint is multiplied by inside the penalty. */
  double[] weights;

  /** The trust region, relative to each variable's scale. */
  double radius = 1;

  /** Whether the last step that was tested did as the model said. */
  boolean reliable;

  /** How deeply x has been read on the present sample; null if it has not. */
  @Nullable Depth depth;

  int iterations;

  /** Steps on the present sample. */
  int steps;

  /** Searches in a row that found no decrease. */
  int failures;

  /** Steps in a row whose gain was negligible. */
  int idle;

  /** The stationarity before them; halving it counts as a gain. */
  double idleStationarity;

  /** Steps since the violation last fell by a tenth, and what it fell to. */
  int sinceLessViolation;

  double leastViolation = Double.POSITIVE_INFINITY;

  /** ρ at that fall. */
  double penaltyThen;

  /** Moves made away from points that looked optimal. */
  int escapes;

  /** The last such point on the present sample, if any, and its objective. */
  double[] incumbent = new double[0];

  double incumbentObjective;

  /** The difference from that objective which counts as none. */
  double incumbentMargin;

  /** Whether the descent has gone back to it. */
  boolean retreated;

  /** The best point on the present sample, with its violation (zero if feasible) and objective. */
  double[] best;

  double bestViolation = Double.POSITIVE_INFINITY;
  double bestObjective;

  State(double[] start, int constraints) {
    x = start;
    best = start;
    multipliers = new double[constraints];
    weights = new double[constraints];
  }

  /** Forgets what held only for the last sample, or the last smoothing. */
  void newStage() {
    moveTo(x);
    steps = 0;
    incumbent = new double[0];
    retreated = false;
    best = x;
    bestViolation = Double.POSITIVE_INFINITY;
  }

  /** Goes to a point other than by a step. */
  void moveTo(double[] point) {
    x = point;
    depth = null;
    failures = 0;
    idle = 0;
    sinceLessViolation = 0;
    leastViolation = Double.POSITIVE_INFINITY;
    radius = Math.max(radius, 0.1);
  }

  /** Keeps the point if it is the best so far, and returns whether it is. */
  boolean remember(Certificate certificate) {
    Feasibility feasibility = certificate.feasibility();
    double violation = feasibility.met() ? 0 : Vectors.norm(feasibility.violation());
    double objective = certificate.at().objective();
    boolean better =
        violation < bestViolation || (violation == bestViolation && objective <= bestObjective);
    if (better) {
      best = x;
      bestViolation = violation;
      bestObjective = objective;
    }
    return better;
  }

  /** Whether a feasible point has been seen that is clearly better than the incumbent. */
  boolean beaten() {
    return bestViolation == 0 && bestObjective < incumbentObjective - incumbentMargin;
  }

  EuclideanPenalty penalty() {
    return new EuclideanPenalty(penalty, weights);
  }

  /** ρ in the user's units: ρ‖v‖₂ with it is no less than the weighted penalty. */
  double userPenalty() {
    return weights.length == 0 ? 0 : penalty * Vectors.largest(weights);
  }

  void archive(Archive archive) {
    x = archive.array("x", x);
    multipliers = archive.array("multipliers", multipliers);
    penalty = archive.number("penalty", penalty);
    weights = archive.array("weights", weights);
    radius = archive.number("radius", radius);
    reliable = archive.flag("reliable", reliable);
    List<Depth> depths = List.of(Depth.GRADIENTS, Depth.GROUPED_GRADIENTS, Depth.DIAGONALS);
    int read = archive.count("depth", depth == null ? -1 : depths.indexOf(depth));
    depth = read < 0 ? null : depths.get(read);
    iterations = archive.count("iterations", iterations);
    steps = archive.count("steps", steps);
    failures = archive.count("failures", failures);
    idle = archive.count("idle", idle);
    idleStationarity = archive.number("idle_stationarity", idleStationarity);
    sinceLessViolation = archive.count("since_less_violation", sinceLessViolation);
    leastViolation = archive.number("least_violation", leastViolation);
    penaltyThen = archive.number("penalty_then", penaltyThen);
    escapes = archive.count("escapes", escapes);
    incumbent = archive.array("incumbent", incumbent);
    incumbentObjective = archive.number("incumbent_objective", incumbentObjective);
    incumbentMargin = archive.number("incumbent_margin", incumbentMargin);
    retreated = archive.flag("retreated", retreated);
    best = archive.array("best", best);
    bestViolation = archive.number("best_violation", bestViolation);
    bestObjective = archive.number("best_objective", bestObjective);
  }
}
