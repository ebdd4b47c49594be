package dev.tiller.internal.model;

import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Builds the functions that have a corner, each with a fillet whose width the solver sets. At width
 * zero the function is as written. Inside the fillet its gradient is a convex combination of those
 * on the two sides. A corner written with a test, as in r * (0.9 - (r < 0)), is found as well.
 */
final class Kinks {
  /** How many factors deep a multiple of the test's margin is looked for. */
  private static final int SEARCH_DEPTH = 6;

  private final Graph graph;
  private final Map<Node, Node> widths = new HashMap<>();

  Kinks(Graph graph) {
    this.graph = graph;
  }

  Node extreme(Op op, Node a, Node b) {
    Node margin = graph.apply(Op.SUBTRACT, a, b);
    Node sharp = graph.apply(op, a, b);
    return margin.active()
        ? graph.apply(op == Op.MAX ? Op.ADD : Op.SUBTRACT, sharp, fillet(margin))
        : sharp;
  }

  Node abs(Node a) {
    return rounded(graph.apply(Op.ABS, a), a);
  }

  Node norm(Node vector) {
    Node length = graph.apply(Op.SQRT, graph.dot(vector, vector));
    return rounded(length, length);
  }

  private Node rounded(Node sharp, Node margin) {
    return margin.active()
        ? graph.apply(Op.ADD, sharp, times(graph.constant(2), fillet(margin)))
        : sharp;
  }

  private Node fillet(Node margin) {
    return graph.apply(Op.FILLET, margin, widths.computeIfAbsent(margin, key -> graph.setting(1)));
  }

  private Node times(Node a, Node b) {
    return graph.apply(Op.MULTIPLY, a, b);
  }

  /** {@code if(test, yes, no)}. */
  Node choice(Node test, Node yes, Node no) {
    if (movable(test)) {
      Node low = test.argument(0);
      Node high = test.argument(1);
      if (low.equals(no) && high.equals(yes)) {
        return extreme(Op.MAX, high, low);
      }
      if (low.equals(yes) && high.equals(no)) {
        return extreme(Op.MIN, high, low);
      }
      Node above = slope(yes, test, 0);
      Node below = slope(no, test, 0);
      if (above != null && below != null) {
        return corner(test, above, below);
      }
    }
    return graph.apply(Op.IF, test, yes, no);
  }

  /** {@code a * b}. */
  Node product(Node a, Node b) {
    Node corner = cornerOfProduct(a, b);
    corner = corner == null ? cornerOfProduct(b, a) : corner;
    return corner == null ? times(a, b) : corner;
  }

  /**
   * A multiple of a test's margin, times a factor that depends on the variables by that test alone.
   */
  private @Nullable Node cornerOfProduct(Node linear, Node factor) {
    if (!factor.switches() || factor.active() || !linear.active()) {
      return null;
    }
    Predicate<Node> stop = node -> !node.switches() || movable(node);
    List<Node> tests =
        Node.reachable(List.of(factor), stop).stream().filter(Kinks::movable).toList();
    Node slope = tests.size() == 1 ? slope(linear, tests.get(0), 0) : null;
    if (slope == null) {
      return null;
    }
    Node test = tests.get(0);
    Node above = graph.rewrite(factor, stop, node -> node.equals(test) ? graph.constant(1) : node);
    Node below = graph.rewrite(factor, stop, node -> node.equals(test) ? graph.constant(0) : node);
    return factor.width() == 1 ? corner(test, times(slope, above), times(slope, below)) : null;
  }

  private static boolean movable(Node test) {
    return (test.op() == Op.LESS || test.op() == Op.AT_MOST)
        && (test.argument(0).active() || test.argument(1).active());
  }

  /** What is positive where the test holds. */
  private Node margin(Node test) {
    return graph.apply(Op.SUBTRACT, test.argument(1), test.argument(0));
  }

  private Node corner(Node test, Node above, Node below) {
    Node margin = margin(test);
    Node zero = graph.constant(0);
    return graph.apply(
        Op.ADD,
        times(above, extreme(Op.MAX, margin, zero)),
        times(below, extreme(Op.MIN, margin, zero)));
  }

  /**
   * The k, free of the variables, for which a node is k times the test's margin, if one is plain.
   */
  private @Nullable Node slope(Node node, Node test, int depth) {
    if (node.is(0)) {
      return node;
    }
    if (node.equals(margin(test))) {
      return graph.constant(1);
    }
    if (node.equals(graph.apply(Op.SUBTRACT, test.argument(0), test.argument(1)))) {
      return graph.constant(-1);
    }
    if (depth == SEARCH_DEPTH || !Set.of(Op.NEGATE, Op.MULTIPLY, Op.DIVIDE).contains(node.op())) {
      return null;
    }
    int side = node.op() == Op.MULTIPLY && !node.argument(0).varies() ? 1 : 0;
    Node inner = slope(node.argument(side), test, depth + 1);
    if (inner == null || node.op() == Op.NEGATE) {
      return inner == null ? null : graph.apply(Op.NEGATE, inner);
    }
    Node other = node.argument(1 - side);
    return other.varies() ? null : graph.apply(node.op(), inner, other);
  }
}
