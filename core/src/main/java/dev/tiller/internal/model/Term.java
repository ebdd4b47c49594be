package dev.tiller.internal.model;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Syntax;
import dev.tiller.internal.graph.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a formula, lowered to the graph.
 *
 * @param vector whether it is a vector, even of length one
 * @param column a column or draw in it that stands outside every expectation
 * @param expectation an expectation in it
 */
record Term(Node node, boolean vector, @Nullable Site column, @Nullable Site expectation) {
  /** A part of a formula, for an error to point at. */
  record Site(Formula formula, Syntax part) {
    BadInputException error(String message) {
      return formula.error(part, message);
    }
  }

  /** A term that holds no column and no expectation. */
  static Term plain(Node node, boolean vector) {
    return new Term(node, vector, null, null);
  }

  /** A term computed from others. */
  static Term of(Node node, boolean vector, List<Term> parts) {
    Site column = null;
    Site expectation = null;
    for (Term part : parts) {
      column = column == null ? part.column : column;
      expectation = expectation == null ? part.expectation : expectation;
    }
    return new Term(node, vector, column, expectation);
  }

  int width() {
    return node.width();
  }
}
