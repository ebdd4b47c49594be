package dev.tiller.internal.paper;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.model.Result;
import dev.tiller.internal.oracle.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** How a model stands with the paper's assumptions. */
public final class Assumptions {
  private static final String REMEDY = " Use solver.method: adaptive, which handles this.";

  private Assumptions() {}

  /** Refuses a problem that minibatches cannot estimate without bias. */
  public static void require(Model model, boolean tabled) {
    for (Result constraint : model.constraints()) {
      if (constraint.node().summed()) {
        throw constraint.error(
            "the paper's method needs exact constraints, and "
                + constraint.title()
                + " holds an expectation."
                + REMEDY);
      }
    }
    Result objective = model.results().get(0);
    if (degree(model, objective.node()) > 1) {
      throw objective.error(
          "the paper's method needs unbiased minibatches, and the objective is a nonlinear function of expectations."
              + REMEDY);
    }
    if (model.spec().solver().paper().bestIterate() && model.sampled() && !tabled) {
      throw objective.error(
          "solver.paper.output: best needs exact gradients, and so a table. Endless samples need output: random.");
    }
  }

  /** Zero for no expectation, one for an affine function of them, and more for any other. */
  private static int degree(Model model, Node root) {
    Map<Node, Integer> degrees = new HashMap<>();
    for (Node node : Node.reachable(List.of(root), inner -> inner.op() == Op.TOTAL)) {
      int[] parts =
          node.arguments().stream()
              .mapToInt(argument -> degrees.getOrDefault(argument, 0))
              .toArray();
      int most = Arrays.stream(parts).max().orElse(0);
      int degree =
          switch (node.op()) {
            case TOTAL -> model.expectations().isDenominator(node) && !node.varies() ? 0 : 1;
            case ADD, SUBTRACT, NEGATE, SUM, SLICE, JOIN, MATRIX -> most;
            case MULTIPLY, DOT -> parts[0] + parts[1];
            case DIVIDE, TIMES_LOG -> parts[0] + 2 * parts[1];
            case IF -> Math.max(most, 2 * parts[0]);
            default -> 2 * most;
          };
      degrees.put(node, Math.min(degree, 2));
    }
    return requireNonNull(degrees.get(root));
  }

  /** The departures that are solved all the same. */
  static List<String> notes(Model model, Tuning tuning, boolean fullBudget) {
    List<String> notes = new ArrayList<>();
    if (!fullBudget) {
      notes.add(
          "The paper's step and batch rules ran within a practical budget, so its guarantee for ε does not apply; see tiller plan.");
    }
    boolean bounded =
        DoubleStream.concat(Arrays.stream(model.lower()), Arrays.stream(model.upper()))
            .anyMatch(Double::isFinite);
    if (bounded
        || model.constraints().stream().anyMatch(result -> !result.relation().equals("=="))) {
      notes.add("The paper has no bounds or inequalities; they went through the same prox step.");
    }
    if (!model.used(Op.FILLET).isEmpty()) {
      notes.add(
          "A formula has a corner, where the paper assumes Lipschitz gradients (AS.1, AS.5).");
    }
    if (tuning.rough) {
      notes.add(
          "The samples jump or ignore their seed, which AS.5 rules out; μ was kept wide, above (4.22).");
    }
    return notes;
  }
}
