package dev.tiller.internal.problem;

import dev.tiller.api.ConstraintFunction;
import dev.tiller.api.SampleFunction;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Mention;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.random.Distribution;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A problem as its author stated it, checked as far as is possible without the data. Maps keep
 * their order. A list of numbers of length one stands for that number in every component.
 *
 * @param name the problem file's name without its ending
 * @param source the problem as text, overrides applied, for the report
 */
public record ProblemSpec(
    String name,
    String source,
    @Nullable DataSpec data,
    Map<String, Draw> random,
    Map<String, Constant> constants,
    Map<String, Variable> variables,
    Map<String, Formula> lets,
    boolean maximize,
    Goal goal,
    Map<String, Constraint> constraints,
    SolverSpec solver) {

  /** A named random draw; its parameters are valid, and in the distribution's order. */
  public record Draw(Distribution distribution, List<double[]> parameters, int size, boolean vector)
      implements Serializable {}

  /** A number (rank 0), a vector (rank 1, one row) or a matrix (rank 2). */
  public record Constant(double[][] rows, int rank) {}

  /**
   * A variable.
   *
   * @param like the vector whose size and labels it takes
   * @param size its size if that is stated or follows from a list; null for a scalar or with like
   */
  public record Variable(
      Place place,
      @Nullable Text like,
      @Nullable Integer size,
      double[] start,
      double[] lower,
      double[] upper) {}

  /** What is minimised or maximised. */
  public sealed interface Goal {}

  /** An objective written as a formula. */
  public record FormulaGoal(Formula formula) implements Goal {}

  /** The mean reply of a simulator, started in {@code folder} if that exists on the worker. */
  public record CommandGoal(List<String> command, String folder, double timeoutSeconds, Place place)
      implements Goal {}

  /** The mean value of the user's Java code, from {@code class:} or from the Java API. */
  public record CodeGoal(SampleFunction function, Place place) implements Goal {}

  /** A constraint. */
  public sealed interface Constraint {}

  /** A constraint written as a formula; the model checks that it is a relation. */
  public record FormulaConstraint(Formula formula) implements Constraint {}

  /** The constraint that the user's Java code is zero, or if not an equality, at most zero. */
  public record CodeConstraint(ConstraintFunction function, boolean equality)
      implements Constraint {}

  /** The objective, the constraints and the {@code let}s that are formulas. */
  public List<Formula> formulas() {
    List<Formula> all = new ArrayList<>(lets.values());
    if (goal instanceof FormulaGoal stated) {
      all.add(stated.formula());
    }
    for (Constraint constraint : constraints.values()) {
      if (constraint instanceof FormulaConstraint stated) {
        all.add(stated.formula());
      }
    }
    return all;
  }

  /** The names that come before columns. */
  public Set<String> declaredNames() {
    Set<String> names = new LinkedHashSet<>(variables.keySet());
    names.addAll(lets.keySet());
    names.addAll(constants.keySet());
    names.addAll(random.keySet());
    names.add("pi");
    return names;
  }

  /** Every mention, in a formula or under {@code like}, of a name that the data must supply. */
  public List<Mention> dataMentions() {
    List<Mention> mentions = new ArrayList<>();
    formulas().forEach(formula -> mentions.addAll(formula.mentions()));
    for (Variable variable : variables.values()) {
      Text like = variable.like();
      if (like != null) {
        mentions.add(new Mention(like.value(), null, like, 0));
      }
    }
    Set<String> declared = declaredNames();
    mentions.removeIf(mention -> declared.contains(mention.name()));
    return mentions;
  }
}
