package dev.tiller.internal.certificate;

import dev.tiller.api.Status;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.model.Result;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.prox.Criticality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Words and figures of a finished solve, in the user's units and sign. */
public final class Outcomes {
  /** A message names this many constraints at most. */
  private static final int MOST_NAMED = 6;

  private final Model model;
  private final Rounds rounds;
  private final Rules rules;
  private final List<String> notes = new ArrayList<>();
  private final Map<String, Object> paper = new LinkedHashMap<>();

  /** Starts with no notes. */
  public Outcomes(Model model, Rounds rounds, Rules rules) {
    this.model = model;
    this.rounds = rounds;
    this.rules = rules;
  }

  public void note(String sentence) {
    notes.add(sentence);
  }

  /** The figures of the paper's method, to be added to. */
  public Map<String, Object> paper() {
    return paper;
  }

  /** A number for a sentence. */
  public static String brief(double number) {
    return String.format(Locale.ROOT, "%.3g", number);
  }

  /** The outcome at a certified point. */
  public Outcome at(
      Status status,
      String message,
      Certificate evidence,
      double objective,
      double penalty,
      int iterations) {
    Estimate at = evidence.at();
    Feasibility feasibility = evidence.feasibility();
    int count = rules.equalities().length;
    double[] values = new double[count];
    double[] prices = new double[count];
    boolean[] met = new boolean[count];
    boolean priced = status != Status.INFEASIBLE && status != Status.UNBOUNDED;
    for (Result result : model.constraints()) {
      double side = result.relation().equals(">=") ? -1 : 1;
      for (int i = result.shape().offset();
          i < result.shape().offset() + result.shape().size();
          i++) {
        values[i] = side * feasibility.values()[i] + 0.0;
        prices[i] = priced ? -side * model.sign() * evidence.multipliers()[i] + 0.0 : Double.NaN;
        met[i] = feasibility.met(i);
      }
    }
    double theta =
        at.finite()
            ? Criticality.theta(rules.subproblem(at).withValues(feasibility.values()))
            : Double.NaN;
    Outcome.Certificate certificate =
        new Outcome.Certificate(
            evidence.stationarity(),
            Vectors.largest(feasibility.violation()),
            theta,
            penalty,
            at.samples(),
            rules.endless() ? evidence.bound() : Double.NaN,
            rules.endless() ? Vectors.largest(feasibility.margins()) : Double.NaN);
    return outcome(
        status,
        message,
        model.sign() * objective + 0.0,
        at.x(),
        constraints(values, prices, met),
        certificate,
        iterations);
  }

  /** The outcome at a point of which nothing is known. */
  public Outcome unknown(Status status, String message, double[] x, int iterations) {
    double none = Double.NaN;
    double[] nones = Vectors.filled(rules.equalities().length, none);
    Outcome.Certificate certificate =
        new Outcome.Certificate(none, none, none, none, 0, none, none);
    return outcome(
        status,
        message,
        none,
        x,
        constraints(nones, nones, new boolean[nones.length]),
        certificate,
        iterations);
  }

  private Outcome.Constraints constraints(double[] values, double[] prices, boolean[] met) {
    List<Result> all = model.constraints();
    return new Outcome.Constraints(
        all.stream().map(Result::shape).toList(),
        all.stream().map(Result::relation).toList(),
        values,
        prices,
        met);
  }

  private Outcome outcome(
      Status status,
      String message,
      double objective,
      double[] x,
      Outcome.Constraints constraints,
      Outcome.Certificate certificate,
      int iterations) {
    long largest =
        model.sampled() && rounds.tabled() ? rounds.size(Sample.WHOLE) : rounds.largestSample();
    Outcome.Work work =
        new Outcome.Work(rounds.calls(), (double) rounds.calls() / largest, iterations);
    return new Outcome(
        status,
        message,
        objective,
        model.variables(),
        x,
        constraints,
        certificate,
        work,
        List.copyOf(notes),
        paper);
  }

  /** The sentence for a point that meets the tolerances. */
  public String optimal(Certificate evidence) {
    return "A local optimum: stationarity "
        + brief(evidence.stationarity())
        + (rules.endless() ? " (at most " + brief(evidence.bound()) + " with 95% confidence)" : "")
        + " is within the tolerance of "
        + brief(rules.tolerance())
        + (rules.equalities().length > 0 ? ", and every constraint is met." : ".");
  }

  /** The clause that says what a point still lacks. */
  public String shortfall(Certificate evidence) {
    if (!evidence.feasibility().met()) {
      return "the point violates " + violated(evidence.feasibility());
    }
    return evidence.bound() <= rules.tolerance()
        ? "the point is feasible and nearly stationary, but not confirmed as an optimum"
        : "the point is feasible, with stationarity "
            + (rules.endless() ? "up to " : "")
            + brief(evidence.bound())
            + " against a tolerance of "
            + brief(rules.tolerance());
  }

  /** The sentence for a point at which the violation is least. */
  public String infeasible(Certificate evidence) {
    Feasibility feasibility = evidence.feasibility();
    Estimate at = evidence.at();
    double[] pull =
        Vectors.combine(new double[at.x().length], feasibility.violation(), at.jacobian());
    IntStream pressed =
        IntStream.range(0, pull.length)
            .filter(
                j ->
                    (pull[j] > 0 && at.x()[j] == rules.lower()[j])
                        || (pull[j] < 0 && at.x()[j] == rules.upper()[j]));
    String bounds = list(pressed, j -> Shape.component(model.variables(), j));
    return "No feasible point was found: the least-violating point still violates "
        + violated(feasibility)
        + (bounds.isEmpty() ? "" : ", held back by the bounds of " + bounds)
        + ".";
  }

  private String violated(Feasibility feasibility) {
    List<Shape> shapes = model.constraints().stream().map(Result::shape).toList();
    return list(
        IntStream.range(0, feasibility.values().length).filter(i -> !feasibility.met(i)),
        i ->
            "'"
                + Shape.component(shapes, i)
                + "' by "
                + brief(Math.abs(feasibility.violation()[i])));
  }

  private static String list(IntStream indices, IntFunction<String> name) {
    int[] all = indices.toArray();
    String named =
        Arrays.stream(all).limit(MOST_NAMED).mapToObj(name).collect(Collectors.joining(", "));
    return all.length > MOST_NAMED ? named + " and " + (all.length - MOST_NAMED) + " more" : named;
  }
}
