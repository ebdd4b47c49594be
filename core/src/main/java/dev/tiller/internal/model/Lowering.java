package dev.tiller.internal.model;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Mention;
import dev.tiller.internal.formula.Syntax;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Turns formulas into graph nodes, and checks their names and sizes. */
final class Lowering {
  private final Graph graph;
  private final Names names;
  private final Map<String, Formula> lets;
  private final Map<String, Term> lowered = new HashMap<>();
  private final Set<String> open = new LinkedHashSet<>();
  private final Operations operations;
  private final Expectations expectations;
  private int depth;

  Lowering(
      Graph graph, Names names, Map<String, Formula> lets, Kinks kinks, Expectations expectations) {
    this.graph = graph;
    this.names = names;
    this.lets = lets;
    this.operations = new Operations(graph, kinks);
    this.expectations = expectations;
    lets.forEach((name, formula) -> let(name, new Term.Site(formula, formula.syntax())));
  }

  Term lower(Formula formula, Syntax part) {
    Term.Site site = new Term.Site(formula, part);
    // The parser has bounded each formula; this bounds a chain of lets that refer forward.
    if (++depth > 3 * Limits.FORMULA_DEPTH) {
      throw site.error(
          "formulas are nested too deeply here. Put each 'let' before those that use it.");
    }
    Term term = dispatch(site);
    depth--;
    return term;
  }

  private Term dispatch(Term.Site site) {
    Syntax part = site.part();
    if (part instanceof Syntax.Literal literal) {
      return Term.plain(graph.constant(literal.value()), false);
    } else if (part instanceof Syntax.Name name) {
      return name(name.name(), site);
    } else if (part instanceof Syntax.Chain chain) {
      Optional<Mention> test = site.formula().textTest(chain);
      return test.isPresent() ? textTest(test.get(), chain, site) : chain(chain, site.formula());
    } else if (part instanceof Syntax.Call call) {
      double[][] matrix =
          call.function().equals("dot") && call.parts().get(0) instanceof Syntax.Name name
              ? names.matrix(name.name())
              : null;
      return matrix == null
          ? operations.call(call.function(), parts(site), site)
          : operations.matrixTimes(matrix, lower(site.formula(), call.parts().get(1)), site);
    } else if (part instanceof Syntax.Vector) {
      return operations.join(parts(site), site);
    } else if (part instanceof Syntax.Index index) {
      return operations.index(parts(site).get(0), index, site);
    } else if (part instanceof Syntax.Expectation expectation) {
      return expectations.lower(expectation.variance(), parts(site), site);
    }
    throw site.error(
        "text can only be compared with a column, as in sex == \"Female\". Put a column's name in `backticks`.");
  }

  private List<Term> parts(Term.Site site) {
    List<Term> terms = new ArrayList<>();
    for (Syntax part : site.part().parts()) {
      terms.add(lower(site.formula(), part));
    }
    return terms;
  }

  private Term chain(Syntax.Chain chain, Formula formula) {
    Term left = lower(formula, chain.parts().get(0));
    for (int i = 1; i < chain.parts().size(); i++) {
      Term right = lower(formula, chain.parts().get(i));
      left = operations.operator(chain.operators().get(i - 1), left, right, formula);
    }
    return left;
  }

  /** The first side less the second. */
  Term difference(Term first, Term second, Formula formula) {
    return operations.operator(
        new Syntax.Operator("-", formula.syntax().offset()), first, second, formula);
  }

  private Term textTest(Mention mention, Syntax.Chain chain, Term.Site site) {
    Node test = names.textTest(mention.name(), requireNonNull(mention.comparedWith()));
    if (test == null) {
      throw mention.error(
          "only a column of the data can be compared with text, and '"
              + mention.name()
              + "' is not one.");
    }
    boolean equal = chain.operators().get(0).symbol().equals("==");
    Node node = equal ? test : graph.apply(Op.SUBTRACT, graph.constant(1), test);
    return new Term(
        node,
        false,
        new Term.Site(site.formula(), new Syntax.Name(mention.name(), mention.offset())),
        null);
  }

  private Term name(String name, Term.Site site) {
    Term found = lets.containsKey(name) ? let(name, site) : names.find(name);
    if (found == null && names.matrix(name) != null) {
      throw site.error(
          "'" + name + "' is a matrix, which can only be used as dot(" + name + ", vector).");
    }
    if (found == null) {
      Set<String> known = names.known();
      known.addAll(lets.keySet());
      throw site.error(
          "'"
              + name
              + "' is not a variable, constant, draw, let or column."
              + Suggestions.didYouMean(name, known));
    }
    if (found.width() == 0) {
      throw site.error("the vector '" + name + "' has no components.");
    }
    return new Term(
        found.node(),
        found.vector(),
        found.node().perRow() ? site : null,
        found.expectation() == null ? null : site);
  }

  private Term let(String name, Term.Site use) {
    Term term = lowered.get(name);
    if (term == null) {
      if (!open.add(name)) {
        List<String> circle = new ArrayList<>(open);
        throw use.error(
            "'"
                + name
                + "' is defined in terms of itself: "
                + String.join(" -> ", circle.subList(circle.indexOf(name), circle.size()))
                + " -> "
                + name
                + ". If a column is meant, give the let another name.");
      }
      Formula formula = requireNonNull(lets.get(name));
      term = lower(formula, formula.syntax());
      open.remove(name);
      lowered.put(name, term);
    }
    return term;
  }
}
