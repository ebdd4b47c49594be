package dev.tiller.internal.run;

import dev.tiller.api.ConstraintFunction;
import dev.tiller.api.Problem;
import dev.tiller.api.SampleFunction;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.problem.Draft;
import dev.tiller.internal.problem.Node;
import dev.tiller.internal.problem.ProblemSpec;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The Java API's problem: each method sets keys of a draft. */
public record DraftProblem(Draft draft) implements Problem {
  @Override
  public Problem variable(String name, double start) {
    return put(number(start), "variables", name);
  }

  @Override
  public Problem variable(String name, double[] start) {
    return put(numbers(start), "variables", name);
  }

  @Override
  public Problem variableLike(String name, String vector, double start) {
    return put(number(start), "variables", name).put(text(vector), "variables", name, "like");
  }

  @Override
  public Problem bounds(String variable, double lower, double upper) {
    return bound(variable, number(lower), number(upper));
  }

  @Override
  public Problem bounds(String variable, double[] lower, double[] upper) {
    return bound(variable, numbers(lower), numbers(upper));
  }

  private Problem bound(String variable, Function<Place, Node> lower, Function<Place, Node> upper) {
    if (!draft.has(List.of("variables", variable))) {
      throw Place.of(draft.name())
          .error("there is no variable " + Faults.quote(variable) + " to bound. Declare it first.");
    }
    return put(lower, "variables", variable, "lower").put(upper, "variables", variable, "upper");
  }

  @Override
  public Problem constant(String name, double value) {
    return put(number(value), "constants", name);
  }

  @Override
  public Problem constant(String name, double[] values) {
    return put(numbers(values), "constants", name);
  }

  @Override
  public Problem constant(String name, double[][] rows) {
    return put(list(Arrays.stream(rows).map(DraftProblem::numbers)), "constants", name);
  }

  @Override
  public Problem vector(String name, String... entries) {
    return put(list(Arrays.stream(entries).map(DraftProblem::text)), "data", "vectors", name);
  }

  @Override
  public Problem let(String name, String formula) {
    return put(text(formula), "let", name);
  }

  @Override
  public Problem minimize(String formula) {
    return without("maximize").put(text(formula), "minimize");
  }

  @Override
  public Problem minimize(SampleFunction function) {
    return without("maximize").put(place -> new Node.Objective(function, place), "minimize");
  }

  @Override
  public Problem maximize(String formula) {
    return without("minimize").put(text(formula), "maximize");
  }

  @Override
  public Problem maximize(SampleFunction function) {
    return without("minimize").put(place -> new Node.Objective(function, place), "maximize");
  }

  @Override
  public Problem subjectTo(String name, String relation) {
    return put(text(relation), "subject_to", name);
  }

  @Override
  public Problem subjectToZero(String name, ConstraintFunction function) {
    return put(
        place -> new Node.Restriction(new ProblemSpec.CodeConstraint(function, true), place),
        "subject_to",
        name);
  }

  @Override
  public Problem subjectToAtMostZero(String name, ConstraintFunction function) {
    return put(
        place -> new Node.Restriction(new ProblemSpec.CodeConstraint(function, false), place),
        "subject_to",
        name);
  }

  @Override
  public Problem set(String key, String value) {
    return new DraftProblem(draft.set(key, value, place(key)));
  }

  @Override
  public String toString() {
    return draft.source();
  }

  private DraftProblem without(String key) {
    return draft.has(List.of(key)) ? new DraftProblem(draft.set(key, "null", place(key))) : this;
  }

  private DraftProblem put(Function<Place, Node> value, String... path) {
    return new DraftProblem(draft.set(List.of(path), value.apply(place(String.join(".", path)))));
  }

  private Place place(String key) {
    return Place.of(draft.name() + " (" + key + ")");
  }

  private static Function<Place, Node> text(String value) {
    return place -> new Node.Scalar(new Text(value, place), false);
  }

  private static Function<Place, Node> number(double value) {
    return text(Double.toString(value));
  }

  private static Function<Place, Node> numbers(double[] values) {
    return place -> new Node.Numbers(values.clone(), place);
  }

  private static Function<Place, Node> list(Stream<Function<Place, Node>> items) {
    return place -> new Node.Sequence(items.map(item -> item.apply(place)).toList(), place);
  }
}
