package dev.tiller.internal.adaptive;

import dev.tiller.api.Progress;
import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.certificate.Diagnosis;
import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The default method: Algorithm 3.1 with a quasi-Newton inner solver, on samples that grow. Most
 * steps are taken on small samples, and the verdict is given on the whole table or on new samples.
 */
public final class AdaptiveMethod {
  private static final int MOST_RESTORATIONS = 15;
  private static final int MOST_NARROWINGS = 40;

  private final Oracles oracles;
  private final Model model;
  private final Monitor monitor;
  private final Task task;
  private final Task constraints;
  private final Descent descent;
  private final State state;
  private final Ladder ladder;
  private final Smoothing smoothing;
  private final Conclusion conclusion;

  /** Whether the oracle has been tuned to the present sample. */
  private boolean prepared;

  /** Where the stage before began; a larger sample may prefer it to where that stage ended. */
  private double[] fallback;

  private boolean suspect;
  private double[] widerOptimum = new double[0];
  private double widerWidth;
  private int narrowings;
  private int restorations;
  private double leastViolation = Double.POSITIVE_INFINITY;
  private int reported;

  /** Prepares a solve. */
  public AdaptiveMethod(Oracles oracles, Monitor monitor, Start start) {
    this.oracles = oracles;
    this.monitor = monitor;
    model = oracles.model();
    Rules rules = Rules.of(model, oracles.rounds());
    task = Task.of(oracles, rules);
    Oracle alone = oracles.constraints();
    constraints =
        new Task(alone, oracles.rounds(), rules, oracles.tuning(), alone.cost() > 0, false, -1);
    fallback = start instanceof Start.Warm warm ? model.clip(warm.variables()) : model.start();
    descent =
        new Descent(
            task, fallback, model.start(), model.sampled() ? new Retraction(oracles, rules) : null);
    state = descent.state;
    ladder = new Ladder(task, start instanceof Start.Warm);
    smoothing = new Smoothing(oracles);
    conclusion = new Conclusion(oracles, task, descent, ladder, smoothing);
    if (start instanceof Start.Resumed resumed) {
      archive(new Archive(resumed.state(), true));
    }
  }

  /** Solves, and returns the outcome whatever its status. */
  public Outcome solve() {
    try {
      while (true) {
        Snapshot snapshot = new Snapshot();
        archive(new Archive(snapshot, false));
        monitor.offer(snapshot);
        Stage stage = ladder.stage();
        prepare(stage);
        Optional<Outcome> outcome =
            descent.iterate(stage, this::report).flatMap(ending -> react(ending, stage));
        if (outcome.isPresent()) {
          return outcome.get();
        }
      }
    } catch (Stopped stopped) {
      return conclusion.stopped();
    } catch (OracleFailure failure) {
      return conclusion.failed(Objects.toString(failure.getMessage()));
    }
  }

  private void prepare(Stage stage) {
    if (prepared) {
      return;
    }
    if (suspect && !Arrays.equals(fallback, state.x)) {
      List<Reading> both = task.read(List.of(state.x, fallback), stage.sample(), Depth.VALUES);
      if (!(merit(both.get(0)) <= merit(both.get(1))) && Double.isFinite(merit(both.get(1)))) {
        descent.restart(fallback);
      }
    }
    if (smoothing.needed()) {
      smoothing.fit(state.x, stage.sample(), task.samples(stage.sample()));
    }
    if (task.differenced()) {
      new Probing(task, model).calibrate(state.x, descent.scales.at(state.x), stage.sample());
    }
    prepared = true;
  }

  private double merit(Reading reading) {
    double[] values = reading.values();
    double[] violation =
        Subproblem.violation(Arrays.copyOfRange(values, 1, values.length), model.equalities());
    return values[0] + state.penalty().of(violation);
  }

  private void report(Survey survey) {
    if (state.steps + 1 != reported) {
      reported = state.steps + 1;
      Certificate certificate = survey.certificate();
      monitor.progress(
          new Progress(
              state.iterations,
              survey.at().samples(),
              task.rounds().calls(),
              model.sign() * survey.at().objective(),
              Vectors.largest(certificate.feasibility().violation()),
              certificate.stationarity(),
              state.userPenalty()));
    }
  }

