package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.prox.Subproblem;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Takes a step that is within the sampling noise on trust, which saves a pass over its sample. */
final class Leap {
  private static final int MOST_CORRECTIONS = 6;

  private Leap() {}

  /** The point after the step, put back on the constraints that hold no expectation. */
  static double[] take(Task constraints, Model model, Stage stage, Survey survey, State state) {
    Rules rules = constraints.rules();
    Subproblem problem = survey.proposal().problem();
    double[] x = rules.moved(survey.at().x(), 1, survey.proposal().step().move());
    int count = state.multipliers.length;
    boolean[] binding = new boolean[count];
    IntStream.range(0, count)
        .forEach(i -> binding[i] = rules.equalities()[i] || state.multipliers[i] > 0);
    Sample few =
        constraints.sampled()
            ? constraints.rounds().atLeast(stage.sample(), Depth.GROUPS)
            : stage.sample();
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_CORRECTIONS && count > 0 && rules.endless(); round++) {
      double[] here = x;
      double[] read = constraints.oracle().read(here, few, Depth.VALUES).values();
      double[] values =
          Vectors.of(count, i -> model.resultAt(i + 1).node().summed() ? 0 : read[i + 1]);
      double miss = state.penalty().of(Subproblem.violation(values, binding));
      if (!(miss < last / 2) || miss == 0) {
        break;
      }
      last = miss;
      IntPredicate held = j -> here[j] == rules.lower()[j] || here[j] == rules.upper()[j];
      Subproblem back =
          new Subproblem(
              new double[x.length],
              values,
              problem.jacobian(),
              binding,
              Vectors.of(x.length, j -> held.test(j) ? 0 : rules.lower()[j] - here[j]),
              Vectors.of(x.length, j -> held.test(j) ? 0 : rules.upper()[j] - here[j]));
      x = rules.moved(here, 1, survey.metric().prox(back, state.penalty()).move());
    }
    return x;
  }
}
