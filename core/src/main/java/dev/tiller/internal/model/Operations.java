package dev.tiller.internal.model;

import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Syntax;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.input.Limits;
import java.util.List;
import java.util.Locale;

/** The operators and functions of the formula language, on terms. */
final class Operations {
  private final Graph graph;
  private final Kinks kinks;

  Operations(Graph graph, Kinks kinks) {
    this.graph = graph;
    this.kinks = kinks;
  }

  Term operator(Syntax.Operator operator, Term left, Term right, Formula formula) {
    List<Term> parts = List.of(left, right);
    checkWidths(parts, new Term.Site(formula, new Syntax.Literal(0, operator.offset())));
    Node a = left.node();
    Node b = right.node();
    Node node =
        switch (operator.symbol()) {
          case "+" -> graph.apply(Op.ADD, a, b);
          case "-" -> graph.apply(Op.SUBTRACT, a, b);
          case "*" -> kinks.product(a, b);
          case "/" -> graph.apply(Op.DIVIDE, a, b);
          case "^" -> graph.apply(Op.POWER, a, b);
          case "<" -> graph.apply(Op.LESS, a, b);
          case ">" -> graph.apply(Op.LESS, b, a);
          case "<=" -> graph.apply(Op.AT_MOST, a, b);
          case ">=" -> graph.apply(Op.AT_MOST, b, a);
          case "==" -> graph.apply(Op.EQUAL, a, b);
          case "!=" -> graph.apply(Op.UNEQUAL, a, b);
          case "and" -> graph.apply(Op.AND, a, b);
          case "or" -> graph.apply(Op.OR, a, b);
          default -> throw new IllegalArgumentException(operator.symbol());
        };
    return Term.of(node, left.vector() || right.vector(), parts);
  }

  Term call(String function, List<Term> parts, Term.Site site) {
    if (!function.equals("dot")) {
      checkWidths(parts, site);
    }
    Node a = parts.get(0).node();
    Node last = parts.get(parts.size() - 1).node();
    Node number =
        switch (function) {
          case "sum" -> graph.sum(a);
          case "mean" -> graph.apply(Op.DIVIDE, graph.sum(a), graph.constant(a.width()));
          case "norm" -> kinks.norm(a);
          case "logsumexp" -> graph.logSumExp(a);
          case "dot" -> dot(a, last, site);
          default -> null;
        };
    if (number != null) {
      return Term.of(number, false, parts);
    }
    Node node =
        switch (function) {
          case "-" -> graph.apply(Op.NEGATE, a);
          case "not" -> graph.apply(Op.EQUAL, a, graph.constant(0));
          case "if" -> kinks.choice(a, parts.get(1).node(), last);
          case "abs" -> kinks.abs(a);
          case "max" -> kinks.extreme(Op.MAX, a, last);
          case "min" -> kinks.extreme(Op.MIN, a, last);
          default -> graph.apply(Op.valueOf(function.toUpperCase(Locale.ROOT)), a);
        };
    return Term.of(node, parts.stream().anyMatch(Term::vector), parts);
  }

  private Node dot(Node a, Node b, Term.Site site) {
    if (a.width() != b.width()) {
      throw site.error(
          "dot needs two vectors of one size, not "
              + a.width()
              + " and "
              + b.width()
              + ". Give a variable its size with 'like' or 'size'.");
    }
    return graph.dot(a, b);
  }

  Term matrixTimes(double[][] matrix, Term vector, Term.Site site) {
    if (matrix[0].length != vector.width()) {
      throw site.error(
          "the matrix has "
              + matrix[0].length
              + " columns, but the vector has size "
              + vector.width()
              + ".");
    }
    return Term.of(graph.matrixTimes(matrix, vector.node()), true, List.of(vector));
  }

  Term join(List<Term> parts, Term.Site site) {
    if (parts.stream().mapToLong(Term::width).sum() > Limits.VECTOR_SIZE) {
      throw site.error("this vector has more than " + Limits.VECTOR_SIZE + " components.");
    }
    return Term.of(graph.join(parts.stream().map(Term::node).toList()), true, parts);
  }

  Term index(Term target, Syntax.Index index, Term.Site site) {
    if (!target.vector()) {
      throw site.error("this is one number, not a vector, so it has no components.");
    }
    Integer end = index.to();
    int to = !index.range() ? index.from() + 1 : end == null ? target.width() : end;
    if (to > target.width() || index.from() >= to) {
      throw site.error(
          "the vector has components 0 to "
              + (target.width() - 1)
              + ". Indices count from zero, and a range such as [0:2] leaves out its end.");
    }
    return Term.of(graph.slice(target.node(), index.from(), to), index.range(), List.of(target));
  }

  private static void checkWidths(List<Term> parts, Term.Site site) {
    int width = 1;
    for (Term part : parts) {
      if (width > 1 && part.width() > 1 && part.width() != width) {
        throw site.error("the sizes do not match: " + width + " and " + part.width() + ".");
      }
      width = Math.max(width, part.width());
    }
  }
}
