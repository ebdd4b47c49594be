package dev.tiller.internal.model;

import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.outcome.Shape;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the variable that acts as a model's intercept. */
public final class Intercept {
  private Intercept() {}

  /**
   * The index of the first single number that is added to a product of weights and a field. Failing
   * that, it is the first variable that is one number, or minus one.
   */
  public static int of(Model model) {
    Map<Node, Integer> withNumber = new HashMap<>();
    Set<Node> withProduct = new HashSet<>();
    List<Node> results = model.results().stream().map(Result::node).toList();
    for (Node node : Node.reachable(results, part -> part.op() == Op.PROJECT)) {
      if (node.op() == Op.VARIABLE && node.width() == 1) {
        withNumber.put(node, ((Detail.Offset) node.detail()).value());
      } else if (node.op() == Op.PROJECT && node.active()) {
        withProduct.add(node);
      } else if (node.op() == Op.ADD || node.op() == Op.SUBTRACT || node.op() == Op.NEGATE) {
        for (Node term : node.arguments()) {
          if (withProduct.contains(term)) {
            withProduct.add(node);
          }
          if (withNumber.containsKey(term)) {
            withNumber.putIfAbsent(node, withNumber.get(term));
          }
        }
      }
      if (withProduct.contains(node) && withNumber.containsKey(node)) {
        return withNumber.get(node);
      }
    }
    return model.variables().stream()
        .filter(shape -> !shape.vector())
        .mapToInt(Shape::offset)
        .findFirst()
        .orElse(-1);
  }
}
