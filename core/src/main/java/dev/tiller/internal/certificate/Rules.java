package dev.tiller.internal.certificate;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.problem.SolverSpec;
import dev.tiller.internal.prox.Subproblem;
import java.util.Objects;

/**
 * What a point must meet.
 *
 * @param endless whether the samples are endless, so that sampled figures need confidence limits
 */
public record Rules(
    double[] lower,
    double[] upper,
    boolean[] equalities,
    double tolerance,
    double feasibility,
    boolean endless) {
  /** The rules of a model, with the default tolerance for its kind of samples. */
  public static Rules of(Model model, Rounds rounds) {
    SolverSpec solver = model.spec().solver();
    boolean endless = model.sampled() && !rounds.tabled();
    double usual =
        model.spec().goal() instanceof ProblemSpec.CommandGoal ? 1e-2 : endless ? 1e-3 : 1e-6;
    return new Rules(
        model.lower(),
        model.upper(),
        model.equalities(),
        Objects.requireNonNullElse(solver.tolerance(), usual),
        solver.feasibility(),
        endless);
  }

  /** The prox subproblem at an estimate, within the bounds alone. */
  public Subproblem subproblem(Estimate at) {
    return subproblem(at, Vectors.minus(lower, at.x()), Vectors.minus(upper, at.x()));
  }

  /** The same with each move held to so many scales. */
  public Subproblem subproblem(Estimate at, double[] scale, double box) {
    double[] x = at.x();
    return subproblem(
        at,
        Vectors.of(x.length, j -> Math.max(lower[j] - x[j], -box * scale[j])),
        Vectors.of(x.length, j -> Math.min(upper[j] - x[j], box * scale[j])));
  }

  private Subproblem subproblem(Estimate at, double[] low, double[] high) {
    return new Subproblem(at.gradient(), at.constraints(), at.jacobian(), equalities, low, high);
  }

  /** x + share x move, within the bounds, and exactly on one that the move reaches. */
  public double[] moved(double[] x, double share, double[] move) {
    double[] next = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double step = share * move[j];
      next[j] =
          step <= lower[j] - x[j]
              ? lower[j]
              : step >= upper[j] - x[j]
                  ? upper[j]
                  : Math.max(lower[j], Math.min(upper[j], x[j] + step));
    }
    return next;
  }

  /** What an estimate's constraints violate. */
  public double[] violation(Estimate at) {
    return Subproblem.violation(at.constraints(), equalities);
  }
}
