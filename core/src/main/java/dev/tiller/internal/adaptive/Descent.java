package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.prox.EuclideanPenalty;
import dev.tiller.internal.prox.Metric;
import dev.tiller.internal.prox.Subproblem;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the penalty function Φ on one sample, an iteration at a time: measure, steer, certify,
 * search. Between iterations everything is in the archive, so a run can resume there.
 */
final class Descent {
  private static final int MOST_FAILURES = 3;
  private static final int MOST_ESCAPES = 30;
  private static final double LARGEST_RADIUS = 10;

  /** Negligible steps that a cheap problem still takes, for digits that cost nothing. */
  private static final int POLISHING_STEPS = 3;

  /** Steps in a row, lost in the noise, after which no more can be had. */
  private static final int MOST_IDLE = 12;

  /** Steps without a cut in the violation after which restoration takes over. */
  private static final int PATIENCE = 30;

  /** Steps after which a descent counts as slow. */
  private static final int SLOW = 15;

  final State state;
  final Scales scales = new Scales();
  final Curvature curvature;
  final Divergence divergence = new Divergence();
  private final Task task;
  private final double[] start;
  private final @Nullable Retraction retraction;
  private @Nullable Estimate current;
  private @Nullable Survey latest;
  private @Nullable Certificate best;
  private boolean mayLeap;

  /**
   * Starts at a point; {@code start} is the problem's own, which hints at the variables' scales.
   */
  Descent(Task task, double[] point, double[] start, @Nullable Retraction retraction) {
    this.retraction = retraction;
    this.task = task;
    this.start = start;
    state = new State(point, task.rules().equalities().length);
    curvature = task.wide() ? new LimitedCurvature(task, scales) : new DenseCurvature(task, scales);
  }

  /** The last survey, which may be of an earlier point or sample. */
  Optional<Survey> latest() {
    return Optional.ofNullable(latest);
  }

  /** Whether the step of the iteration that has just ended in noise can be taken on trust. */
  boolean mayLeap() {
    return mayLeap;
  }

  /** The certificate of the best point that was surveyed, on the sample then in use. */
  Optional<Certificate> best() {
    return Optional.ofNullable(best);
  }

  /** Certifies any point, with the curvature as it stands. */
  Certificate certify(Stage stage, double[] x) {
    curvature.distrust();
    defaultRadii(x);
    Estimate at = task.estimate(x, stage.sample(), curvature.depth());
    return Survey.certify(
        task,
        stage,
        at,
        state.multipliers,
        curvature,
        scales.at(x),
        curvature.spread(at, state.multipliers));
  }

  /** Gives an oracle of values radii, if the run ended before it was examined. */
  void defaultRadii(double[] x) {
    if (task.differenced() && task.tuning().radii.length == 0) {
      task.tuning().relativeRadius = Probing.FINEST;
      task.tuning().radii = Vectors.times(Probing.FINEST, scales.at(x));
    }
  }

  /** Judges the present point as the last iteration of a descent would, and stays there. */
  Verifier.Verdict verify(Stage stage) {
    Estimate at = current(stage);
    double[] spread = curvature.spread(at, state.multipliers);
    scales.guess(task, stage.sample(), at, spread, start);
    curvature.refresh(at, stage.sample(), state.multipliers, spread);
    Survey survey = Survey.of(task, stage, at, state, curvature, scales.at(state.x), spread);
    state.idle = POLISHING_STEPS;
    boolean optimal =
        survey.certificate().passes(task.rules())
            && settled(survey, NoiseComparison.of(task, stage, survey, state))
            && confirm(stage, survey).equals(Optional.of(Ending.CONVERGED));
    return new Verifier.Verdict(survey.certificate(), optimal);
  }

  /** The estimate at the present point. */
  Estimate current(Stage stage) {
    Depth depth = curvature.depth();
    Depth read = state.depth;
    if (read == null || (depth == Depth.DIAGONALS && read != depth)) {
      latest = task.wide() ? null : latest;
      current = task.estimate(state.x, stage.sample(), depth);
      state.depth = depth;
    } else if (current == null) {
      // After a resume: these calls were counted when they were first made.
      long calls = task.rounds().calls();
      task.rounds().restore(0);
      try {
        current = task.estimate(state.x, stage.sample(), read);
      } finally {
        task.rounds().restore(calls);
      }
    }
    return current;
  }

