package dev.tiller.internal.certificate;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Jackknife;
import dev.tiller.internal.prox.Subproblem;
import java.util.stream.IntStream;

/**
 * How each constraint stands at a point.
 *
 * @param allowed the violation that still counts as met
 * @param margins the part of that which is sampling noise: half a 99% confidence interval
 */
public record Feasibility(double[] values, double[] violation, double[] allowed, double[] margins) {
  /**
   * Judges the constraints.
   *
   * @param fitted for endless samples, how many the point was fitted to; their noise counts too
   */
  public static Feasibility of(Estimate at, Rules rules, double[] scale, long fitted) {
    int count = rules.equalities().length;
    double share =
        rules.endless()
            ? Jackknife.T_99
                * Math.sqrt(
                    1.0 / at.samples() + 1.0 / Math.max((double) fitted, at.samples() / 4.0))
            : 0;
    double[] margins = Vectors.of(count, i -> share * at.spread(i + 1));
    double[][] jacobian = at.jacobian();
    double[] allowed = new double[count];
    for (int i = 0; i < count; i++) {
      // Where all terms vanish at the solution, the variables' scale shows what rounding can leave.
      double residue = Math.min(rules.feasibility(), 4 * Math.ulp(1.0) * reach(jacobian[i], scale));
      double stated = rules.feasibility() * Math.min(1, at.terms(i + 1));
      allowed[i] = margins[i] + Math.max(stated, Math.max(at.rounding(i + 1), residue));
    }
    return new Feasibility(at.constraints(), rules.violation(at), allowed, margins);
  }

  /** How much a function changes over the variables' scale, given its gradient. */
  public static double reach(double[] gradient, double[] scale) {
    double square = 0;
    for (int j = 0; j < gradient.length; j++) {
      double change = gradient[j] * scale[j];
      square += change * change;
    }
    return square > 1e-200 && square < 1e200
        ? Math.sqrt(square)
        : Vectors.norm(Vectors.times(gradient, scale));
  }

  /** The same tolerances, for other values of the constraints. */
  public Feasibility withValues(double[] other, Rules rules) {
    return new Feasibility(
        other, Subproblem.violation(other, rules.equalities()), allowed, margins);
  }

  public boolean met(int constraint) {
    return Math.abs(violation[constraint]) <= allowed[constraint];
  }

  public boolean met() {
    return IntStream.range(0, values.length).allMatch(this::met);
  }
}
