package dev.tiller.internal.model;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Syntax;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.random.Draw;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A problem checked against its data: minimise f(x) subject to c(x) = 0 or c(x) ≤ 0, and to bounds.
 * A maximised objective and a {@code >=} constraint have had their sign turned.
 */
public final class Model {
  /** Derivatives that a pass or a Jacobian may hold: 1.6 GB. */
  private static final long MOST_DERIVATIVES = 200_000_000;

  private final ProblemSpec spec;
  private final Layout layout;
  private final Graph graph = new Graph();
  private final Names names;
  private final Variables variables;
  private final Expectations expectations;
  private final List<Result> results = new ArrayList<>();
  private final boolean[] equalities;
  private int count;

  private Model(ProblemSpec spec, Layout layout) {
    this.spec = spec;
    this.layout = layout;
    names = new Names(graph, layout, spec.constants());
    names.declareDraws(spec.random(), spec.solver().seed());
    variables = Variables.of(spec.variables(), graph, names);
    expectations = new Expectations(graph, names.weight());
    Lowering lowering = new Lowering(graph, names, spec.lets(), new Kinks(graph), expectations);
    results.add(objective(lowering));
    spec.constraints()
        .forEach((name, constraint) -> results.add(constraint(name, constraint, lowering)));
    equalities = new boolean[count];
    for (Result result : constraints()) {
      Shape shape = result.shape();
      Arrays.fill(
          equalities,
          shape.offset(),
          shape.offset() + shape.size(),
          result.relation().equals("=="));
    }
    results.forEach(this::checkSize);
  }

  /** Checks a problem against the layout of its data. */
  public static Model of(ProblemSpec spec, Layout layout) {
    return new Model(spec, layout);
  }

  private Result objective(Lowering lowering) {
    Shape shape = new Shape("objective", 0, 1, false, List.of());
    if (!(spec.goal() instanceof ProblemSpec.FormulaGoal goal)) {
      return new Result(shape, "", graph.constant(0), null);
    }
    Formula formula = goal.formula();
    Term term = summed(lowering.lower(formula, formula.syntax()));
    if (term.width() > 1) {
      throw formula
          .text()
          .error(
              "the objective must be one number, but it has "
                  + term.width()
                  + " components. Use sum, mean or dot.");
    }
    return new Result(
        shape, "", spec.maximize() ? graph.apply(Op.NEGATE, term.node()) : term.node(), formula);
  }

  private Result constraint(String name, ProblemSpec.Constraint constraint, Lowering lowering) {
    if (constraint instanceof ProblemSpec.CodeConstraint code) {
      return new Result(
          new Shape(name, count++, 1, false, List.of()),
          code.equality() ? "==" : "<=",
          graph.constant(0),
          null);
    }
    Formula formula = ((ProblemSpec.FormulaConstraint) constraint).formula();
    String relation =
        formula.syntax() instanceof Syntax.Chain chain ? chain.operators().get(0).symbol() : "";
    if (!Set.of("==", "<=", ">=").contains(relation)) {
      String hint =
          switch (relation) {
            case "<", ">" -> " A strict inequality may have no optimum: write '" + relation + "='.";
            case "and" -> " Write each part as a constraint of its own.";
            default -> "";
          };
      throw formula.error(
          formula.syntax(), "a constraint compares two sides with ==, <= or >=." + hint);
    }
    Term left = lowering.lower(formula, formula.syntax().parts().get(0));
    Term right = lowering.lower(formula, formula.syntax().parts().get(1));
    Term term = summed(lowering.difference(left, right, formula));
    count += term.width();
    if (count > Limits.CONSTRAINTS || (long) count * start().length > MOST_DERIVATIVES) {
      throw formula
          .text()
          .error(
              "there are too many constraints: at most "
                  + Limits.CONSTRAINTS
                  + " components, and "
                  + MOST_DERIVATIVES
                  + " for components times variables. Write limits on a variable as its 'lower' and 'upper'.");
    }
    Node node = relation.equals(">=") ? graph.apply(Op.NEGATE, term.node()) : term.node();
    return new Result(
        new Shape(name, count - term.width(), term.width(), term.vector(), List.of()),
        relation,
        node,
        formula);
  }

  private static Term summed(Term term) {
    Term.Site column = term.column();
    if (column != null) {
      String name = ((Syntax.Name) column.part()).name();
      throw column.error(
          "'"
              + name
              + "' differs from sample to sample, so it must stand inside an expectation. Write E[...] around it, or around the whole formula.");
    }
    return term;
  }

  private void checkSize(Result result) {
    long components = 0;
    for (Node node : Node.reachable(List.of(result.node()), node -> node.op() == Op.TOTAL)) {
      components += node.op() == Op.TOTAL && node.active() ? node.width() : 0;
    }
    if (components > Limits.EXPECTATIONS) {
      throw result.error(
          "more than "
              + Limits.EXPECTATIONS
              + " expectations depend on the variables. Sum inside the expectation: E[sum(a)].");
    }
  }

  public ProblemSpec spec() {
    return spec;
  }

  public Layout layout() {
    return layout;
  }

  public Graph graph() {
    return graph;
  }

  public Expectations expectations() {
    return expectations;
  }

  public Map<String, Draw> draws() {
    return names.draws();
  }

  public List<Shape> variables() {
    return variables.shapes();
  }

  /** The start, within the bounds. Like the bounds, it is shared and must not be changed. */
  public double[] start() {
    return variables.start();
  }

  public double[] lower() {
    return variables.lower();
  }

  public double[] upper() {
    return variables.upper();
  }

  /** The nearest point within the bounds. */
  public double[] clip(double[] x) {
    return Vectors.clip(x, lower(), upper());
  }

  /** The objective, and then the constraints. */
  public List<Result> results() {
    return Collections.unmodifiableList(results);
  }

  public List<Result> constraints() {
    return results().subList(1, results.size());
  }

  /** The result that holds one entry of the list "objective, then every constraint component". */
  public Result resultAt(int entry) {
    return results.stream()
        .filter(
            r ->
                entry == 0
                    || (!r.relation().isEmpty() && entry <= r.shape().offset() + r.shape().size()))
        .findFirst()
        .orElseThrow();
  }

  /** For each component of the constraints, whether it is an equality. */
  public boolean[] equalities() {
    return equalities;
  }

  /** One for a minimised objective, and minus one for a maximised one. */
  public double sign() {
    return spec.maximize() ? -1 : 1;
  }

  /** Whether a simulator or the user's Java code gives the objective. */
  public boolean simulated() {
    return !(spec.goal() instanceof ProblemSpec.FormulaGoal);
  }

  /** Whether anything depends on samples. */
  public boolean sampled() {
    return simulated() || results.stream().anyMatch(result -> result.node().summed());
  }

  /** The operations of one kind that the results use. */
  public List<Node> used(Op op) {
    return Node.reachable(results.stream().map(Result::node).toList(), node -> false).stream()
        .filter(node -> node.op() == op)
        .toList();
  }
}
