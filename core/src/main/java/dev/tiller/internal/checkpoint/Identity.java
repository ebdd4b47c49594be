package dev.tiller.internal.checkpoint;

import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.problem.SolverSpec;
import dev.tiller.internal.random.Hash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * What must stay the same for a checkpoint to be resumed. Comments, paths, budgets and the engine
 * are left out: they do not change what the solver's state means. How each digest is made is part
 * of the checkpoint format.
 *
 * @param parts a digest for each part of the problem, by the words that name it in a refusal
 * @param content the fingerprint of the used cells
 * @param partitioning the fingerprint of the rows' order and division
 */
public record Identity(Map<String, Long> parts, long rows, long content, long partitioning) {
  /** The identity of a problem with its data. */
  public static Identity of(ProblemSpec spec, DataSummary data, List<Shape> variables) {
    Map<String, Long> parts = new LinkedHashMap<>();
    parts.put("the objective", new Digest().add(spec.maximize()).add(goal(spec.goal())).value());
    parts.put(
        "subject_to",
        digest(spec.constraints(), (digest, constraint) -> digest.add(constraint(constraint))));
    parts.put(
        "let", digest(new TreeMap<>(spec.lets()), (digest, formula) -> digest.add(text(formula))));
    parts.put(
        "variables",
        digest(
            spec.variables(),
            (digest, v) -> digest.numbers(v.start()).numbers(v.lower()).numbers(v.upper())));
    parts.put(
        "constants",
        digest(
            new TreeMap<>(spec.constants()),
            (digest, constant) -> Arrays.stream(constant.rows()).forEach(digest::numbers)));
    parts.put(
        "random",
        digest(
            spec.random(),
            (digest, draw) ->
                draw.parameters()
                    .forEach(digest.add(draw.distribution()).add(draw.size())::numbers)));
    Digest shapes = new Digest();
    variables.forEach(shape -> shape.labels().forEach(shapes.add(shape.size())::add));
    parts.put("the variables' sizes or labels", shapes.value());
    SolverSpec solver = spec.solver();
    parts.put("solver.method", new Digest().add(solver.method()).value());
    parts.put("solver.oracle", new Digest().add(solver.valuesOnly()).value());
    parts.put("solver.seed", solver.seed());
    parts.put(
        "solver.tolerance",
        Double.doubleToLongBits(Objects.requireNonNullElse(solver.tolerance(), 0.0)));
    parts.put("solver.feasibility", Double.doubleToLongBits(solver.feasibility()));
    Digest paper = new Digest().add(solver.paper().fullBudget()).add(solver.paper().bestIterate());
    solver.paper().numbers().forEach((key, number) -> paper.add(key.key()).numbers(number));
    parts.put("solver.paper", paper.value());
    return new Identity(
        parts, data.rowsKept(), data.contentFingerprint(), data.partitionFingerprint());
  }

  /** Why a checkpoint of the earlier identity cannot serve this one, if it cannot. */
  Optional<String> changeSince(Identity earlier) {
    List<String> changes = new ArrayList<>();
    List<String> changed =
        earlier.parts.keySet().stream()
            .filter(part -> !Objects.equals(earlier.parts.get(part), parts.get(part)))
            .toList();
    if (!changed.isEmpty()) {
      changes.add("the problem has changed (" + String.join(", ", changed) + ")");
    }
    if (rows != earlier.rows) {
      changes.add(
          "the data has changed (it had " + earlier.rows + " rows, and now has " + rows + ")");
    } else if (content != earlier.content) {
      changes.add(
          "the data has changed (it has as many rows, but other values in the used columns)");
    }
    return changes.isEmpty() ? Optional.empty() : Optional.of(String.join(" and ", changes));
  }

  private static String goal(ProblemSpec.Goal goal) {
    if (goal instanceof ProblemSpec.CodeGoal code) {
      return className(code.function());
    }
    return goal instanceof ProblemSpec.CommandGoal simulator
        ? String.join("\n", simulator.command())
        : text(((ProblemSpec.FormulaGoal) goal).formula());
  }

  private static String constraint(ProblemSpec.Constraint constraint) {
    return constraint instanceof ProblemSpec.CodeConstraint code
        ? className(code.function()) + code.equality()
        : text(((ProblemSpec.FormulaConstraint) constraint).formula());
  }

  /** A lambda's class gets a new name in every process, so only its host's name counts. */
  private static String className(Object code) {
    return code.getClass().getName().replaceFirst("\\$\\$Lambda.*", "");
  }

  /** Spaces matter only within names and text, and there the data's fingerprint sees them. */
  private static String text(Formula formula) {
    return formula.text().value().replaceAll("\\s+", "");
  }

  private static <T> long digest(Map<String, T> entries, BiConsumer<Digest, T> adder) {
    Digest digest = new Digest();
    entries.forEach((name, value) -> adder.accept(digest.add(name), value));
    return digest.value();
  }

  /** A running hash of words and numbers. */
  private static final class Digest {
    private long state;

    Digest add(Object word) {
      String text = word.toString();
      state = Hash.of(state, text.length());
      for (int i = 0; i < text.length(); i++) {
        state = Hash.of(state, text.charAt(i));
      }
      return this;
    }

    Digest numbers(double... values) {
      state = Hash.of(state, values.length);
      for (double value : values) {
        state = Hash.of(state, Double.doubleToLongBits(value));
      }
      return this;
    }

    long value() {
      return state;
    }
  }
}