  private Optional<Outcome> react(Ending ending, Stage stage) {
    boolean decisive = stage.last() || ladder.ample();
    if (ending == Ending.UNDEFINED) {
      return undefined(stage, decisive);
    }
    Survey survey = descent.latest().orElseThrow();
    if (ending == Ending.DIVERGED && decisive) {
      Optional<double[]> far =
          new Restoration(constraints, stage.sample(), model.start())
              .feasibleNear(state.x, fallback)
              .filter(
                  x ->
                      task.estimate(x, stage.sample(), Depth.GRADIENTS).objective()
                          < survey.at().objective() / 10);
      return far.isPresent() ? far.map(conclusion::unbounded) : restore(stage, survey, true);
    }
    if (ending == Ending.STUCK) {
      return descent.retreat(ending).isEmpty()
          ? Optional.empty()
          : restore(stage, survey, decisive);
    }
    if (ending == Ending.UNBOUNDED && decisive) {
      return Optional.of(conclusion.unbounded(survey.at().x()));
    }
    if (ending == Ending.EXHAUSTED && stage.last()) {
      return descent.retreat(ending).map(none -> conclusion.limit("iterations"));
    }
    if (stage.last() || (ending == Ending.CONVERGED && task.rules().endless())) {
      return finish(ending == Ending.CONVERGED, stage, survey);
    }
    if (ending == Ending.NOISE && descent.mayLeap()) {
      double[] from = state.x;
      // A step within the noise is taken on trust, which saves a pass over this sample.
      state.x = descent.along(survey, 1);
      state.iterations++;
      fallback = from;
      if (state.steps == 0) {
        ladder.skip();
      }
      return climb(false, survey.certificate().noisiness());
    }
    if (descent.scales.excursion(state.x) > 1e6 * Math.max(1, descent.scales.excursion(fallback))) {
      // So far out, noise decides which point a sample prefers.
      descent.restart(fallback);
    }
    // A sample too small to be trusted with a leap may also have been fitted too well.
    boolean misled =
        ending != Ending.NOISE || (state.steps > 0 && survey.at().samples() < 50L * task.size());
    return climb(misled && ending != Ending.CONVERGED, survey.certificate().noisiness());
  }

  private Optional<Outcome> climb(boolean misled, double noisiness) {
    if (!ladder.climb(noisiness, conclusion.callsLeft())) {
      return Optional.of(ladder.gaveUp() ? conclusion.stalled() : conclusion.limit("max_calls"));
    }
    suspect = misled;
    fallback = misled || state.steps == 0 ? fallback : state.best;
    prepared = false;
    reported = 0;
    restorations = 0;
    leastViolation = Double.POSITIVE_INFINITY;
    state.newStage();
    descent.curvature.newSample();
    descent.divergence.reset();
    return Optional.empty();
  }

  /**
   * Tries an earlier point, a point just inside the bounds, and a larger sample, before failing.
   */
  private Optional<Outcome> undefined(Stage stage, boolean decisive) {
    Estimate at = descent.current(stage);
    for (double[] other :
        List.of(state.incumbent, fallback, model.start(), nudged(1e-6), nudged(1e-2))) {
      boolean allowed =
          other.length > 0
              && (Vectors.finite(at.reading().values()) || !Arrays.equals(state.x, model.start()));
      if (allowed
          && !Arrays.equals(other, state.x)
          && task.estimate(other, stage.sample(), Depth.GRADIENTS).finite()) {
        descent.jumpTo(other);
        return Optional.empty();
      }
    }
    // A small sample may have no row that meets a condition.
    return decisive || model.simulated()
        ? Optional.of(conclusion.failed(Diagnosis.of(oracles, at, stage.sample())))
        : climb(false, 1);
  }

  /** The present point moved a little up, or down from an upper bound: off the edge of a domain. */
  private double[] nudged(double share) {
    double[] x = state.x;
    double[] scale = descent.scales.at(x);
    return task.rules()
        .moved(x, share, Vectors.of(x.length, j -> x[j] < model.upper()[j] ? scale[j] : -scale[j]));
  }

