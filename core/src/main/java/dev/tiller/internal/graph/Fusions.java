package dev.tiller.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Replaces operations that overflow, cancel or cost too much by equal ones that do not. */
final class Fusions {
  /** A sum of more exponentials than this is left as written, which bounds the search. */
  private static final int MOST_EXPONENTIALS = 200;

  private final Graph graph;

  Fusions(Graph graph) {
    this.graph = graph;
  }

  /** The better form of an operation, if there is one. */
  @Nullable Node fuse(Op op, Node... arguments) {
    Node a = arguments[0];
    Node b = arguments[arguments.length - 1];
    return switch (op) {
      case NEGATE -> negation(a);
      case LOG -> logarithm(a);
      case LOG1P -> logarithm(graph.apply(Op.ADD, graph.constant(1), a), false);
      case SUBTRACT -> difference(a, b);
      case MULTIPLY -> product(a, b);
      case DIVIDE -> quotient(a, b);
      case POWER -> power(a, b);
      default -> null;
    };
  }

  private Node negate(Node a) {
    return graph.apply(Op.NEGATE, a);
  }

  private @Nullable Node negation(Node a) {
    if (a.detail() instanceof Detail.Scalar scalar) {
      return graph.constant(-scalar.value());
    }
    return a.op() == Op.NEGATE ? a.argument(0) : null;
  }

  private @Nullable Node logarithm(Node a) {
    return logarithm(a, true);
  }

  private @Nullable Node logarithm(Node a, boolean anySum) {
    Node exponent = exponentBesideOne(a);
    if (exponent != null) {
      return graph.apply(Op.SOFTPLUS, exponent);
    }
    return switch (a.op()) {
      case EXP -> a.argument(0);
      case SIGMOID -> negate(graph.apply(Op.SOFTPLUS, negate(a.argument(0))));
      case NORMCDF -> graph.apply(Op.LOG_NORMCDF, a.argument(0));
      case SUM -> a.argument(0).op() == Op.EXP ? graph.logSumExp(a.argument(0).argument(0)) : null;
      case ADD -> anySum ? logarithmOfSum(a) : null;
      case DIVIDE, MULTIPLY -> logarithmOfProduct(a);
      default -> null;
    };
  }

  /** log(exp(a) + exp(b) + ...). */
  private @Nullable Node logarithmOfSum(Node sum) {
    List<Node> exponents = new ArrayList<>();
    Deque<Node> open = new ArrayDeque<>(List.of(sum));
    while (!open.isEmpty() && open.size() + exponents.size() < MOST_EXPONENTIALS) {
      Node term = open.pop();
      if (term.op() == Op.ADD) {
        term.arguments().forEach(open::push);
      } else if (term.width() == 1 && (term.op() == Op.EXP || term.is(1))) {
        exponents.add(term.is(1) ? graph.constant(0) : term.argument(0));
      } else {
        return null;
      }
    }
    return open.isEmpty() ? graph.logSumExp(graph.join(exponents)) : null;
  }

  /** Splits log(a b) or log(a / b) where one factor is an exponential, and so is positive. */
  private @Nullable Node logarithmOfProduct(Node product) {
    Node a = product.argument(0);
    Node b = product.argument(1);
    if (!isExponential(a) && !isExponential(b)) {
      return null;
    }
    Op op = product.op() == Op.DIVIDE ? Op.SUBTRACT : Op.ADD;
    return graph.apply(op, graph.apply(Op.LOG, a), graph.apply(Op.LOG, b));
  }

  private static boolean isExponential(Node a) {
    return a.op() == Op.EXP || (a.op() == Op.SUM && a.argument(0).op() == Op.EXP);
  }

  /** The t of 1 + exp(t). */
  private static @Nullable Node exponentBesideOne(Node sum) {
    for (int side = 0; side < 2 && sum.op() == Op.ADD; side++) {
      if (sum.argument(side).is(1) && sum.argument(1 - side).op() == Op.EXP) {
        return sum.argument(1 - side).argument(0);
      }
    }
    return null;
  }

  private @Nullable Node difference(Node a, Node b) {
    if (a.is(1) && (b.op() == Op.SIGMOID || b.op() == Op.NORMCDF)) {
      return graph.apply(b.op(), negate(b.argument(0)));
    }
    return b.is(0) ? a : null;
  }

  private @Nullable Node product(Node a, Node b) {
    if (a.is(1) || b.is(1)) {
      return a.is(1) ? b : a;
    }
    if (b.op() == Op.LOG && (b.perRow() || !a.perRow())) {
      return graph.apply(Op.TIMES_LOG, a, b.argument(0));
    }
    return a.op() == Op.LOG && (a.perRow() || !b.perRow())
        ? graph.apply(Op.TIMES_LOG, b, a.argument(0))
        : null;
  }

  private @Nullable Node quotient(Node a, Node b) {
    Node exponent = exponentBesideOne(b);
    if (exponent != null) {
      return a.op() == Op.EXP && a.argument(0).equals(exponent)
          ? graph.apply(Op.SIGMOID, exponent)
          : graph.apply(Op.MULTIPLY, a, graph.apply(Op.SIGMOID, negate(exponent)));
    }
    // In (vector * number) / constant, one division then serves the whole vector.
    if (a.op() == Op.MULTIPLY && b.detail() instanceof Detail.Scalar && a.width() > 1) {
      int number = a.argument(0).width() == 1 ? 0 : 1;
      if (a.argument(number).width() == 1) {
        Node factor = graph.apply(Op.DIVIDE, a.argument(number), b);
        return graph.apply(Op.MULTIPLY, a.argument(1 - number), factor);
      }
    }
    return null;
  }

  private @Nullable Node power(Node a, Node b) {
    if (b.is(1)) {
      return a;
    }
    if (b.is(2) || b.is(0.5)) {
      return graph.apply(b.is(2) ? Op.SQUARE : Op.SQRT, a);
    }
    if (b.is(3) || b.is(4)) {
      Node square = graph.apply(Op.SQUARE, a);
      return graph.apply(Op.MULTIPLY, square, b.is(3) ? a : square);
    }
    return null;
  }
}
