package dev.tiller.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Formulas split into three programs. What is the same for all rows is computed first, as
 * parameters; the rows give sums; and the outer program turns the sums into the results.
 *
 * @param totals the place of each output of the row program among the sums
 * @param values how many sums there are, derivatives apart
 * @param derivatives how many derivatives of sums by parameters there are
 */
public record Plan(
    Program parameters,
    Program rows,
    Program outer,
    List<Total> totals,
    int values,
    int derivatives)
    implements Serializable {
  /**
   * One sum over rows. Component k has its derivatives from {@code derivative + k * span}.
   *
   * @param parameters the parameters that it has derivatives by
   * @param places where each of those starts within the span
   */
  record Total(int value, int width, int derivative, int span, int[] parameters, int[] places)
      implements Serializable {}

  /** Compiles results that do not depend on the row, except through sums. */
  public static Plan of(List<Node> results) {
    List<Node> sums =
        Node.reachable(results, node -> node.op() == Op.TOTAL).stream()
            .filter(node -> node.op() == Op.TOTAL)
            .toList();
    Map<Node, Integer> offsets = new HashMap<>();
    int values = 0;
    for (Node sum : sums) {
      offsets.put(sum, values);
      values += sum.width();
    }
    return compile(
        sums.stream().map(sum -> sum.argument(0)).toList(), Program.of(results, offsets));
  }

  /** Compiles one number that is wanted row by row. */
  static Plan ofRows(Node body) {
    return compile(List.of(body), Program.of(List.of(), Map.of()));
  }

  private static Plan compile(List<Node> bodies, Program outer) {
    Map<Node, Integer> numbers = new LinkedHashMap<>();
    for (Node node : Node.reachable(bodies, node -> !node.perRow())) {
      if (!node.perRow() && node.op() != Op.CONSTANT) {
        numbers.put(node, numbers.size());
      }
    }
    List<Total> totals = new ArrayList<>();
    int values = 0;
    long derivatives = 0;
    for (Node body : bodies) {
      List<Node> used =
          Node.reachable(List.of(body), node -> !node.perRow() || !node.active()).stream()
              .filter(node -> !node.perRow() && node.active())
              .toList();
      int[] places = new int[used.size() + 1];
      for (int i = 0; i < used.size(); i++) {
        places[i + 1] = places[i] + used.get(i).width();
      }
      int span = places[used.size()];
      int[] parameters =
          used.stream().mapToInt(node -> requireNonNull(numbers.get(node))).toArray();
      totals.add(new Total(values, body.width(), (int) derivatives, span, parameters, places));
      values += body.width();
      derivatives += (long) span * body.width();
    }
    return new Plan(
        Program.of(List.copyOf(numbers.keySet()), Map.of()),
        Program.of(bodies, numbers),
        outer,
        totals,
        values,
        (int) Math.min(derivatives, Integer.MAX_VALUE));
  }

  /** Whether the results depend on samples. */
  public boolean sampled() {
    return values > 0;
  }

  /** About how many nanoseconds one row takes at one point, with its derivatives. */
  public double cost() {
    return cost(1, true);
  }

  double cost(int points, boolean differentiated) {
    int sweeps = differentiated ? sweeps() : 0;
    return rows.cost(false) + points * (values * 0.5 + rows.cost(true) * (1 + sweeps));
  }

  /** How many sums have derivatives. */
  int sweeps() {
    return totals.stream().filter(total -> total.span() > 0).mapToInt(Total::width).sum();
  }
}
