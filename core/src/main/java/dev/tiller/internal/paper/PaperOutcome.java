package dev.tiller.internal.paper;

import dev.tiller.api.Status;
import dev.tiller.internal.adaptive.Verifier;
import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.certificate.Diagnosis;
import dev.tiller.internal.certificate.Outcomes;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.certificate.Yardsticks;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.problem.PaperSpec;
import dev.tiller.internal.prox.Criticality;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;

/** Judges x_N on samples that it was not fitted to, and reports the paper's own measures. */
final class PaperOutcome {
  /** The endless samples of the last estimate start here, far past any minibatch. */
  private static final long UNSEEN = 1L << 52;

  private final Oracles oracles;
  private final Rules rules;
  private final Verifier verifier;
  private final Budget budget;
  private final PaperRun run;
  private final Outcomes outcomes;

  PaperOutcome(Oracles oracles, Rules rules, Verifier verifier, Budget budget, PaperRun run) {
    this.oracles = oracles;
    this.rules = rules;
    this.verifier = verifier;
    this.budget = budget;
    this.run = run;
    outcomes = new Outcomes(oracles.model(), oracles.rounds(), rules);
  }

  Outcome unknown(Status status, String message) {
    run.setupIfKnown().ifPresent(this::describe);
    return outcomes.unknown(status, message, run.latest().x(), run.steps);
  }

  /** The outcome of a run that has ended for the given reason. */
  Outcome ended(String reason) {
    InnerRun.Iterate last = run.latest();
    double samples = budget.certificate() / oracles.all().callsPerGradient();
    samples = oracles.rounds().outOfTime() ? Math.min(samples, (double) run.batch()) : samples;
    Sample sample =
        rules.endless()
            ? new Sample.Range(UNSEEN, (long) Math.max(Depth.GROUPS, samples))
            : Sample.WHOLE;
    oracles.rounds().limit(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    try {
      Verifier.Verdict verdict = verifier.verify(last.x(), last.multipliers(), sample);
      Certificate found = verdict.certificate();
      if (!found.at().finite()) {
        return unknown(Status.FAILED, Diagnosis.of(oracles, found.at(), sample));
      }
      measure(found.at(), last.multipliers());
      run.setupIfKnown().ifPresent(this::describe);
      Certificate shown =
          new Certificate(
              found.at(),
              found.feasibility(),
              last.multipliers(),
              found.stationarity(),
              found.bound(),
              found.noisiness());
      return outcomes.at(
          verdict.optimal() ? Status.OPTIMAL : Status.LIMIT,
          verdict.optimal()
              ? outcomes.optimal(found)
              : reason + ": " + outcomes.shortfall(found) + ".",
          shown,
          found.at().objective(),
          run.penalty,
          run.steps);
    } catch (Stopped stopped) {
      return unknown(Status.INTERRUPTED, "The run was interrupted; resume it to go on.");
    } catch (OracleFailure failure) {
      return unknown(Status.FAILED, Objects.toString(failure.getMessage()));
    }
  }

  /** Definition 3.3, with the multipliers of Lemma 3.1 and without what a bound holds back. */
  private void measure(Estimate at, double[] multipliers) {
    double[] x = at.x();
    double[] pull = at.lagrangianGradient(multipliers);
    IntPredicate held =
        j -> (x[j] == rules.lower()[j] && pull[j] > 0) || (x[j] == rules.upper()[j] && pull[j] < 0);
    double[] residual = Vectors.of(x.length, j -> held.test(j) ? 0 : pull[j]);
    double[] spread = Yardsticks.firstOrder(at, multipliers).spread();
    double[] errors = Vectors.of(x.length, j -> held.test(j) || !rules.endless() ? 0 : spread[j]);
    outcomes.paper().put("squared_residual", Vectors.dot(residual, residual));
    outcomes.paper().put("squared_residual_noise", Vectors.dot(errors, errors) / at.samples());
    outcomes.paper().put("theta", Criticality.theta(rules.subproblem(at)));
  }

  private void describe(Setup setup) {
    Model model = oracles.model();
    boolean full = model.spec().solver().paper().fullBudget();
    Map<String, Object> figures = outcomes.paper();
    figures.put("epsilon", setup.epsilon());
    figures.put("outer_iterations", run.outerIteration);
    figures.put("step_size", run.schedule().stepSize());
    figures.put("batch_size", run.batch());
    figures.put("smoothing", run.schedule().smoothing());
    Map<String, Object> constants = new LinkedHashMap<>();
    setup.constants().forEach((key, value) -> constants.put(key.key(), value));
    figures.put("constants", constants);
    figures.put(
        "estimated",
        Setup.CONSTANTS.stream().filter(key -> !setup.given(key)).map(PaperSpec.Key::key).toList());
    if (run.schedule().length() < 3) {
      outcomes.note(
          "The budget left fewer than three iterations for a subproblem: raise solver.max_calls.");
    }
    Assumptions.notes(model, oracles.tuning(), full).forEach(outcomes::note);
  }
}
