package dev.tiller.internal.solve;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.model.Result;
import dev.tiller.internal.oracle.Jumps;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.problem.SolverSpec;
import java.util.List;

/** Refuses a formula that jumps with the variables, where its derivative would be used. */
final class JumpCheck {
  private static final int PILOT = 64;
  private static final int LINES = 3;

  private JumpCheck() {}

  /**
   * A test of the variables may join two pieces that meet, as in Huber's loss, so the formula is
   * probed.
   */
  static void run(Oracles oracles) {
    Model model = oracles.model();
    for (Result result : model.results()) {
      boolean derived =
          !model.spec().solver().valuesOnly()
              || (!result.relation().isEmpty()
                  && model.spec().solver().method() == SolverSpec.Method.PAPER);
      if (derived && result.node().switches() && (flat(result) || jumps(oracles, result))) {
        throw result.error(
            result.title()
                + " jumps with the variables, so its derivative would mislead. Replace a test a > b by"
                + " sigmoid((a - b) / width), or set solver.oracle: value with the adaptive method.");
      }
    }
  }

  /** Whether it, or an expectation in it, depends on the variables through tests alone. */
  private static boolean flat(Result result) {
    return Node.reachable(List.of(result.node()), node -> node.op() == Op.TOTAL).stream()
        .anyMatch(
            node ->
                (node.op() == Op.TOTAL || node.equals(result.node()))
                    && node.switches()
                    && !node.active());
  }

  private static boolean jumps(Oracles oracles, Result result) {
    Model model = oracles.model();
    Oracle oracle = oracles.compile(List.of(model.graph().sum(result.node())));
    Sample pilot = oracles.rounds().atLeast(oracles.rounds().population(), PILOT);
    double[] x = model.start();
    long key = 0;
    for (double reach = 1e-2; reach < 1e5; reach *= 10) {
      double length = reach;
      for (int line = 0; line < LINES; line++) {
        Jumps.Finding finding =
            Jumps.around(
                model,
                x,
                Vectors.times(length, Vectors.magnitudes(x)),
                key++,
                points ->
                    oracle.read(points, pilot, Depth.VALUES).stream()
                        .mapToDouble(reading -> reading.values()[0])
                        .toArray());
        if (finding.jump() > 1e-9 * finding.size()) {
          return true;
        }
      }
    }
    return false;
  }
}
