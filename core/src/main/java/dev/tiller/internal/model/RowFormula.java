package dev.tiller.internal.model;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.kernel.RowValues;
import dev.tiller.internal.problem.ProblemSpec;
import java.io.Serializable;
import java.util.Map;

/** A formula of a row's columns and of constants, such as {@code data.where}. */
public final class RowFormula implements Serializable {
  private static final long serialVersionUID = 1L;

  private final RowValues values;

  private RowFormula(RowValues values) {
    this.values = values;
  }

  /** Checks and compiles the formula. */
  public static RowFormula of(
      Formula formula, Layout layout, Map<String, ProblemSpec.Constant> constants) {
    Graph graph = new Graph();
    Names names = new Names(graph, layout, constants);
    Lowering lowering =
        new Lowering(
            graph, names, Map.of(), new Kinks(graph), new Expectations(graph, names.weight()));
    Term term = lowering.lower(formula, formula.syntax());
    Term.Site expectation = term.expectation();
    if (expectation != null) {
      throw expectation.error("a test of one row cannot hold an expectation.");
    }
    if (term.width() > 1) {
      throw formula
          .text()
          .error("this must be one test, but it has " + term.width() + " components.");
    }
    return new RowFormula(new RowValues(term.node(), new double[0]));
  }

  /** Creates the buffers for one thread. */
  public RowValues.Evaluator evaluator() {
    return values.evaluator();
  }
}
