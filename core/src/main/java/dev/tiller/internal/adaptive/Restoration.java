package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.random.Stream64;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Minimises the violation alone. A problem is called infeasible only when that has reached a local
 * minimum above the tolerance, from the present point, from the start, and from a few others.
 */
final class Restoration {
  /** Further starts for a cheap problem, scattered ever more widely. */
  private static final int RESTARTS = 8;

  private static final int MOST_STEPS = 500;

  /** A cut in the violation to this share lets the penalty method try again. */
  private static final double PROGRESS = 0.01;

  /** What restoration came to. */
  enum Verdict {
    RESTORED,
    INFEASIBLE,
    UNDECIDED
  }

  /** A verdict, its point, and the length of the violation there. */
  record Attempt(Verdict verdict, double[] x, double violation) {}

  private final Task constraints;
  private final Stage stage;
  private final double[] start;

  /** Prepares for a task whose oracle gives the constraints. */
  Restoration(Task constraints, Sample sample, double[] start) {
    this.constraints = constraints;
    this.stage = new Stage(sample, true, 0);
    this.start = start;
  }

  /**
   * Runs from a point.
   *
   * @param earlier the least violation that restoration has reached before on this sample
   */
  Attempt run(double[] x, double[] scale, double earlier) {
    Estimate here = estimate(x);
    double goal = PROGRESS * Math.min(earlier, Vectors.norm(constraints.rules().violation(here)));
    Attempt best = scaled(x, goal);
    boolean cheap =
        constraints.milliseconds(stage.sample(), constraints.size()) < 3 && !constraints.wide();
    Stream64 random = new Stream64(x.length);
    for (int k = 0; k <= (cheap ? RESTARTS : 0) && best.verdict() != Verdict.RESTORED; k++) {
      double spread = k == 0 ? 0 : Math.pow(2, k / 2.0 - 1);
      double[] shake = Vectors.of(x.length, j -> spread * scale[j] * random.nextNormal());
      Attempt other =
          scaled(constraints.rules().moved(k % 2 == 0 ? start : best.x(), 1, shake), goal);
      best =
          other.verdict() == Verdict.RESTORED || other.violation() < 0.999 * best.violation()
              ? other
              : best;
    }
    if (best.verdict() == Verdict.RESTORED) {
      return best;
    }
    Attempt plain =
        descend(best.x(), Vectors.filled(constraints.rules().equalities().length, 1), goal);
    // In the user's units a badly scaled constraint can look stuck, so that run alone proves
    // nothing.
    return plain.verdict() == Verdict.RESTORED || plain.verdict() == best.verdict() ? plain : best;
  }

  /**
   * A feasible point near one that is far out, if one can also be found where rounding hides
   * nothing.
   */
  Optional<double[]> feasibleNear(double[] far, double[] home) {
    Attempt attempt = scaled(far, 0);
    return attempt.verdict() == Verdict.RESTORED && scaled(home, 0).verdict() == Verdict.RESTORED
        ? Optional.of(attempt.x())
        : Optional.empty();
  }

  private Estimate estimate(double[] x) {
    return constraints.estimate(x, stage.sample(), Depth.GRADIENTS);
  }

  /** Descends with the constraints on one scale, and again if that scale has changed on the way. */
  private Attempt scaled(double[] from, double goal) {
    Attempt attempt = new Attempt(Verdict.UNDECIDED, from, Double.POSITIVE_INFINITY);
    State state = new State(from, constraints.rules().equalities().length);
    for (int round = 0; round < 3 && attempt.verdict() != Verdict.RESTORED; round++) {
      Estimate at = estimate(attempt.x());
      double[] before = state.weights;
      Steering.weigh(
          state,
          at,
          Vectors.of(
              from.length,
              j -> Math.max(Math.abs(at.x()[j]), Math.abs(start[j]) > 0 ? Math.abs(start[j]) : 1)));
      if (!at.finite() || Arrays.equals(before, state.weights)) {
        break;
      }
      attempt = descend(attempt.x(), state.weights, goal);
    }
    return attempt;
  }

  private Attempt descend(double[] from, double[] weights, double goal) {
    Rules rules = constraints.rules();
    Task task =
        new Task(
            new ViolationOracle(constraints.oracle(), rules.equalities(), weights),
            constraints.rounds(),
            new Rules(
                rules.lower(),
                rules.upper(),
                new boolean[0],
                Math.min(rules.tolerance(), 1e-6),
                rules.feasibility(),
                false),
            constraints.tuning(),
            constraints.sampled(),
            constraints.simulated(),
            -1);
    Descent descent = new Descent(task, from, start, null);
    Optional<Ending> ending = Optional.empty();
    while (ending.isEmpty()) {
      ending =
          descent.state.iterations < MOST_STEPS
              ? descent.iterate(stage, survey -> {})
              : Optional.of(Ending.EXHAUSTED);
    }
    double[] x = descent.state.x;
    Estimate at = estimate(x);
    if (!at.finite()) {
      return new Attempt(Verdict.UNDECIDED, from, Double.POSITIVE_INFINITY);
    }
    double violation = Vectors.norm(rules.violation(at));
    boolean met = Feasibility.of(at, rules, descent.scales.at(x), at.samples()).met();
    if (met
        || (violation <= goal && ending.get() != Ending.CONVERGED)
        || nearlyMet(at, weights, violation, goal)) {
      return new Attempt(Verdict.RESTORED, x, violation);
    }
    return new Attempt(
        ending.get() == Ending.CONVERGED ? Verdict.INFEASIBLE : Verdict.UNDECIDED, x, violation);
  }

  /** Squaring the violation hides its last digits, which the penalty method can still remove. */
  private boolean nearlyMet(Estimate at, double[] weights, double violation, double goal) {
    double[] left = constraints.rules().violation(at);
    return violation <= goal
        && IntStream.range(0, left.length)
            .allMatch(i -> Math.abs(left[i]) <= 1e-5 * Math.max(at.terms(i + 1), 1 / weights[i]));
  }
}