  /** Runs one iteration, telling the listener of the point's certificate before any step. */
  Optional<Ending> iterate(Stage stage, Consumer<Survey> listener) {
    Estimate at = current(stage);
    if (!at.finite()) {
      return Optional.of(Ending.UNDEFINED);
    }
    double[] spread = curvature.spread(at, state.multipliers);
    if (!scales.known()) {
      scales.guess(task, stage.sample(), at, spread, start);
      if (state.multipliers.length > 0) {
        // A step with no curvature gives multipliers to measure the curvature with.
        Survey.of(task, stage, at, state, curvature, scales.at(state.x), spread);
      }
    }
    if (curvature.refresh(at, stage.sample(), state.multipliers, spread)
        && Probing.retune(task, at, scales, curvature)) {
      state.depth = null;
      return Optional.empty();
    }
    latest = null;
    Survey survey = Survey.of(task, stage, at, state, curvature, scales.at(state.x), spread);
    latest = survey;
    best = state.remember(survey.certificate()) ? survey.certificate() : best;
    listener.accept(survey);
    Optional<Ending> diverged =
        divergence.judge(survey.certificate(), task.rules(), scales.excursion(state.x));
    return diverged.isPresent() ? diverged : decide(stage, survey);
  }

  private Optional<Ending> decide(Stage stage, Survey survey) {
    Certificate certificate = survey.certificate();
    NoiseComparison noise = NoiseComparison.of(task, stage, survey, state);
    mayLeap = noise.leaps();
    if (certificate.passes(task.rules()) && settled(survey, noise)) {
      // Endless samples certify only a point that has not been fitted to them.
      return state.steps > 0 && !stage.last() ? Optional.of(Ending.NOISE) : confirm(stage, survey);
    }
    if (!certificate.feasibility().met() && stuck(survey)) {
      return Optional.of(Ending.STUCK);
    }
    if (noise.ends()) {
      return Optional.of(Ending.NOISE);
    }
    if (state.failures >= MOST_FAILURES || state.idle >= (task.wide() ? 4 : 1) * MOST_IDLE) {
      return !certificate.feasibility().met() ? Optional.of(Ending.STUCK) : confirm(stage, survey);
    }
    if (state.steps >= mostSteps(stage)) {
      return Optional.of(Ending.EXHAUSTED);
    }
    step(stage, survey);
    return Optional.empty();
  }

  private int mostSteps(Stage stage) {
    if (!stage.last()) {
      return task.milliseconds(stage.sample(), task.size()) < 3 ? 200 : 60;
    }
    return task.milliseconds(stage.sample(), 1) < 1 && task.size() < 50 ? 10_000 : 3000;
  }

  /**
   * Whether the model's step has nothing left to gain: a small gradient alone can hide a valley.
   */
  private boolean settled(Survey survey, NoiseComparison noise) {
    double promise =
        survey.proposal().decrease() / (survey.limited() ? Math.min(1, state.radius) : 1)
            + survey.withheld();
    double[] x = state.x;
    double[] extent = Vectors.of(x.length, j -> Math.max(Math.abs(x[j]), 1e-6 * survey.scale()[j]));
    boolean still =
        !survey.limited()
            && Vectors.largestRatio(survey.proposal().step().move(), extent)
                <= 0.01 * task.rules().tolerance();
    // A tiny step ends the descent only if it gains little, or all that is left of an objective of
    // zero.
    double size = Math.abs(survey.at().objective());
    still &= promise <= task.rules().tolerance() * size || promise >= 0.1 * size;
    boolean polishing = !task.sampled() && !task.wide() && state.idle < POLISHING_STEPS;
    return still || noise.small() || (promise <= survey.negligible() && !polishing);
  }

  private boolean stuck(Survey survey) {
    double violation =
        new EuclideanPenalty(1, state.weights).of(survey.certificate().feasibility().violation());
    if (violation < 0.9 * state.leastViolation || violation < 1e-4) {
      state.leastViolation = violation;
      state.sinceLessViolation = 0;
      state.penaltyThen = state.penalty;
    }
    // A penalty that soars while the violation stays is feeding on its own curvature.
    boolean soars = state.penalty > 1e5 * state.penaltyThen && state.sinceLessViolation > 2;
    return survey.proposal().blocked() || soars || ++state.sinceLessViolation > PATIENCE;
  }

  /** Ends at a feasible point, unless fresh curvature or a probe shows a way on. */
  private Optional<Ending> confirm(Stage stage, Survey survey) {
    Estimate at = survey.at();
    if (!curvature.trusted(at, state.multipliers)) {
      curvature.distrust();
      return Optional.empty();
    }
    double negligible = 10 * survey.negligible();
    boolean unreached =
        survey.withheld()
            > Math.max(negligible, task.rules().tolerance() * Survey.objectiveSize(at));
    boolean passes = survey.certificate().passes(task.rules()) && !unreached;
    if (state.incumbent.length > 0
        && !(at.objective() < state.incumbentObjective - state.incumbentMargin)) {
      // The last escape led nowhere better.
      return passes
              && !state.beaten()
              && at.objective() <= state.incumbentObjective + state.incumbentMargin
          ? Optional.of(Ending.CONVERGED)
          : retreat(Ending.STALLED);
    }
    Optional<double[]> better =
        new Escape(task, at, survey.scale())
            .search(
                survey.metric().doubtful(stage.sample()), start, stage.sample(), state, negligible);
    if (better.isEmpty() || state.escapes == MOST_ESCAPES) {
      // If a probe has only just found a way on that the model could not see, the model is blind
      // here.
      boolean blind =
          Math.abs(at.objective()) > negligible
              && state.incumbent.length > 0
              && Vectors.largestRatio(Vectors.minus(state.x, state.incumbent), survey.scale())
                  < 1e-4;
      return Optional.of(passes && better.isEmpty() && !blind ? Ending.CONVERGED : Ending.STALLED);
    }
    state.escapes++;
    state.retreated = false;
    state.incumbent = state.x;
    state.incumbentObjective = at.objective();
    state.incumbentMargin = negligible;
    jumpTo(better.get());
    return Optional.empty();
  }

