package dev.tiller.internal.paper;

import dev.tiller.api.Progress;
import dev.tiller.api.Status;
import dev.tiller.internal.adaptive.Verifier;
import dev.tiller.internal.certificate.Diagnosis;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.problem.PaperSpec;
import dev.tiller.internal.prox.Subproblem;
import java.util.Objects;

/**
 * Algorithms 3.1 and 4.2 of Wang, Ma and Yuan: the penalty method with stochastic approximation.
 */
public final class PaperMethod {
  /** Samples that estimate f(x_k), for the gap D_Φ. */
  private static final double VALUE_SAMPLES = 1000;

  /** The pilot's share of the calls, at most. */
  private static final double PILOT_SHARE = 0.1;

  private final Oracles oracles;
  private final Model model;
  private final Rounds rounds;
  private final Monitor monitor;
  private final Rules rules;

  private final Budget budget;
  private final PaperSpec stated;
  private final PaperRun run;

  /** Prepares a solve. */
  public PaperMethod(Oracles oracles, Monitor monitor, Start start) {
    this.oracles = oracles;
    this.monitor = monitor;
    model = oracles.model();
    rounds = oracles.rounds();
    Assumptions.require(model, rounds.tabled());
    rules = Rules.of(model, rounds);

    budget = Budget.of(oracles);
    stated = model.spec().solver().paper();
    run = new PaperRun(oracles, rules, start);
  }

  /** Solves, and returns the outcome whatever its status. */
  public Outcome solve() {
    PaperOutcome outcome =
        new PaperOutcome(oracles, rules, new Verifier(oracles, rules), budget, run);
    boolean limited = model.spec().solver().maxCalls() != null;
    rounds.limit(
        limited ? budget.working() : Double.POSITIVE_INFINITY, model.spec().solver().maxSeconds());
    try {
      run.open(x -> pilot(oracles, x));
      iterate(run.setup());
      return outcome.ended("All outer iterations have run");
    } catch (Stopped stopped) {
      return rounds.interrupted()
          ? outcome.unknown(Status.INTERRUPTED, "The run was interrupted; resume it to go on.")
          : outcome.ended(
              "The limit on "
                  + (rounds.outOfTime() ? "max_seconds" : "max_calls")
                  + " was reached");
    } catch (OracleFailure failure) {
      return outcome.unknown(Status.FAILED, Objects.toString(failure.getMessage()));
    } catch (InnerRun.Undefined undefined) {
      return outcome.unknown(
          Status.FAILED,
          "The iterates reached a point where the objective or a constraint is not finite. Raise solver.paper.gradient_lipschitz or"
              + " initial_penalty, or use solver.method: adaptive.");
    }
  }

  private void iterate(Setup setup) {
    while (run.outerIteration < setup.iterations(stated.fullBudget())) {
      if (!run.inSubproblem()) {
        // Step (a): raise ρ by at least τ, until (3.5) holds.
        Subproblem at = run.linearised();
        run.penalty =
            PenaltyRule.next(at, run.penalty + setup.outer().increase(), setup.outer().steering());
        run.beginSubproblem(schedule(setup, at));
      }
      // Step (b): Algorithm 2.1 or 4.1, which returns x_R and G_R.
      do {
        monitor.offer(run.snapshot());
      } while (run.advance());
      run.endSubproblem();
    }
    report(Double.NaN, run.linearised());
  }

  /** The schedule of the next subproblem: (3.13) to (3.15), or (4.20) to (4.22). */
  private Schedule.Constant schedule(Setup setup, Subproblem at) {
    double calls =
        (budget.working() - (double) rounds.calls())
            / (setup.iterations(false) - run.outerIteration);
    long samples = model.sampled() ? (long) Math.max(1, Math.min(VALUE_SAMPLES, calls / 20)) : 1;
    double objective = run.batches().value(run.x(), samples);
    report(objective, at);
    double gap =
        objective + run.penalty * Vectors.norm(at.violation()) - setup.outer().constants().lowest();
    InnerTheory theory =
        setup.inner(
            run.penalty,
            Double.isFinite(gap) ? gap : setup.outer().constants().gapBound(run.penalty));

    double estimates =
        stated.fullBudget()
            ? Math.ceil(theory.penaltyBudget(setup.epsilon()))
            : setup.practicalBudget(theory, calls - samples, budget.perIteration());
    return setup.schedule(theory, estimates, run.x());
  }

  private void report(double objective, Subproblem at) {
    monitor.progress(
        new Progress(
            run.steps,
            run.batch(),
            rounds.calls(),
            model.sign() * objective,
            Vectors.largest(at.violation()),
            Double.NaN,
            run.penalty));
  }

  private static double[] pilot(Oracles oracles, double[] x) {
    Rules rules = Rules.of(oracles.model(), oracles.rounds());
    Pilot pilot = new Pilot(oracles, rules, PILOT_SHARE * Budget.of(oracles).working());
    new Verifier(oracles, rules).calibrate(x, pilot.sample());
    Estimate first = pilot.estimate(x);
    if (!first.finite()) {
      throw new OracleFailure(Diagnosis.of(oracles, first, pilot.sample()));
    }
    Pilot.Findings findings = pilot.run(first);
    return Setup.flatten(findings.constants(), findings.multipliers());
  }

  /** The budgets, steps and batch sizes, from the pilot alone. */
  public static String plan(Oracles oracles) {
    Model model = oracles.model();
    Assumptions.require(model, oracles.rounds().tabled());
    Setup setup = new Setup(model, oracles.tuning(), pilot(oracles, model.start()));
    Budget budget = Budget.of(oracles);
    return new PlanText(
            model,
            setup,
            Math.max(1, budget.working() - (double) oracles.rounds().calls()),
            budget.perIteration())
        .render();
  }
}
