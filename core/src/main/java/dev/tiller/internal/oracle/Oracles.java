package dev.tiller.internal.oracle;

import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.model.Result;
import dev.tiller.internal.simulator.Simulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The oracles of one solve. Closing them ends its simulators. */
public final class Oracles implements AutoCloseable {
  private final Model model;
  private final Rounds rounds;
  private final Tuning tuning;
  private final @Nullable Simulation simulation;
  private final FormulaOracle formulas;
  private final Oracle whole;
  private @Nullable Oracle constraints;

  /** Compiles the model for its engine. */
  public Oracles(Model model, Rounds rounds) {
    this.model = model;
    this.rounds = rounds;
    tuning = new Tuning(model);
    simulation = model.simulated() ? Simulation.start(model, rounds::mustStop) : null;
    formulas = compile(model.results().stream().map(Result::node).toList());
    whole = withCode(formulas, simulation);
  }

  public Model model() {
    return model;
  }

  public Rounds rounds() {
    return rounds;
  }

  public Tuning tuning() {
    return tuning;
  }

  /** The oracle of the formulas alone. */
  public FormulaOracle formulas() {
    return formulas;
  }

  public Optional<Simulation> simulation() {
    return Optional.ofNullable(simulation);
  }

  /** An oracle of any formulas of the model. */
  public FormulaOracle compile(List<Node> nodes) {
    return new FormulaOracle(model, nodes, rounds, tuning);
  }

  /** The objective and the constraints, with gradients as the problem asks for them. */
  public Oracle all() {
    return model.spec().solver().valuesOnly() ? differenced(whole, true) : whole;
  }

  /** The objective and the constraints, with the gradients that formulas and code supply. */
  public Oracle supplied() {
    return whole;
  }

  /** The constraints, beside an objective of zero. It reads samples only if they do. */
  public Oracle constraints() {
    return model.spec().solver().valuesOnly()
        ? differenced(exactConstraints(), false)
        : exactConstraints();
  }

  /** The same with zero for every constraint that reads samples. */
  public Oracle certainConstraints() {
    return onlyConstraints(Result::certain);
  }

  private Oracle exactConstraints() {
    if (constraints == null) {
      constraints = onlyConstraints(result -> true);
    }
    return constraints;
  }

  private Oracle onlyConstraints(Predicate<Result> kept) {
    Graph graph = model.graph();
    List<Node> nodes = new ArrayList<>(List.of(graph.constant(0)));
    for (Result result : model.constraints()) {
      nodes.add(
          kept.test(result)
              ? result.node()
              : graph.join(Collections.nCopies(result.node().width(), graph.constant(0))));
    }
    return withCode(compile(nodes), null);
  }

  private Oracle withCode(Oracle base, @Nullable Simulation objective) {
    boolean coded =
        objective != null
            || model.constraints().stream().anyMatch(result -> result.formula() == null);
    return coded ? new CodeOracle(model, base, objective, rounds) : base;
  }

  private Oracle differenced(Oracle values, boolean objective) {
    int[] results =
        IntStream.rangeClosed(0, model.equalities().length)
            .filter(entry -> entry == 0 ? objective : model.resultAt(entry).node().switches())
            .toArray();
    return results.length == 0
        ? values
        : new DifferenceOracle(model, values, exactConstraints(), results, tuning);
  }

  @Override
  public void close() {
    if (simulation != null) {
      simulation.end(rounds::tidy);
    }
  }
}
