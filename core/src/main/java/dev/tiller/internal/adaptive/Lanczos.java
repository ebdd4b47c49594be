package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Cholesky;
import dev.tiller.internal.linalg.Eigen;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.random.Stream64;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Looks for flat or negative curvature along the constraints of a wide model, in a small Krylov
 * space built from differences of gradients. It finds what stands out, and can miss what does not.
 */
final class Lanczos {
  /** A product this quick, in milliseconds, allows the longer search. */
  private static final double QUICK = 5;

  private static final int LONG_SEARCH = 20;
  private static final int SHORT_SEARCH = 4;
  private static final double DOUBTFUL = 1e-6;

  private final Task task;
  private final Estimate at;
  private final double[] multipliers;
  private final double[] inverse;
  private final double[] scale;

  /** Prepares the search, in the units that an inverse diagonal gives. */
  Lanczos(Task task, Estimate at, double[] multipliers, double[] inverse, double[] scale) {
    this.task = task;
    this.at = at;
    this.multipliers = multipliers;
    this.inverse = inverse;
    this.scale = scale;
  }

  List<double[]> doubtful(Sample sample) {
    List<double[]> directions = new ArrayList<>(krylov(sample));
    double[] pull = at.lagrangianGradient(multipliers);
    double slight = 1e-9 * Feasibility.reach(at.gradient(), scale);
    Stream64 random = new Stream64(0);
    // Differences cannot cross a bound, so the variables that merely rest on one are probed
    // together.
    double[] inward =
        Vectors.of(
            scale.length,
            j ->
                Math.abs(pull[j]) * scale[j] <= slight
                    ? side(j) * scale[j] * random.nextDouble()
                    : 0);
    if (Vectors.largest(inward) > 0) {
      directions.add(inward);
    }
    return directions;
  }

  /** One on a lower bound, minus one on an upper bound, and zero on both or neither. */
  private int side(int j) {
    return (at.x()[j] == task.rules().lower()[j] ? 1 : 0)
        - (at.x()[j] == task.rules().upper()[j] ? 1 : 0);
  }

  private List<double[]> krylov(Sample sample) {
    Sample part =
        task.sampled()
            ? task.rounds().atLeast(sample, Math.max(4000, task.samples(sample) / 100.0))
            : sample;
    double[] weights = Estimate.lagrangian(multipliers);
    UnaryOperator<double[]> gradient =
        x -> task.read(List.of(x), part, Depth.GRADIENTS).get(0).slope(weights).gradient();
    double[] here = gradient.apply(at.x());
    double[] units = Vectors.of(scale.length, j -> Math.sqrt(inverse[j]));
    double relative = HessianProbe.relativeStep(task, part);
    UnaryOperator<double[]> tangent = tangent(units, relative);
    int length =
        task.milliseconds(part, 1) + scale.length / 2e4 < QUICK ? LONG_SEARCH : SHORT_SEARCH;
    Stream64 random = new Stream64(scale.length);
    double[] next = Vectors.of(scale.length, j -> random.nextNormal());
    List<double[]> basis = new ArrayList<>();
    List<double[]> products = new ArrayList<>();
    while (basis.size() < length) {
      double before = Vectors.norm(next);
      double[] vector = tangent.apply(next);
      basis.forEach(earlier -> Vectors.addTo(vector, -Vectors.dot(earlier, vector), earlier));
      if (!(Vectors.norm(vector) > 1e-5 * before)) {
        break;
      }
      double[] unit = Vectors.times(1 / Vectors.norm(vector), vector);
      double[] direction = Vectors.times(unit, units);
      double step = relative / Vectors.largestRatio(direction, scale);
      double[] change =
          Vectors.minus(gradient.apply(task.rules().moved(at.x(), step, direction)), here);
      next = Vectors.times(1 / step, Vectors.times(change, units));
      if (!Vectors.finite(next)) {
        break;
      }
      basis.add(unit);
      products.add(next);
    }
    double[][] rows = basis.toArray(double[][]::new);
    Eigen eigen = Eigen.of(Matrices.dots(rows, products.toArray(double[][]::new)));
    return rows.length > 0 && eigen.values()[0] < DOUBTFUL
        ? List.of(
            Vectors.times(
                Vectors.combine(new double[scale.length], eigen.vectors()[0], rows), units))
        : List.of();
  }

  /**
   * The projection onto the moves that keep the binding constraints and stay clear of the bounds.
   */
  private UnaryOperator<double[]> tangent(double[] units, double relative) {
    Rules rules = task.rules();
    double[] x = at.x();
    double[] free =
        Vectors.of(
            x.length,
            j ->
                Math.min(x[j] - rules.lower()[j], rules.upper()[j] - x[j]) > relative * scale[j]
                    ? 1
                    : 0);
    double[][] jacobian = at.jacobian();
    double[] reach = Vectors.times(units, free);
    IntPredicate binding = i -> rules.equalities()[i] || multipliers[i] > 0;
    double[][] gram = Matrices.gram(jacobian, Vectors.times(reach, reach));
    IntStream.range(0, gram.length).forEach(i -> gram[i][i] *= 1 + 1e-12);
    Cholesky factor = new Cholesky(gram, binding.and(i -> gram[i][i] > 0));
    return vector -> {
      double[] shares = factor.solve(Vectors.times(jacobian, Vectors.times(vector, reach)));
      return Vectors.minus(
          Vectors.times(vector, free),
          Vectors.times(Vectors.combine(new double[x.length], shares, jacobian), reach));
    };
  }
}
