package dev.tiller.internal.report;

import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.PriorityQueue;

/** The tables of a result, cut down to a number of rows that a person can read. */
final class Grids {
  /** The state of a constraint that is not met. */
  static final String VIOLATED = "VIOLATED";

  /** Digits of a value: a solution is rarely certified to more. */
  private static final int VALUE_DIGITS = 6;

  private static final int ERROR_DIGITS = 3;

  /** Rows shown of variables that are too many to show: a longer extract says no more. */
  private static final int EXTRACT = 15;

  private Grids() {}

  /** Every component if they fit, and otherwise the scalars and the largest of the rest. */
  static Grid variables(Finished run, int most) {
    List<Shape> shapes = run.outcome().variableShapes();
    double[] values = run.outcome().variables();
    double[] rank = Arrays.stream(values).map(Math::abs).toArray();
    shapes.stream()
        .filter(shape -> !shape.vector())
        .forEach(shape -> rank[shape.offset()] = Double.POSITIVE_INFINITY);
    boolean errors = run.hasStandardErrors();
    List<List<String>> rows = new ArrayList<>();
    for (int i : foremost(rank, values.length <= most ? most : EXTRACT)) {
      double error = run.errors().variables()[i];
      rows.add(
          List.of(
              Shape.component(shapes, i),
              Figures.digits(values[i], VALUE_DIGITS),
              Figures.digits(error, ERROR_DIGITS),
              Double.isFinite(error)
                  ? interval(run, i)
                  : errors ? run.errors().reasons().get(i) : ""));
    }
    String remark = values.length <= most ? "" : overview(values);
    return new Grid(
            List.of("variable", "value", "std. error", "95% interval"), "lrrl", rows, remark)
        .withoutEmptyColumns();
  }

  private static String overview(double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return "These are the "
        + EXTRACT
        + " largest. solution.csv has all "
        + Figures.count(values.length)
        + ": from "
        + Figures.digits(range.getMin(), ERROR_DIGITS)
        + " to "
        + Figures.digits(range.getMax(), ERROR_DIGITS)
        + ", with "
        + Figures.count(Arrays.stream(values).filter(value -> value == 0).count())
        + " at zero.";
  }

  /** An interval, with enough digits to tell its ends apart. */
  private static String interval(Finished run, int index) {
    double ratio = Math.abs(run.outcome().variables()[index]) / run.errors().variables()[index];
    int digits = ERROR_DIGITS + (ratio > 1 ? (int) Math.min(Math.log10(ratio), VALUE_DIGITS) : 0);
    return Figures.digits(run.lower95(index), digits)
        + " to "
        + Figures.digits(run.upper95(index), digits);
  }

  /** Every component if they fit, and otherwise the violated ones and then the dearest. */
  static Grid constraints(Finished run, int most) {
    Outcome.Constraints all = run.outcome().constraints();
    double[] rank = new double[all.values().length];
    Arrays.setAll(
        rank,
        i ->
            !all.met()[i]
                ? Double.POSITIVE_INFINITY
                : Double.isNaN(all.shadowPrices()[i]) ? 0 : Math.abs(all.shadowPrices()[i]));
    List<List<String>> rows = new ArrayList<>();
    int owner = 0;
    for (int i : foremost(rank, most)) {
      while (i >= all.shapes().get(owner).offset() + all.shapes().get(owner).size()) {
        owner++;
      }
      String relation = all.relations().get(owner);
      double value = all.values()[i];
      double slack =
          relation.equals("==") ? Double.NaN : Math.max(0, relation.equals("<=") ? -value : value);
      rows.add(
          List.of(
              Shape.component(all.shapes(), i),
              Double.isNaN(value) ? "unknown" : all.met()[i] ? "met" : VIOLATED,
              Figures.digits(value, ERROR_DIGITS),
              Figures.digits(slack, ERROR_DIGITS),
              Figures.digits(all.shadowPrices()[i], VALUE_DIGITS)));
    }
    String remark =
        rank.length <= most
            ? ""
            : most
                + " of "
                + Figures.count(rank.length)
                + " are shown, violated and costly ones before others; result.json has them all.";
    return new Grid(
            List.of("constraint", "state", "left - right", "slack", "shadow price"),
            "llrrr",
            rows,
            remark)
        .withoutEmptyColumns();
  }

  static Grid columns(DataSummary data, int most) {
    List<List<String>> rows =
        data.columns().stream()
            .limit(most)
            .map(
                column ->
                    List.of(
                        column.name(),
                        column.kind(),
                        Figures.count(column.count()),
                        Figures.digits(column.min(), VALUE_DIGITS),
                        Figures.digits(column.max(), VALUE_DIGITS)))
            .toList();
    int rest = data.columns().size() - rows.size();
    return new Grid(
        List.of("column", "kind", "count", "least", "greatest"),
        "llrrr",
        rows,
        rest == 0 ? "" : "And " + Figures.count(rest) + " more, which tiller check lists.");
  }

  /** The indices of the highest ranks, in their own order; the earlier wins a tie. */
  private static List<Integer> foremost(double[] rank, int most) {
    PriorityQueue<Integer> best =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(i -> rank[i]).thenComparingInt(i -> -i));
    for (int i = 0; i < rank.length; i++) {
      if (best.size() < most) {
        best.add(i);
      } else if (rank[i] > rank[best.element()]) {
        best.remove();
        best.add(i);
      }
    }
    return best.stream().sorted().toList();
  }
}
