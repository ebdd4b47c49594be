package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.certificate.Yardsticks;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.problem.SolverSpec;

/** The adaptive method's tests of an oracle and of a point, for the paper's method to use. */
public final class Verifier {
  /**
   * What was found at a point.
   *
   * @param optimal whether the certificate holds and no probe found a better point
   */
  public record Verdict(Certificate certificate, boolean optimal) {}

  private final Model model;
  private final Task task;

  /** Prepares for a model's oracles. */
  public Verifier(Oracles oracles, Rules rules) {
    model = oracles.model();
    task = Task.of(oracles, rules);
  }

  /** Sets the radii of an oracle of values, for estimates near a point on a sample. */
  public void calibrate(double[] x, Sample sample) {
    if (task.differenced()) {
      new Probing(task, model).calibrate(x, new Scales().at(x), sample);
    }
  }

  /**
   * Certifies a point without moving it. After the first pass, the solver's budgets apply again.
   */
  public Verdict verify(double[] x, double[] multipliers, Sample sample) {
    Descent descent = new Descent(task, x, model.start(), null);
    descent.state.multipliers = multipliers;
    Stage stage = new Stage(sample, !task.rules().endless(), 0);
    descent.defaultRadii(x);
    Estimate at = descent.current(stage);
    Certificate plain =
        Certificate.of(at, task.rules(), Yardsticks.firstOrder(at, multipliers), multipliers, 0);
    // Curvature costs calls, and can change the verdict only for a feasible, nearly stationary
    // point.
    boolean hopeful = !task.sampled() || plain.bound() <= 10 * task.rules().tolerance();
    if (!at.finite() || !plain.feasibility().met() || !hopeful) {
      return new Verdict(plain, false);
    }
    SolverSpec solver = model.spec().solver();
    Long calls = solver.maxCalls();
    task.rounds()
        .limit(calls == null ? Double.POSITIVE_INFINITY : calls.doubleValue(), solver.maxSeconds());
    try {
      return descent.verify(stage);
    } catch (Stopped spent) {
      return new Verdict(plain, false);
    }
  }
}
