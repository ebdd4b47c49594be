package dev.tiller.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Layout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Builds nodes. Equal expressions give one node, so what they share is computed once. */
public final class Graph {
  private record Key(Op op, List<Node> arguments, int width, Detail detail) {}

  private final Map<Key, Node> nodes = new HashMap<>();
  private final Fusions fusions = new Fusions(this);
  private int settings;

  Node node(Op op, List<Node> arguments, int width, Detail detail) {
    Key key = new Key(op, List.copyOf(arguments), width, detail);
    Node known = nodes.get(key);
    if (known == null) {
      known = new Node(nodes.size(), op, key.arguments(), width, detail);
      nodes.put(key, known);
    }
    return known;
  }

  /** An operation with no arguments. */
  public Node leaf(Op op, int width, Detail detail) {
    return node(op, List.of(), width, detail);
  }

  public Node constant(double value) {
    return leaf(Op.CONSTANT, 1, new Detail.Scalar(value));
  }

  /** A new setting, placed after the earlier ones. */
  public Node setting(int width) {
    settings += width;
    return leaf(Op.SETTING, width, new Detail.Offset(settings - width));
  }

  /** The length of the array that holds all settings. */
  public int settings() {
    return settings;
  }

  /** An operation that works element by element. Widths are equal, or one. */
  public Node apply(Op op, Node... arguments) {
    Node fused = fusions.fuse(op, arguments);
    if (fused != null) {
      return fused;
    }
    int width = 1;
    for (Node argument : arguments) {
      width = Math.max(width, argument.width());
    }
    return node(op, List.of(arguments), width, Detail.NONE);
  }

  /** The sum of a vector's components. */
  public Node sum(Node vector) {
    if (vector.width() == 1) {
      return vector;
    }
    if (vector.op() == Op.SQUARE) {
      return dot(vector.argument(0), vector.argument(0));
    }
    if (vector.op() == Op.MULTIPLY && vector.argument(0).width() == vector.argument(1).width()) {
      return dot(vector.argument(0), vector.argument(1));
    }
    return node(Op.SUM, List.of(vector), 1, Detail.NONE);
  }

  public Node logSumExp(Node vector) {
    return vector.width() == 1 ? vector : node(Op.LOGSUMEXP, List.of(vector), 1, Detail.NONE);
  }

  /** The dot product of two vectors of one width. */
  public Node dot(Node a, Node b) {
    if (a.perRow() != b.perRow()) {
      Node projected = a.perRow() ? project(b, a) : project(a, b);
      if (projected != null) {
        return projected;
      }
    }
    return node(Op.DOT, List.of(a, b), 1, Detail.NONE);
  }

  /** Moves a field's scaling and centring onto the weights, so that a sparse field stays sparse. */
  private @Nullable Node project(Node weights, Node rows) {
    if (rows.op() == Op.FIELD) {
      return node(Op.PROJECT, List.of(weights), 1, rows.detail());
    }
    if (rows.op().kind() != Op.Kind.BINARY
        || rows.argument(0).perRow() == rows.argument(1).perRow()) {
      return null;
    }
    boolean fieldFirst = rows.argument(0).perRow();
    Node field = rows.argument(fieldFirst ? 0 : 1);
    Node other = rows.argument(fieldFirst ? 1 : 0);
    if (field.width() != weights.width() || field.varies()) {
      return null;
    }
    if (rows.op() == Op.MULTIPLY || (rows.op() == Op.DIVIDE && fieldFirst)) {
      return project(apply(rows.op(), weights, other), field);
    }
    // Centring a dense field is left as written: its purpose is to avoid this very cancellation.
    boolean sparse =
        field.detail() instanceof Detail.Columns columns
            && columns.parts().stream().anyMatch(Layout.Sparse.class::isInstance);
    return rows.op() == Op.SUBTRACT && fieldFirst && sparse
        ? apply(Op.SUBTRACT, dot(weights, field), sum(apply(Op.MULTIPLY, weights, other)))
        : null;
  }

  public Node matrixTimes(double[][] rows, Node vector) {
    return node(Op.MATRIX, List.of(vector), rows.length, new Detail.Numbers(rows));
  }

  /** The components from {@code from} up to {@code to}. */
  public Node slice(Node vector, int from, int to) {
    if (to - from == vector.width()) {
      return vector;
    }
    if (vector.op() == Op.VARIABLE && vector.detail() instanceof Detail.Offset offset) {
      return leaf(Op.VARIABLE, to - from, new Detail.Offset(offset.value() + from));
    }
    if (vector.op() == Op.FIELD
        && vector.detail() instanceof Detail.Columns columns
        && columns.parts().get(0) instanceof Layout.Dense dense
        && to <= dense.width()) {
      Layout.Part part = new Layout.Dense(List.copyOf(dense.columns().subList(from, to)));
      return leaf(Op.FIELD, to - from, new Detail.Columns(List.of(part)));
    }
    return node(Op.SLICE, List.of(vector), to - from, new Detail.Offset(from));
  }

  /** Vectors laid end to end. */
  public Node join(List<Node> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    int width = parts.stream().mapToInt(Node::width).sum();
    if (parts.stream().allMatch(part -> part.op() == Op.FIELD)) {
      List<Layout.Part> stored = new ArrayList<>();
      parts.forEach(part -> stored.addAll(((Detail.Columns) part.detail()).parts()));
      return leaf(Op.FIELD, width, new Detail.Columns(stored));
    }
    return node(Op.JOIN, parts, width, Detail.NONE);
  }

  /** The sum over the rows of a sample. */
  public Node total(Node body) {
    return node(Op.TOTAL, List.of(body), body.width(), Detail.NONE);
  }

  /**
   * The root with some nodes replaced.
   *
   * @param rule given each node with its arguments already replaced, returns what stands for it
   * @param stop nodes whose arguments are left as they are
   */
  public Node rewrite(Node root, Predicate<Node> stop, UnaryOperator<Node> rule) {
    Map<Node, Node> replaced = new HashMap<>();
    for (Node node : Node.reachable(List.of(root), stop)) {
      List<Node> arguments =
          stop.test(node)
              ? node.arguments()
              : node.arguments().stream().map(old -> requireNonNull(replaced.get(old))).toList();
      replaced.put(node, rule.apply(withArguments(node, arguments)));
    }
    return requireNonNull(replaced.get(root));
  }

  private Node withArguments(Node node, List<Node> arguments) {
    if (node.op() == Op.PROJECT) {
      return dot(arguments.get(0), leaf(Op.FIELD, arguments.get(0).width(), node.detail()));
    }
    return node(node.op(), arguments, node.width(), node.detail());
  }
}
