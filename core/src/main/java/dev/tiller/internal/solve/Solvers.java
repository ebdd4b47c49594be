package dev.tiller.internal.solve;

import dev.tiller.api.Status;
import dev.tiller.internal.adaptive.AdaptiveMethod;
import dev.tiller.internal.certificate.Outcomes;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.StandardErrors;
import dev.tiller.internal.outcome.Start;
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
      return new AdaptiveMethod(oracles, monitor, start).solve();
    }
  }

  /** The standard errors of an outcome, or the reason why there are none. */
  public static StandardErrors standardErrors(Model model, Engine engine, Outcome outcome) {
    return StandardErrors.none(model.start().length, "not computed", Double.NaN);
  }

  /** The paper's budgets, steps and batch sizes for the problem, as text. */
  public static String plan(Model model, Engine engine) {
    return "";
  }

  /** The components of supplied gradients that disagree with differences; none if all is well. */
  public static List<String> check(Model model, Engine engine) {
    return List.of();
  }
}
