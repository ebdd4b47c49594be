package dev.tiller.internal.errors;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.Outer;
import dev.tiller.internal.kernel.PassJob;
import dev.tiller.internal.kernel.Plan;
import dev.tiller.internal.kernel.ProductsJob;
import dev.tiller.internal.kernel.Sums;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracles;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How the rows' noise reaches the Lagrangian, its gradient and the constraints. Each is a smooth
 * function of the sums, so its covariance is the delta method's, from the rows' own products.
 */
final class Influence {
  /** The step of the central differences in a sum, relative to that sum's noise. */
  private static final double STEP = 1e-3;

  /** One row for each sum: the change in (L, c, ∇L) for each unit of it. */
  private final double[][] effects;

  private final double[][] products;

  /** Reads a sample twice; with no derivatives, only L and c are covered. */
  Influence(Oracles oracles, double[] x, double[] multipliers, Sample sample, boolean derivatives) {
    Plan plan = oracles.formulas().plan();
    Outer outer = new Outer(plan);
    double[] settings = oracles.formulas().centredSettings(x, sample);
    double[][] parameters = outer.parameters(x, settings);
    Depth depth = derivatives ? Depth.GRADIENTS : Depth.VALUES;
    double[] round =
        oracles.rounds().sum(new PassJob(plan, depth, new double[][][] {parameters}), sample, 1);
    Sums sums = Sums.of(plan, depth, round, 0, Sums.ALL_GROUPS);
    ProductsJob job = new ProductsJob(plan, parameters, derivatives);
    products = job.matrix(oracles.rounds().sum(job, sample, 1));
    double[] weights = Estimate.lagrangian(multipliers);
    Function<Sums, double[]> outputs =
        moved -> {
          double[] values = Arrays.copyOf(outer.evaluate(x, settings, moved), weights.length);
          values[0] = Vectors.dot(weights, values);
          return derivatives
              ? DoubleStream.concat(Arrays.stream(values), Arrays.stream(outer.gradient(weights)))
                  .toArray()
              : values;
        };
    effects =
        Matrices.of(
            job.size(),
            k -> {
              double step = products[k][k] > 0 ? STEP * Math.sqrt(products[k][k]) : 1;
              return Vectors.times(
                  0.5 / step,
                  Vectors.minus(
                      outputs.apply(moved(sums, k, step)), outputs.apply(moved(sums, k, -step))));
            });
  }

  private static Sums moved(Sums sums, int entry, double step) {
    Sums copy = new Sums(sums.values().clone(), sums.derivatives().clone());
    if (entry < copy.values().length) {
      copy.values()[entry] += step;
    } else {
      copy.derivatives()[entry - copy.values().length] += step;
    }
    return copy;
  }

  /**
   * The standard errors of a linear function of (L, c, ∇L). The products need no centring, since
   * every expectation is a ratio of sums and so ignores their common size.
   */
  double[] errors(UnaryOperator<double[]> linear) {
    double[][] mapped = Matrices.of(effects.length, k -> linear.apply(effects[k]));
    double[][] weighted = Matrices.times(products, mapped, mapped[0].length);
    return Vectors.of(
        mapped[0].length,
        j ->
            Math.sqrt(
                Math.max(
                    0,
                    IntStream.range(0, mapped.length)
                        .mapToDouble(k -> mapped[k][j] * weighted[k][j])
                        .sum())));
  }
}
