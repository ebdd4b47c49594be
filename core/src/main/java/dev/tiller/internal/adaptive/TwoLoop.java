package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.prox.DiagonalMetric;
import dev.tiller.internal.prox.FreeProx;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The limited-memory metric, as a two-metric projection. The exact prox step in the diagonal finds
 * the bounds that bind; BFGS then works on the other variables; and what leaves the bounds is
 * projected back in the diagonal, which keeps the linearised constraints.
 */
final class TwoLoop implements Curvature.Local {
  private final double[][] steps;
  private final double[][] changes;
  private final double[] inverse;
  private final Centring centring;
  private final double[] errors;
  private final Lanczos check;

  /** Scales the inverse diagonal to the latest step; {@code errors} are those of the gradient. */
  TwoLoop(
      double[][] steps,
      double[][] changes,
      double[] inverse,
      Centring centring,
      double[] errors,
      Lanczos check) {
    this.centring = centring;
    this.steps = steps;
    this.changes = changes;
    this.inverse = inverse;
    this.errors = errors;
    this.check = check;
  }

  @Override
  public Step prox(Subproblem problem, Penalty penalty) {
    int size = inverse.length;
    DiagonalMetric diagonal = new DiagonalMetric(Vectors.times(diagonalSizing(), inverse));
    Step first = diagonal.prox(problem, penalty);
    if (steps.length == 0 && centring.shares().length == 0) {
      return first;
    }
    double[] move = first.move();
    double[] free =
        Vectors.of(size, j -> move[j] > problem.low()[j] && move[j] < problem.high()[j] ? 1 : 0);
    UnaryOperator<double[]> solve = restricted(free);
    double[] base =
        Vectors.minus(
            Vectors.minus(move, Vectors.times(move, free)), solve.apply(problem.gradient()));
    Step step = FreeProx.solve(problem, penalty, solve, base).polished().get();
    double[] wanted = step.move();
    if (!Arrays.equals(wanted, Vectors.clip(wanted, problem.low(), problem.high()))) {
      double[] pull = Vectors.of(size, j -> -wanted[j] / diagonal.inverse()[j]);
      double[] gradient =
          Vectors.combine(pull, Vectors.times(-1, step.multipliers()), problem.jacobian());
      step = diagonal.prox(problem.withGradient(gradient), penalty);
    }
    double noise = 1e-15 * Math.abs(Vectors.dot(problem.gradient(), move));
    return problem.decrease(step.move(), penalty) >= 0.01 * problem.decrease(move, penalty) - noise
        ? step
        : first;
  }

  private double diagonalSizing() {
    return sizing(change -> Vectors.times(change, inverse), UnaryOperator.identity());
  }

  /** The factor that makes an inverse agree with the latest pair, on the free variables. */
  private double sizing(UnaryOperator<double[]> solve, UnaryOperator<double[]> restrict) {
    if (steps.length == 0) {
      return 1;
    }
    double[] change = restrict.apply(changes[steps.length - 1]);
    double factor =
        Vectors.dot(steps[steps.length - 1], change) / Vectors.dot(change, solve.apply(change));
    return factor > 0 && Double.isFinite(factor) ? factor : 1;
  }

  private UnaryOperator<double[]> restricted(double[] free) {
    boolean all = Arrays.stream(free).allMatch(flag -> flag == 1);
    UnaryOperator<double[]> restrict = v -> Vectors.times(v, free);
    double[] products =
        Vectors.of(
            steps.length,
            k -> Vectors.dot(steps[k], all ? changes[k] : restrict.apply(changes[k])));
    UnaryOperator<double[]> initial = centring.inverse(inverse, free);
    double factor = sizing(initial, restrict);
    return right -> {
      double[] v = Vectors.times(right, free);
      double[] shares = new double[steps.length];
      for (int k = steps.length - 1; k >= 0; k--) {
        shares[k] = products[k] > 0 ? Vectors.dot(steps[k], v) / products[k] : 0;
        addMasked(v, -shares[k], changes[k], free);
      }
      v = Vectors.times(factor, initial.apply(v));
      for (int k = 0; k < steps.length; k++) {
        addMasked(
            v,
            products[k] > 0 ? shares[k] - Vectors.dot(changes[k], v) / products[k] : 0,
            steps[k],
            free);
      }
      return v;
    };
  }

  private static void addMasked(double[] target, double factor, double[] a, double[] mask) {
    for (int j = 0; j < a.length; j++) {
      target[j] += factor * a[j] * mask[j];
    }
  }

  @Override
  public boolean damped() {
    return false;
  }

  @Override
  public double energy(Subproblem problem, Step step) {
    return Math.abs(Vectors.dot(problem.lagrangianGradient(step.multipliers()), step.move()));
  }

  @Override
  public double noise(Subproblem problem, Penalty penalty, Step step) {
    double sum = 0;
    for (int j = 0; j < inverse.length; j++) {
      sum += step.move()[j] == 0 ? 0 : errors[j] * errors[j] * inverse[j];
    }
    return sum * Math.min(1, diagonalSizing());
  }

  @Override
  public List<double[]> doubtful(Sample sample) {
    return check.doubtful(sample);
  }
}
