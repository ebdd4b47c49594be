package dev.tiller.internal.certificate;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.FaultJob;
import dev.tiller.internal.kernel.Outer;
import dev.tiller.internal.kernel.Plan;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Expectations;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.model.Result;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracles;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Finds which formula, and which row, has no finite value at a point. */
public final class Diagnosis {
  private Diagnosis() {}

  /**
   * The message for an estimate that is not finite.
   *
   * @throws BadInputException if an expectation has no samples at all
   */
  public static String of(Oracles oracles, Estimate at, Sample sample) {
    Model model = oracles.model();
    oracles.rounds().limit(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    double[] values = at.reading().values();
    double[][] jacobian = at.jacobian();
    int entry = 0;
    while (entry < jacobian.length
        && Double.isFinite(values[entry])
        && Vectors.finite(entry == 0 ? at.gradient() : jacobian[entry - 1])) {
      entry++;
    }
    Result result = model.resultAt(entry);
    refuseEmpty(oracles, result, at.x(), sample);
    Formula formula = result.formula();
    String fault =
        Double.isFinite(values[entry])
            ? "has no finite derivative"
            : "is " + (Double.isNaN(values[entry]) ? "not a number" : "infinite");
    String title = Character.toUpperCase(result.title().charAt(0)) + result.title().substring(1);
    return title
        + (formula == null ? "" : " (" + formula.text().place() + ")")
        + " "
        + fault
        + (Arrays.equals(at.x(), model.start()) ? " at the start point" : " at the current point")
        + row(oracles, result, at.x(), sample, Double.isFinite(values[entry]))
        + ". Choose another start, add bounds, or guard the formula with if(...) or data.where.";
  }

  private static void refuseEmpty(Oracles oracles, Result result, double[] x, Sample sample) {
    Expectations expectations = oracles.model().expectations();
    List<Node> counts =
        Node.reachable(List.of(result.node()), node -> false).stream()
            .filter(node -> expectations.isDenominator(node) && !node.varies())
            .toList();
    double[] weights = oracles.compile(counts).read(x, sample, Depth.VALUES).values();
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] == 0) {
        throw expectations.empty(counts.get(k));
      }
    }
  }

  private static String row(
      Oracles oracles, Result result, double[] x, Sample sample, boolean derivatives) {
    Plan plan = Plan.of(List.of(result.node()));
    if (!plan.sampled()) {
      return "";
    }
    double[][] parameters = new Outer(plan).parameters(x, oracles.tuning().settings);
    long first = 0;
    long count = 0;
    for (int shift = 3 * FaultJob.BITS; shift >= 0; shift -= FaultJob.BITS) {
      double[] histogram =
          oracles
              .rounds()
              .sum(new FaultJob(plan, parameters, derivatives, first, shift), sample, 1);
      count = Math.max(count, (long) Arrays.stream(histogram).sum());
      OptionalInt bucket =
          IntStream.range(0, histogram.length).filter(b -> histogram[b] > 0).findFirst();
      if (bucket.isEmpty()) {
        return "";
      }
      first += (long) bucket.getAsInt() << shift;
    }
    return oracles.rounds().tabled()
        ? ", in row "
            + (first + 1)
            + " of the data"
            + (count > 1 ? " and " + (count - 1) + " more" : "")
        : ", in " + count + " of " + oracles.rounds().size(sample) + " drawn samples";
  }
}
