package dev.tiller.internal.model;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.problem.ProblemSpec;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The variables laid end to end, with their start and bounds. */
record Variables(List<Shape> shapes, double[] start, double[] lower, double[] upper) {
  /** Sizes the variables, and declares them. */
  static Variables of(Map<String, ProblemSpec.Variable> stated, Graph graph, Names names) {
    Map<String, Shape> shapes = new LinkedHashMap<>();
    int count = 0;
    for (Map.Entry<String, ProblemSpec.Variable> entry : stated.entrySet()) {
      Shape shape = shape(entry.getKey(), entry.getValue(), count, names, shapes);
      count += shape.size();
      if (count > Limits.VECTOR_SIZE) {
        throw entry
            .getValue()
            .place()
            .error("there are more than " + Limits.VECTOR_SIZE + " variables in all.");
      }
      shapes.put(shape.name(), shape);
      names.declare(
          shape.name(),
          graph.leaf(Op.VARIABLE, shape.size(), new Detail.Offset(shape.offset())),
          shape.vector());
    }
    Variables all =
        new Variables(
            List.copyOf(shapes.values()), new double[count], new double[count], new double[count]);
    shapes.forEach((name, shape) -> all.fill(shape, requireNonNull(stated.get(name))));
    return all;
  }

  private static Shape shape(
      String name,
      ProblemSpec.Variable variable,
      int offset,
      Names names,
      Map<String, Shape> earlier) {
    Text like = variable.like();
    Integer size = variable.size();
    if (like == null) {
      return new Shape(name, offset, size == null ? 1 : size, size != null, List.of());
    }
    Term model = names.find(like.value());
    if (model == null) {
      throw like.error(
          "'like' needs a vector of the data, a draw, a constant or an earlier variable, and '"
              + like.value()
              + "' is none."
              + Suggestions.didYouMean(like.value(), names.known()));
    }
    if (model.width() == 0 || (size != null && size != model.width())) {
      throw like.error(
          "'"
              + like.value()
              + "' has "
              + model.width()
              + " components, which does not fit '"
              + name
              + "'.");
    }
    Shape twin = earlier.get(like.value());
    return new Shape(
        name,
        offset,
        model.width(),
        model.vector(),
        twin == null ? names.labels(like.value()) : twin.labels());
  }

  private void fill(Shape shape, ProblemSpec.Variable variable) {
    copy("start", variable.start(), shape, variable.place(), start);
    copy("lower", variable.lower(), shape, variable.place(), lower);
    copy("upper", variable.upper(), shape, variable.place(), upper);
    for (int k = 0; k < shape.size(); k++) {
      int j = shape.offset() + k;
      start[j] = Math.max(lower[j], Math.min(upper[j], start[j]));
      if (lower[j] > upper[j] || !Double.isFinite(start[j])) {
        throw variable
            .place()
            .error(
                "the bounds of "
                    + shape.component(k)
                    + " are crossed: lower is "
                    + lower[j]
                    + " and upper is "
                    + upper[j]
                    + ".");
      }
    }
  }

  private static void copy(String key, double[] given, Shape shape, Place place, double[] flat) {
    if (given.length == 1) {
      Arrays.fill(flat, shape.offset(), shape.offset() + shape.size(), given[0]);
    } else if (given.length == shape.size()) {
      System.arraycopy(given, 0, flat, shape.offset(), given.length);
    } else {
      throw place.error(
          "'"
              + key
              + "' has "
              + given.length
              + " numbers, but '"
              + shape.name()
              + "' has "
              + shape.size()
              + " components.");
    }
  }
}