  private Optional<Outcome> restore(Stage stage, Survey survey, boolean decisive) {
    if (++restorations > MOST_RESTORATIONS) {
      return decisive ? Optional.of(conclusion.stalled()) : climb(true, 1);
    }
    double[] from = descent.scales.excursion(state.x) > 1e10 ? fallback : state.x;
    double[] scale = descent.scales.at(from);
    Restoration.Attempt attempt =
        new Restoration(constraints, stage.sample(), model.start())
            .run(from, scale, leastViolation);
    boolean restored = attempt.verdict() == Restoration.Verdict.RESTORED;
    if (restored && !task.estimate(attempt.x(), stage.sample(), Depth.GRADIENTS).finite()) {
      attempt =
          new Restoration(task, stage.sample(), model.start()).run(from, scale, leastViolation);
      restored = attempt.verdict() == Restoration.Verdict.RESTORED;
    }
    if (!restored && state.bestViolation == 0) {
      attempt = new Restoration.Attempt(Restoration.Verdict.RESTORED, state.best, 0);
      restored = true;
    }
    descent.jumpTo(attempt.x());
    state.multipliers = new double[state.multipliers.length];
    leastViolation =
        attempt.violation() > 0 ? Math.min(leastViolation, attempt.violation()) : leastViolation;
    if (restored) {
      descent.divergence.reset();
      descent.divergence.feasible();
      state.penalty = Math.pow(10, restorations) * Feasibility.reach(survey.at().gradient(), scale);
      state.radius = Math.pow(0.3, restorations);
      return Optional.empty();
    }
    if (task.tuning().fineness > 1e-8
        && smoothing.needed()
        && smoothing.narrow(state.x, stage.sample(), false)) {
      // A fillet adds to a constraint, and may be all that violates it.
      restorations--;
      leastViolation = Double.POSITIVE_INFINITY;
      return Optional.empty();
    }
    if (!decisive && constraints.sampled()) {
      return climb(true, 1);
    }
    state.best = attempt.x();
    return Optional.of(
        attempt.verdict() == Restoration.Verdict.INFEASIBLE
            ? conclusion.infeasible()
            : conclusion.stalledAt(attempt.x()));
  }

  /** Gives the verdict, unless the fillets must first be narrowed. */
  private Optional<Outcome> finish(boolean converged, Stage stage, Survey survey) {
    Certificate certificate = survey.certificate();
    Estimate at = survey.at();
    if (!smoothing.needed()) {
      return Optional.of(
          converged ? conclusion.optimal(certificate, at.objective()) : conclusion.stalled());
    }
    double[] sharp =
        smoothing.sharply(
            () -> task.read(List.of(at.x()), stage.sample(), Depth.VALUES).get(0).values());
    Certificate truth =
        certificate.withConstraints(Arrays.copyOfRange(sharp, 1, sharp.length), task.rules());
    double size =
        task.rules().endless()
            ? 0.3 * Math.max(at.spread(0), Math.abs(sharp[0]))
            : Math.abs(sharp[0]);
    double allowed = Math.max(0.1 * task.rules().tolerance() * size, 100 * survey.noise());
    double gap = Smoothing.gap(certificate, sharp);
    boolean close = gap <= allowed && truth.feasibility().met();
    double width = smoothing.width();
    boolean gently = widerOptimum.length == 0 && stage.last();
    if (!close && ++narrowings > MOST_NARROWINGS) {
      return Optional.of(conclusion.stalled());
    }
    if (close || !smoothing.narrow(at.x(), stage.sample(), gently)) {
      // Where the optimal value is zero no gap is small beside it, and the narrowest fillet
      // decides.
      return Optional.of(
          converged && truth.feasibility().met()
              ? conclusion.optimal(truth, sharp[0])
              : conclusion.stalled());
    }
    if (task.rules().endless()) {
      return climb(false, certificate.noisiness());
    }
    // Once the same samples stay in the fillets, the optimum is linear in their width.
    double[] trend =
        widerOptimum.length == 0 ? new double[task.size()] : Vectors.minus(at.x(), widerOptimum);
    double share =
        gently || !(widerWidth > 1.01 * width)
            ? 0
            : (width - smoothing.width()) / (widerWidth - width);
    widerOptimum = at.x();
    widerWidth = width;
    state.newStage();
    descent.jumpTo(task.rules().moved(at.x(), share, trend));
    return Optional.empty();
  }

  private void archive(Archive archive) {
    task.rounds().archive(archive);
    task.tuning().archive(archive);
    descent.archive(archive);
    ladder.archive(archive);
    smoothing.archive(archive);
    prepared = archive.flag("prepared", prepared);
    fallback = archive.array("fallback", fallback);
    suspect = archive.flag("suspect", suspect);
    widerOptimum = archive.array("wider_optimum", widerOptimum);
    widerWidth = archive.number("wider_width", widerWidth);
    narrowings = archive.count("narrowings", narrowings);
    restorations = archive.count("restorations", restorations);
    leastViolation = archive.number("restored_violation", leastViolation);
  }
}
