package dev.tiller.internal.model;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.random.Draw;
import dev.tiller.internal.random.Hash;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What the names in formulas stand for, apart from {@code let}s. */
final class Names {
  private final Graph graph;
  private final Layout layout;
  private final Map<String, ProblemSpec.Constant> constants;
  private final Map<String, Term> declared = new HashMap<>();
  private final Map<String, Draw> draws = new LinkedHashMap<>();

  Names(Graph graph, Layout layout, Map<String, ProblemSpec.Constant> constants) {
    this.graph = graph;
    this.layout = layout;
    this.constants = constants;
    declared.put("pi", Term.plain(graph.constant(Math.PI), false));
    constants.forEach(
        (name, constant) -> {
          double[] row = constant.rows()[0];
          if (constant.rank() < 2) {
            Node node =
                row.length == 1
                    ? graph.constant(row[0])
                    : graph.leaf(Op.CONSTANT, row.length, new Detail.Numbers(constant.rows()));
            declared.put(name, Term.plain(node, constant.rank() == 1));
          }
        });
  }

  /** Keys each draw by its name, so that adding another draw leaves it as it was. */
  void declareDraws(Map<String, ProblemSpec.Draw> random, long seed) {
    random.forEach(
        (name, stated) -> {
          long key = seed;
          for (int i = 0; i < name.length(); i++) {
            key = Hash.of(key, name.charAt(i));
          }
          Draw draw = new Draw(key, stated.distribution(), stated.parameters(), stated.size());
          draws.put(name, draw);
          declare(name, graph.leaf(Op.DRAW, draw.size(), new Detail.Drawn(draw)), stated.vector());
        });
  }

  void declare(String name, Node node, boolean vector) {
    declared.put(name, Term.plain(node, vector));
  }

  Map<String, Draw> draws() {
    return draws;
  }

  /** The variable, constant, draw or column of this name. */
  @Nullable Term find(String name) {
    Layout.Field field = layout.fields().get(name);
    if (declared.containsKey(name) || field == null) {
      return declared.get(name);
    }
    return Term.plain(
        graph.leaf(Op.FIELD, field.width(), new Detail.Columns(field.parts())), field.vector());
  }

  double @Nullable [][] matrix(String name) {
    ProblemSpec.Constant constant = constants.get(name);
    return constant != null && constant.rank() == 2 ? constant.rows() : null;
  }

  List<String> labels(String name) {
    Layout.Field field = layout.fields().get(name);
    return field == null || declared.containsKey(name) ? List.of() : field.labels();
  }

  /** One where a column holds a text, and else zero. */
  @Nullable Node textTest(String name, String text) {
    Integer column = layout.textTests().get(new Layout.TextTest(name, text));
    return column == null ? null : column(column);
  }

  /** The weight of a row. */
  Node weight() {
    Integer column = layout.weight();
    return column == null ? graph.constant(1) : column(column);
  }

  private Node column(int number) {
    return graph.leaf(Op.FIELD, 1, new Detail.Columns(Layout.Field.column(number).parts()));
  }

  Set<String> known() {
    Set<String> known = new TreeSet<>(declared.keySet());
    known.addAll(layout.fields().keySet());
    return known;
  }
}
