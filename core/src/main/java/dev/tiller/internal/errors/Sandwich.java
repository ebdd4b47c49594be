package dev.tiller.internal.errors;

import dev.tiller.api.Status;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.Plan;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Jumps;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.StandardErrors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Robust standard errors of a constrained optimum, for rows drawn independently from a population.
 */
public final class Sandwich {
  /** The nanoseconds of work up to which errors are computed without being asked for. */
  private static final double CHEAP = 4e9;

  private static final int MOST_BY_DEFAULT = 300;

  /** The matrices are dense: past this many variables or sums they would not fit the driver. */
  private static final int MOST = 2000;

  /** Samples that give the objective's error to a fraction of a percent. */
  private static final int ENOUGH_FOR_OBJECTIVE = 50_000;

  private final Oracles oracles;
  private final Model model;
  private final Outcome outcome;
  private final double[] x;
  private final double[] multipliers;

  private Sandwich(Oracles oracles, Outcome outcome) {
    this.oracles = oracles;
    this.model = oracles.model();
    this.outcome = outcome;
    x = outcome.variables();
    double[] prices = outcome.constraints().shadowPrices();
    multipliers =
        Vectors.of(
            prices.length,
            i ->
                (model.resultAt(i + 1).relation().equals(">=") ? 1 : -1)
                    * model.sign()
                    * prices[i]);
  }

  /** The errors of an outcome, with a reason for each that is missing. */
  public static StandardErrors of(Oracles oracles, Outcome outcome) {
    Model model = oracles.model();
    String reason = "";
    if (Boolean.FALSE.equals(model.spec().solver().standardErrors())) {
      reason = "turned off by solver.standard_errors";
    } else if (!model.sampled()) {
      reason = "nothing in the problem is sampled";
    } else if (outcome.status() != Status.OPTIMAL) {
      reason = "the point is not a certified optimum";
    } else if (model.simulated()) {
      reason = "the objective is a simulator";
    } else if (oracles.formulas().plan().values() > MOST) {
      reason = "there are more than " + MOST + " expectations";
    }
    return reason.isEmpty()
        ? new Sandwich(oracles, outcome).compute()
        : StandardErrors.none(model.start().length, reason, Double.NaN);
  }

  private StandardErrors compute() {
    Optional<String> obstacle = obstacle();
    if (obstacle.isPresent()) {
      Sample part = oracles.rounds().atLeast(oracles.rounds().population(), ENOUGH_FOR_OBJECTIVE);
      double error =
          new Influence(oracles, x, multipliers, part, false)
              .errors(all -> new double[] {all[0]})[0];
      return StandardErrors.none(
          x.length,
          obstacle.get(),
          error
              * Math.sqrt((double) oracles.rounds().size(part) / outcome.certificate().samples()));
    }
    Depth depth = x.length > MOST_BY_DEFAULT ? Depth.DIAGONALS : Depth.GROUPED_GRADIENTS;
    Estimate at =
        new Estimate(
            x,
            oracles.supplied().read(x, Sample.WHOLE, depth),
            oracles.rounds().size(Sample.WHOLE));
    String[] reasons = new String[x.length];
    double[] units = units(at, reasons);
    double[][] jacobian = at.jacobian();
    int[] active =
        IntStream.range(0, multipliers.length)
            .filter(i -> model.equalities()[i] || multipliers[i] > 0)
            .toArray();
    Tangent tangent =
        new Tangent(
            oracles, x, multipliers, Matrices.of(active.length, k -> jacobian[active[k]]), units);
    Influence influence = new Influence(oracles, x, multipliers, Sample.WHOLE, true);
    double[] errors =
        influence.errors(
            all ->
                tangent.response(
                    Vectors.of(active.length, k -> all[1 + active[k]]),
                    Arrays.copyOfRange(all, 1 + multipliers.length, all.length)));
    boolean[] loose = tangent.unidentified();
    for (int j = 0; j < x.length; j++) {
      reasons[j] =
          reasons[j].isEmpty() && (loose[j] || !Double.isFinite(errors[j]))
              ? "the data cannot identify it"
              : reasons[j];
      errors[j] = reasons[j].isEmpty() ? errors[j] : Double.NaN;
    }
    return new StandardErrors(
        errors, List.of(reasons), influence.errors(all -> new double[] {all[0]})[0]);
  }

  private Optional<String> obstacle() {
    Plan plan = oracles.formulas().plan();
    double sums = (double) plan.values() + plan.derivatives();
    if (!oracles.rounds().tabled()) {
      return Optional.of("the samples are endless, so solver.tolerance sets the accuracy");
    }
    if (!model.used(Op.FILLET).isEmpty() || gradientJumps()) {
      return Optional.of("a formula has a corner, so the sample shows no curvature");
    }
    if (x.length > MOST || sums > 2 * MOST) {
      return Optional.of("the model is too wide: the limit is " + MOST + " variables");
    }
    double work =
        oracles.rounds().size(Sample.WHOLE) * (4.0 * x.length * plan.cost() + sums * sums / 4);
    boolean asked = Boolean.TRUE.equals(model.spec().solver().standardErrors());
    return asked || (work <= CHEAP && x.length <= MOST_BY_DEFAULT)
        ? Optional.empty()
        : Optional.of("costly here: set solver.standard_errors: true to compute them");
  }

  /** Pieces joined by a test may meet smoothly, as Huber's do, or in a corner. */
  private boolean gradientJumps() {
    if (model.results().stream().noneMatch(result -> result.node().switches())) {
      return false;
    }
    Sample pilot = oracles.rounds().atLeast(Sample.WHOLE, 256);
    double[] weights = Estimate.lagrangian(multipliers);
    double[] reach = Vectors.magnitudes(x);
    Jumps.Finding finding =
        Jumps.around(
            model,
            x,
            reach,
            0,
            points ->
                oracles.supplied().read(points, pilot, Depth.GRADIENTS).stream()
                    .mapToDouble(reading -> Vectors.dot(reach, reading.slope(weights).gradient()))
                    .toArray());
    return model.spec().solver().valuesOnly() || finding.jump() > 1e-9 * finding.size();
  }

  /**
   * The move that changes one sample's objective by its spread; zero, with a reason, for a held
   * variable.
   */
  private double[] units(Estimate at, String[] reasons) {
    double[] spread = at.gradientSpread(multipliers);
    double[] plain = Vectors.magnitudes(x);
    double size = at.spread(0) > 0 ? at.spread(0) : at.terms(0);
    double[] units = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      // A coefficient that separates its rows runs off until it has no effect on anything.
      boolean spent =
          Math.abs(x[j]) > 5 && spread[j] > 0 && spread[j] * Math.abs(x[j]) < 1e-6 * size;
      boolean bound = x[j] == model.lower()[j] || x[j] == model.upper()[j];
      reasons[j] = bound ? "at its bound" : spent ? "the data cannot identify it" : "";

      units[j] =
          bound || spent
              ? 0
              : spread[j] * plain[j] > 1e-12 * size && size > 0 ? size / spread[j] : plain[j];
    }
    return units;
  }
}
