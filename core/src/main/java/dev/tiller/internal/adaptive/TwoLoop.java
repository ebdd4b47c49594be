package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.prox.DiagonalMetric;
import dev.tiller.internal.prox.FreeProx;
import dev.tiller.internal.prox.Metric;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.prox.Subproblem;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The limited-memory metric, as a two-metric projection. The exact prox step in the diagonal finds
 * the bounds that bind; BFGS then works on the other variables; and what leaves the bounds is
 * projected back in the diagonal, which keeps the linearised constraints.
 */
final class TwoLoop implements Curvature.Local {
  /** The share of the diagonal step's promise that a step must keep when it is projected back. */
  private static final double KEPT_IF_PROJECTED = 0.01;

  /** Any other can be far shorter and still better: a diagonal overshoots correlated features. */
  private static final double KEPT = 1e-4;

  private final double[][] steps;
  private final double[][] changes;
  private final double[] inverse;
  private final Centring centring;
  private final double pivot;
  private final double[] spread;
  private final long samples;
  private final Lanczos check;
  private final DiagonalMetric diagonal;

  /**
   * Scales the inverse diagonal to the latest step; {@code spread} is that of one sample's
   * gradient.
   */
  TwoLoop(
      Pairs pairs,
      double[] inverse,
      Centring centring,
      double pivot,
      double[] spread,
      long samples,
      Lanczos check) {
    this.centring = centring;
    this.pivot = pivot;
    this.steps = pairs.steps();
    this.changes = pairs.changes();
    this.inverse = inverse;
    this.spread = spread;
    this.samples = samples;
    this.check = check;
    diagonal = new DiagonalMetric(Vectors.times(diagonalSizing(), inverse));
  }

  @Override
  public Step prox(Subproblem problem, Penalty penalty) {
    int size = inverse.length;
    Step first = diagonal.prox(problem, penalty);
    if (steps.length == 0 && centring.shares().length == 0) {
      return first;
    }
    double[] move = first.move();
    double[] free =
        Vectors.of(size, j -> move[j] > problem.low()[j] && move[j] < problem.high()[j] ? 1 : 0);
    UnaryOperator<double[]> solve = restricted(free);
    double[] base = solve.apply(problem.gradient());
    for (int j = 0; j < size; j++) {
      base[j] = free[j] == 0 ? move[j] : -base[j];
    }
    Step step = FreeProx.solve(problem, penalty, solve, base).polished().get();
    double[] wanted = step.move();
    boolean projected = !problem.allows(wanted);
    if (projected) {
      double[] pull = Vectors.of(size, j -> -wanted[j] / diagonal.inverse()[j]);
      double[] gradient =
          Vectors.combine(pull, Vectors.times(-1, step.multipliers()), problem.jacobian());
      step = diagonal.prox(problem.withGradient(gradient), penalty);
    }
    double noise = 1e-15 * Math.abs(Vectors.dot(problem.gradient(), move));
    double least = (projected ? KEPT_IF_PROJECTED : KEPT) * problem.decrease(move, penalty);
    return problem.decrease(step.move(), penalty) >= least - noise ? step : first;
  }

  @Override
  public Metric forCorrections() {
    return diagonal;
  }

  private double diagonalSizing() {
    int last = steps.length - 1;
    return last < 0
        ? 1
        : sizing(
            Vectors.dot(steps[last], changes[last]),
            Vectors.dot(changes[last], changes[last], inverse));
  }

  /** The factor that makes an inverse H agree with a pair, given sᵀy and yᵀHy. */
  private static double sizing(double product, double modelled) {
    double factor = product / modelled;
    return factor > 0 && Double.isFinite(factor) ? factor : 1;
  }

  /** The inverse on the free variables. */
  private UnaryOperator<double[]> restricted(double[] free) {
    double[] products = Vectors.of(steps.length, k -> Vectors.dot(steps[k], changes[k], free));
    Consumer<double[]> initial = centring.inverse(inverse, pivot, free);
    double factor =
        steps.length == 0
            ? 1
            : sizing(products[steps.length - 1], energy(initial, changes[steps.length - 1], free));
    return right -> {
      double[] v = Vectors.times(right, free);
      double[] shares = new double[steps.length];
      for (int k = steps.length - 1; k >= 0; k--) {
        shares[k] = products[k] > 0 ? Vectors.dot(steps[k], v) / products[k] : 0;
        addMasked(v, -shares[k], changes[k], free);
      }
      initial.accept(v);
      for (int j = 0; j < v.length; j++) {
        v[j] *= factor;
      }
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

  private static double energy(Consumer<double[]> inverse, double[] change, double[] free) {
    double[] solved = Vectors.times(change, free);
    inverse.accept(solved);
    return Vectors.dot(change, solved);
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
    double[] move = step.move();
    return Math.abs(
        Vectors.dot(problem.gradient(), move)
            + Vectors.dot(step.multipliers(), Vectors.times(problem.jacobian(), move)));
  }

  @Override
  public double noise(Subproblem problem, Penalty penalty, Step step) {
    double sum = 0;
    for (int j = 0; j < inverse.length; j++) {
      sum += step.move()[j] == 0 ? 0 : spread[j] * spread[j] * inverse[j];
    }
    return sum / (double) samples * Math.min(1, diagonalSizing());
  }

  @Override
  public List<double[]> doubtful(Sample sample) {
    return check.doubtful(sample);
  }
}
