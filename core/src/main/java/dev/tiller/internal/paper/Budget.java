package dev.tiller.internal.paper;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Rounds;

/**
 * How a run of the paper's method divides its oracle calls.
 *
 * @param total all the calls of a practical run
 * @param perIteration what each inner iteration spends beside its minibatch
 * @param certificate the part kept back for the last estimate
 */
record Budget(double total, double certificate, double perIteration) {
  /** The exact gradients that a default budget allows for with Remark 2.2. */
  private static final int EXACT_GRADIENTS = 600;

  /** By default a run does about this many nanoseconds of work, within these counts of calls. */
  private static final double USUAL_WORK = 2e10;

  private static final double FEWEST_CALLS = 4e5;
  private static final double MOST_CALLS = 2e7;

  static Budget of(Oracles oracles) {
    Model model = oracles.model();
    double cost =
        oracles.supplied().cost()
            + (model.spec().solver().valuesOnly() ? 20.0 * model.start().length : 0);
    double usual = Math.max(FEWEST_CALLS, Math.min(MOST_CALLS, USUAL_WORK / Math.max(cost, 1)));
    Rounds rounds = oracles.rounds();
    double table =
        (model.sampled() ? (double) rounds.size(Sample.WHOLE) : 1)
            * oracles.all().callsPerGradient();
    boolean endless = model.sampled() && !rounds.tabled();
    Long stated = model.spec().solver().maxCalls();
    double exact = model.spec().solver().paper().bestIterate() ? table : 0;
    double total =
        stated == null
            ? usual + EXACT_GRADIENTS * exact + (endless ? 0 : table)
            : stated.doubleValue();
    return new Budget(total, endless ? total / 10 : table, exact);
  }

  /** The calls for the pilot and the subproblems. */
  double working() {
    return total > certificate ? total - certificate : total;
  }
}
