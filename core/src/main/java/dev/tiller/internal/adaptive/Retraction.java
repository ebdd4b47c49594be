package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.prox.Subproblem;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Bends a step so that the constraints which hold no expectation end where its linear model said.
 * They are read without any sample, so this second-order correction costs no pass.
 */
final class Retraction {
  private static final int MOST_CORRECTIONS = 8;

  private final Oracle certain;
  private final boolean[] known;
  private final Rules rules;

  Retraction(Oracles oracles, Rules rules) {
    this.rules = rules;
    certain = oracles.certainConstraints();
    known = new boolean[rules.equalities().length];
    IntStream.range(0, known.length)
        .forEach(i -> known[i] = oracles.model().resultAt(i + 1).certain());
  }

  /** The point that a share of the survey's step leads to. */
  double[] along(Survey survey, double share, Penalty penalty) {
    Subproblem problem = survey.proposal().problem();
    Step step = survey.proposal().step();
    Estimate from = survey.at();
    double[] x = rules.moved(from.x(), share, step.move());
    boolean[] binding = new boolean[known.length];
    IntStream.range(0, known.length)
        .forEach(i -> binding[i] = rules.equalities()[i] || step.multipliers()[i] > 0);
    if (IntStream.range(0, known.length).noneMatch(i -> known[i] && binding[i])) {
      return x;
    }
    double[] promised = problem.linearised(Vectors.minus(x, from.x()));
    double[] miss = miss(x, promised, binding, from);
    for (int round = 0; round < MOST_CORRECTIONS && Vectors.largest(miss) > 0; round++) {
      double[] next =
          rules.moved(
              x,
              1,
              survey
                  .metric()
                  .forCorrections()
                  .prox(correction(problem, x, miss, binding), penalty)
                  .move());
      double[] left = miss(next, promised, binding, from);
      if (!(penalty.of(left) < penalty.of(miss) / 2)) {
        break;
      }
      x = next;
      miss = left;
    }
    return x;
  }

  private double[] miss(double[] x, double[] promised, boolean[] binding, Estimate from) {
    double[] values = certain.read(x, Sample.WHOLE, Depth.VALUES).values();
    return Vectors.of(
        known.length,
        i -> {
          double miss = known[i] && binding[i] ? values[i + 1] - promised[i] : 0;
          return Math.abs(miss)
                  <= Math.max(
                      from.rounding(i + 1),
                      1e-3 * rules.feasibility() * Math.min(1, from.terms(i + 1)))
              ? 0
              : miss;
        });
  }

  /** The least move that undoes the miss, and leaves the variables on bounds where they are. */
  private Subproblem correction(Subproblem problem, double[] x, double[] miss, boolean[] binding) {
    IntPredicate held = j -> x[j] == rules.lower()[j] || x[j] == rules.upper()[j];
    return new Subproblem(
        new double[x.length],
        Vectors.of(miss.length, i -> binding[i] ? miss[i] : -Math.abs(problem.values()[i])),
        problem.jacobian(),
        binding,
        Vectors.of(x.length, j -> held.test(j) ? 0 : rules.lower()[j] - x[j]),
        Vectors.of(x.length, j -> held.test(j) ? 0 : rules.upper()[j] - x[j]));
  }
}
