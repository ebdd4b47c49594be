package dev.tiller.internal.model;

import static java.util.Objects.requireNonNull;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds {@code E[...]} and {@code Var[...]} from sums over the rows. */
public final class Expectations {
  /**
   * A variance, computed about a shift that the oracle moves to the mean where digits would be
   * lost.
   *
   * @param shift the setting
   * @param mean the mean less the shift
   */
  public record Variance(Node shift, Node mean, Node variance) {}

  private final Graph graph;
  private final Node weight;
  private final Map<List<Node>, Variance> variances = new LinkedHashMap<>();
  private final Map<Node, Term.Site> denominators = new LinkedHashMap<>();

  Expectations(Graph graph, Node weight) {
    this.graph = graph;
    this.weight = weight;
  }

  /** Lowers an expectation of a body and perhaps a condition. */
  Term lower(boolean variance, List<Term> parts, Term.Site site) {
    for (Term part : parts) {
      Term.Site inner = part.expectation();
      if (inner != null) {
        throw inner.error(
            "one expectation cannot stand inside another. Write Var[a] for a variance, or"
                + " E[a * b] - E[a] * E[b] for a covariance; or add a variable m with the constraint m == E[...].");
      }
    }
    Term body = parts.get(0);
    Node share = weight;
    if (parts.size() > 1) {
      if (parts.get(1).width() > 1 || !parts.get(1).node().perRow()) {
        throw site.error(
            "the condition after '|' must be one test of the sample, such as label == 1.");
      }
      share =
          graph.apply(
              Op.MULTIPLY, weight, graph.apply(Op.UNEQUAL, parts.get(1).node(), graph.constant(0)));
    }
    Node node = body.node();
    if (!node.perRow()) {
      node = variance ? graph.apply(Op.SUBTRACT, node, node) : node;
    } else {
      denominators.putIfAbsent(graph.total(share), site);
      node = variance ? variance(node, share) : mean(node, share);
    }
    return new Term(node, body.vector(), null, site);
  }

  private Node mean(Node body, Node share) {
    Node weighed =
        share.is(1)
            ? body
            : graph.apply(Op.IF, share, graph.apply(Op.MULTIPLY, share, body), graph.constant(0));
    return graph.apply(Op.DIVIDE, graph.total(weighed), graph.total(share));
  }

  private Node variance(Node body, Node share) {
    return variances
        .computeIfAbsent(
            List.of(body, share),
            key -> {
              Node shift = graph.setting(body.width());
              Node centred = graph.apply(Op.SUBTRACT, body, shift);
              Node mean = mean(centred, share);
              Node square = mean(graph.apply(Op.SQUARE, centred), share);
              return new Variance(
                  shift, mean, graph.apply(Op.SUBTRACT, square, graph.apply(Op.SQUARE, mean)));
            })
        .variance();
  }

  /** The variances among some nodes. */
  public List<Variance> variances(Set<Node> used) {
    return variances.values().stream()
        .filter(variance -> used.contains(variance.variance()))
        .toList();
  }

  /** Whether a sum is the weight of the rows that an expectation is taken over. */
  public boolean isDenominator(Node total) {
    return denominators.containsKey(total);
  }

  /** The error for an expectation that has no rows. */
  public BadInputException empty(Node denominator) {
    return requireNonNull(denominators.get(denominator))
        .error("no sample with a weight above zero meets the condition of this expectation.");
  }
}
