package dev.tiller.internal.model;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.outcome.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The objective, to be minimised, or a constraint, to be zero or at most zero.
 *
 * @param shape its place among the constraints; for the objective, a place of size one
 * @param relation "==", "&lt;=" or "&gt;=" as the user wrote it; empty for the objective
 * @param node zero if code supplies the value
 * @param formula null if code supplies the value
 */
public record Result(Shape shape, String relation, Node node, @Nullable Formula formula) {
  /** What to call it in a message. */
  public String title() {
    return relation.isEmpty() ? "the objective" : "the constraint '" + shape.name() + "'";
  }

  /** Whether its value needs no sample. */
  public boolean certain() {
    return !node.summed();
  }

  /** The error for a fault in it as a whole. */
  public BadInputException error(String message) {
    return formula == null ? new BadInputException(message) : formula.text().error(message);
  }
}
