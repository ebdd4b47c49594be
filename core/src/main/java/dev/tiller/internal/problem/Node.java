package dev.tiller.internal.problem;

import dev.tiller.api.SampleFunction;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import java.util.List;
import java.util.Map;

/** A part of a problem as it was written, in a file, in an option or through the Java API. */
public sealed interface Node {
  /** Where the part begins. */
  Place place();

  /**
   * Text or a number.
   *
   * @param plain whether it stood without quotes, so that it may also spell "no value"
   */
  record Scalar(Text text, boolean plain) implements Node {
    @Override
    public Place place() {
      return text.place();
    }
  }

  /** A list. */
  record Sequence(List<Node> items, Place place) implements Node {}

  /** Entries in the order written, by their keys. */
  record Mapping(Map<String, Entry> entries, Place place) implements Node {}

  /** A key and its value. */
  record Entry(Text key, Node value) {}

  /** A list of numbers from the Java API, which may be too long for a node each. */
  record Numbers(double[] values, Place place) implements Node {}

  /** An objective in Java. */
  record Objective(SampleFunction function, Place place) implements Node {}

  /** A constraint in Java. */
  record Restriction(ProblemSpec.CodeConstraint constraint, Place place) implements Node {}

  /** Whether this is YAML's null, which counts as a key that was left out. */
  default boolean isNull() {
    return this instanceof Scalar scalar
        && scalar.plain()
        && switch (scalar.text().value()) {
          case "", "~", "null", "Null", "NULL" -> true;
          default -> false;
        };
  }
}