  /** Goes back to the point that the last escape left, or ends if there is none to go back to. */
  Optional<Ending> retreat(Ending otherwise) {
    if (state.incumbent.length == 0 || state.retreated || state.beaten()) {
      return Optional.of(otherwise);
    }
    state.retreated = true;
    jumpTo(state.incumbent);
    return Optional.empty();
  }

  /** Goes to a point other than by a step. */
  void jumpTo(double[] point) {
    state.moveTo(point);
    state.reliable = false;
    curvature.forget();
  }

  /** Goes to a point, and forgets the penalty and the multipliers. */
  void restart(double[] point) {
    jumpTo(point);
    state.penalty = 0;
    state.multipliers = new double[state.multipliers.length];
  }

  /** The point that a share of a survey's step leads to. */
  double[] along(Survey survey, double share) {
    return retraction == null
        ? task.rules().moved(survey.at().x(), share, survey.proposal().step().move())
        : retraction.along(survey, share, state.penalty());
  }

  private void step(Stage stage, Survey survey) {
    Estimate from = survey.at();
    Depth depth =
        curvature.depthAfterStep(from, from.objective() - survey.proposal().decrease() / 2);
    LineSearch search =
        new LineSearch(
            task, stage.sample(), depth, survey, state.penalty(), share -> along(survey, share));
    Optional<LineSearch.Found> result =
        search.run(
            task.wide() ? 1e3 : Math.max(state.radius, 0.5) / survey.size(),
            settler(stage, survey));
    divergence.searched(search.sawMinusInfinity);
    if (result.isEmpty()) {
      state.reliable = false;
      state.failures++;
      if (curvature.fresh()) {
        state.radius = Math.max(1e-15, Math.min(state.radius, survey.size()) / 100);
      } else {
        curvature.forget();
      }
      return;
    }
    LineSearch.Found found = result.get();
    Estimate to = found.at();
    curvature.learn(
        Vectors.minus(to.x(), from.x()), to.gradientChange(from, state.multipliers), to);
    resize(found, found.share() * survey.size());
    Steering.relax(state);
    boolean passes = survey.certificate().passes(task.rules());
    double stationarity = survey.certificate().stationarity();
    boolean advances = !passes && stationarity < state.idleStationarity / 2;
    state.idle =
        found.gain() <= (passes ? survey.negligible() : survey.noise()) && !advances
            ? state.idle + 1
            : 0;
    state.idleStationarity = state.idle == 0 ? stationarity : state.idleStationarity;
    state.failures = state.idle > 0 ? state.failures : 0;
    state.x = to.x();
    state.depth = depth;
    state.steps++;
    state.iterations++;
    current = to;
  }

  /** For a cheap problem that has taken many steps, which suggests a curved valley. */
  private LineSearch.@Nullable Settler settler(Stage stage, Survey survey) {
    if (state.steps < SLOW || task.size() > 50 || task.milliseconds(stage.sample(), 1) > 3) {
      return null;
    }
    return (at, share) -> {
      double radius = 0.2 * share * survey.size();
      Subproblem problem = task.rules().subproblem(at, survey.scale(), radius);
      Metric metric =
          curvature.local(
              at, problem, state.multipliers, new Curvature.Region(survey.scale(), radius / 2, 0));
      return task.rules().moved(at.x(), 1, metric.prox(problem, state.penalty()).move());
    };
  }

  private void resize(LineSearch.Found found, double length) {
    state.reliable = found.share() == 1 && found.ratio() > 0.3;
    double radius = state.radius;
    if (found.share() < 1) {
      radius = Math.max(2 * length, radius / 30);
    } else if (found.ratio() < 0.1) {
      radius = Math.max(length / 2, radius / 30);
    } else if (found.ratio() > 0.5) {
      radius = Math.max(radius, 3 * length);
    }
    state.radius = Math.max(1e-15, Math.min(radius, LARGEST_RADIUS));
  }

  void archive(Archive archive) {
    state.archive(archive);
    scales.archive(archive);
    curvature.archive(archive);
    divergence.archive(archive);
  }
}
