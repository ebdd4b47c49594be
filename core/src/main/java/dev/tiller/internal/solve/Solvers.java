package dev.tiller.internal.solve;

import dev.tiller.api.Status;
import dev.tiller.internal.adaptive.AdaptiveMethod;
import dev.tiller.internal.certificate.Outcomes;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.errors.Sandwich;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.StandardErrors;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.paper.Assumptions;
import dev.tiller.internal.paper.PaperMethod;
import dev.tiller.internal.problem.SolverSpec;
import java.util.List;
import java.util.Objects;

/** What a command can ask of a model and its engine. */
public final class Solvers {
  private Solvers() {}

  /**
   * Solves, and returns the outcome whatever its status.
   *
   * @throws BadInputException if the problem does not suit its method or its oracle
   */
  public static Outcome solve(Model model, Engine engine, Monitor monitor, Start start) {
    Rounds rounds = new Rounds(engine, monitor::interrupted);
    engine.stopWhen(rounds::mustStop);
    try (Oracles oracles = new Oracles(model, rounds)) {
      try {
        JumpCheck.run(oracles);
      } catch (Stopped | OracleFailure early) {
        Status status = early instanceof Stopped ? Status.INTERRUPTED : Status.FAILED;
        String message =
            early instanceof Stopped
                ? "The run was interrupted before its first step."
                : Objects.toString(early.getMessage());
        return new Outcomes(model, rounds, Rules.of(model, rounds))
            .unknown(status, message, model.start(), 0);
      }
      return model.spec().solver().method() == SolverSpec.Method.PAPER
          ? new PaperMethod(oracles, monitor, start).solve()
          : new AdaptiveMethod(oracles, monitor, start).solve();
    } finally {
      engine.stopWhen(monitor::interrupted);
    }
  }

  /** The standard errors of an outcome, or the reason why there are none. */
  public static StandardErrors standardErrors(Model model, Engine engine, Outcome outcome) {
    try (Oracles oracles = unlimited(model, engine)) {
      return Sandwich.of(oracles, outcome);
    }
  }

  /** The paper's budgets, steps and batch sizes for the problem, as text. */
  public static String plan(Model model, Engine engine) {
    try (Oracles oracles = unlimited(model, engine)) {
      JumpCheck.run(oracles);
      return PaperMethod.plan(oracles);
    }
  }

  /** The components of supplied gradients that disagree with differences; none if all is well. */
  public static List<String> check(Model model, Engine engine) {
    try (Oracles oracles = unlimited(model, engine)) {
      JumpCheck.run(oracles);
      if (model.spec().solver().method() == SolverSpec.Method.PAPER) {
        Assumptions.require(model, oracles.rounds().tabled());
      }
      return GradientCheck.run(oracles);
    }
  }

  private static Oracles unlimited(Model model, Engine engine) {
    return new Oracles(model, new Rounds(engine));
  }
}
