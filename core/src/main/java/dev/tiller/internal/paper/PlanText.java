package dev.tiller.internal.paper;

import dev.tiller.internal.model.Model;
import dev.tiller.internal.problem.PaperSpec;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The text of {@code tiller plan}: the constants, and the full and the practical schedule side by
 * side.
 */
final class PlanText {
  private final Setup setup;
  private final Model model;
  private final double workingCalls;
  private final double perIteration;
  private final StringBuilder text = new StringBuilder();

  PlanText(Model model, Setup setup, double workingCalls, double perIteration) {
    this.perIteration = perIteration;
    this.model = model;
    this.setup = setup;
    this.workingCalls = workingCalls;
  }

  private void row(String label, String first, String second) {
    text.append(
            String.format(Locale.ROOT, "  %-46s %12s %12s", label, first, second).stripTrailing())
        .append('\n');
  }

  private static String number(double value) {
    if (Double.isNaN(value)) {
      return "none";
    }
    return value == Math.rint(value) && Math.abs(value) < 1e9
        ? Long.toString((long) value)
        : String.format(Locale.ROOT, "%.4g", value);
  }

  private void both(String label, ToDoubleFunction<Boolean> value) {
    row(label, number(value.applyAsDouble(true)), number(value.applyAsDouble(false)));
  }

  private InnerTheory theory(double outerIteration) {
    double penalty = setup.outer().penalty(outerIteration);
    return setup.inner(penalty, setup.outer().constants().gapBound(penalty));
  }

  private double budget(InnerTheory theory, boolean full) {
    return full
        ? Math.ceil(theory.penaltyBudget(setup.epsilon()))
        : setup.practicalBudget(theory, workingCalls / (setup.iterations(false) - 1), perIteration);
  }

  private double epsilon(boolean full) {
    InnerTheory last = theory(setup.iterations(full) - 1);
    double epsilon = full ? setup.epsilon() : last.epsilon(budget(last, false));
    // The theorems need an ε below one, and a budget that meets all of (3.13).
    return epsilon < 1 && budget(last, full) >= last.terms().least() ? epsilon : Double.NaN;
  }

  String render() {
    boolean values = setup.callsPerEstimate() == 2;
    OuterTheory outer = setup.outer();
    text.append(
            values
                ? "Algorithms 4.1 and 4.2, on values\n"
                : "Algorithms 2.1 and 3.1, on gradients\n")
        .append("\nConstants (keys of solver.paper)\n");
    setup
        .constants()
        .forEach(
            (key, value) -> row(key.key(), number(value), setup.given(key) ? "given" : "estimate"));
    Map<PaperSpec.Key, Double> inputs =
        new EnumMap<>(
            Map.of(
                PaperSpec.Key.EPSILON,
                setup.epsilon(),
                PaperSpec.Key.INITIAL_PENALTY,
                outer.firstPenalty(),
                PaperSpec.Key.PENALTY_INCREASE,
                outer.increase(),
                PaperSpec.Key.STEERING,
                outer.steering()));
    inputs.forEach(
        (key, value) -> row(key.key(), number(value), setup.given(key) ? "given" : "default"));
    text.append('\n');
    row("budget", "full", "practical");
    both("outer iterations N (3.28)", setup::iterations);
    subproblem("First subproblem", full -> 1, values);
    subproblem("Last subproblem", full -> setup.iterations(full) - 1, values);
    text.append("In all\n");
    both("oracle calls, at most", this::calls);
    both("bound on the squared residual (3.27)", this::epsilon);
    both(
        "bound on E[theta] (3.26)",
        full -> outer.thetaBound(epsilon(full), setup.iterations(full)));
    return text.append(
            "\nThe plan takes the least penalty, and bounds each gap D by Remark 3.3. A solve measures both.\n")
        .append("The bounds hold only if the constants do, and for epsilon below 1.\n")
        .append("One estimate from values is two oracle calls.\n")
        .toString();
  }

  private void subproblem(String title, ToDoubleFunction<Boolean> index, boolean values) {
    Function<Boolean, InnerTheory> theory = full -> theory(index.applyAsDouble(full));
    Function<Boolean, Schedule.Constant> schedule =
        full -> setup.schedule(theory.apply(full), budget(theory.apply(full), full), model.start());
    text.append(title).append('\n');
    both("penalty rho", full -> setup.outer().penalty(index.applyAsDouble(full)));
    both("step size 1/L (3.14)", full -> schedule.apply(full).stepSize());
    both("estimates " + (values ? "(4.20)" : "(3.13)"), full -> budget(theory.apply(full), full));
    both("batch size " + (values ? "(4.21)" : "(3.15)"), full -> schedule.apply(full).batch());
    both("inner iterations", full -> schedule.apply(full).length());
    if (values) {
      both("smoothing mu (4.22)", full -> schedule.apply(full).smoothing());
    }
  }

  /** The budgets grow with ρ, so the last of each stretch bounds that stretch. */
  private double calls(boolean full) {
    double subproblems = setup.iterations(full) - 1;
    int stretches = (int) Math.min(subproblems, 200);
    double sum = 0;
    for (int k = 1; k <= stretches; k++) {
      sum += budget(theory(Math.ceil(subproblems * k / stretches)), full) * subproblems / stretches;
    }
    return Math.ceil(sum * setup.callsPerEstimate());
  }
}
