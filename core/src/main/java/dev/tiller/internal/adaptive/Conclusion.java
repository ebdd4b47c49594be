package dev.tiller.internal.adaptive;

import dev.tiller.api.Status;
import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.certificate.Outcomes;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Tuning;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.problem.SolverSpec;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Ends a solve: keeps back the calls for a last certificate, takes it, and words the verdict. */
final class Conclusion {
  /** Calls that a solve may make by default. A table's solve is bounded by its iterations. */
  private static final double COMMAND_CALLS = 2e7;

  private static final double ENDLESS_CALLS = 2e10;

  private final Model model;
  private final Task task;
  private final Descent descent;
  private final Ladder ladder;
  private final Smoothing smoothing;
  private final Outcomes outcomes;
  private final double maxCalls;
  private final double working;

  Conclusion(Oracles oracles, Task task, Descent descent, Ladder ladder, Smoothing smoothing) {
    this.model = oracles.model();
    this.task = task;
    this.descent = descent;
    this.ladder = ladder;
    this.smoothing = smoothing;
    outcomes = new Outcomes(model, task.rounds(), task.rules());
    SolverSpec solver = model.spec().solver();
    boolean endless = task.rules().endless();
    double usual =
        !endless
            ? Double.POSITIVE_INFINITY
            : model.spec().goal() instanceof ProblemSpec.CommandGoal
                ? COMMAND_CALLS
                : ENDLESS_CALLS;
    Long stated = solver.maxCalls();
    maxCalls = stated == null ? usual : stated.doubleValue();
    double reserve =
        endless
            ? maxCalls / 10
            : (double) task.samples(Sample.WHOLE)
                * task.oracle().callsPerGradient()
                * (task.wide() ? 2 : 1);
    working = maxCalls > reserve ? maxCalls - reserve : maxCalls;
    task.rounds().limit(working, solver.maxSeconds());
  }

  double callsLeft() {
    return working - (double) task.rounds().calls();
  }

  private Outcome at(Status status, String message, Certificate certificate, double objective) {
    Tuning tuning = task.tuning();
    if (tuning.rough) {
      outcomes.note(
          "The samples jump or ignore their seed, so the gradient is that of the mean averaged over a radius of up to "
              + Outcomes.brief(Vectors.largest(tuning.radii))
              + ".");
    }
    return outcomes.at(
        status,
        message,
        certificate,
        objective,
        descent.state.userPenalty(),
        descent.state.iterations);
  }

  Outcome optimal(Certificate certificate, double objective) {
    return at(Status.OPTIMAL, outcomes.optimal(certificate), certificate, objective);
  }

  Outcome unbounded(double[] x) {
    int furthest =
        IntStream.range(0, x.length)
            .boxed()
            .max(Comparator.comparingDouble(j -> Math.abs(x[j])))
            .orElseThrow();
    return conclude(
        Status.UNBOUNDED,
        x,
        certificate ->
            "The objective improves without limit over feasible points: it has reached "
                + Outcomes.brief(model.sign() * certificate.at().objective())
                + ", with "
                + Shape.component(model.variables(), furthest)
                + " at "
                + Outcomes.brief(x[furthest])
                + ". Add a bound or a constraint.");
  }

  Outcome infeasible() {
    // Wide differences see only a blurred constraint, which proves nothing of the sharp one.
    boolean blurred =
        task.tuning().rough
            && model.constraints().stream().anyMatch(result -> result.node().switches());
    return blurred
        ? stalled()
        : conclude(Status.INFEASIBLE, descent.state.best, outcomes::infeasible);
  }

  Outcome stalled() {
    return stalledAt(descent.state.best);
  }

  Outcome stalledAt(double[] x) {
    return conclude(
        Status.STALLED,
        x,
        certificate -> "No step helps any more: " + outcomes.shortfall(certificate) + ".");
  }

  Outcome limit(String budget) {
    double[] x = task.rules().endless() ? descent.state.x : descent.state.best;
    return conclude(
        Status.LIMIT,
        x,
        certificate ->
            "The limit on " + budget + " was reached: " + outcomes.shortfall(certificate) + ".");
  }

  /** The outcome after a budget or a signal has ended a round. */
  Outcome stopped() {
    return task.rounds().interrupted()
        ? interrupted()
        : limit(task.rounds().outOfTime() ? "max_seconds" : "max_calls");
  }

  /** A signal leaves no time for a pass, so the figures are those of the last point surveyed. */
  private Outcome interrupted() {
    String message = "The run was interrupted; resume it to go on.";
    return descent
        .best()
        .map(
            certificate ->
                at(
                    Status.INTERRUPTED,
                    message + " The figures are from the sample that was in use.",
                    certificate,
                    certificate.at().objective()))
        .orElseGet(
            () ->
                outcomes.unknown(
                    Status.INTERRUPTED, message, descent.state.best, descent.state.iterations));
  }

  Outcome failed(String message) {
    return outcomes.unknown(Status.FAILED, message, descent.state.best, descent.state.iterations);
  }

  /** Certifies a point as the user wrote the problem, on the whole table or on new samples. */
  private Outcome conclude(Status status, double[] x, Function<Certificate, String> message) {
    double affordable =
        (maxCalls - (double) task.rounds().calls()) / task.oracle().callsPerGradient();
    Stage stage =
        ladder.unseen(
            task.rounds().outOfTime()
                ? Math.min(affordable, task.samples(ladder.stage().sample()) / 16.0)
                : affordable);
    task.rounds().limit(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    try {
      Certificate certificate = smoothing.sharply(() -> descent.certify(stage, x));
      if (!certificate.at().finite() && status != Status.INFEASIBLE) {
        return outcomes.unknown(
            status,
            "The solve ended at a point that cannot be evaluated on all samples.",
            x,
            descent.state.iterations);
      }
      if (status == Status.INFEASIBLE && certificate.feasibility().met()) {
        return stalledAt(x);
      }
      return at(status, message.apply(certificate), certificate, certificate.at().objective());
    } catch (Stopped stopped) {
      return interrupted();
    } catch (OracleFailure failure) {
      return failed(Objects.toString(failure.getMessage()));
    }
  }
}
