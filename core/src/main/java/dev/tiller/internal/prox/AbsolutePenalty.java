package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Vectors;
import java.util.Arrays;

/** h(v) = ρ‖v‖₁, whose dual set is a box. */
public record AbsolutePenalty(double rho) implements Penalty {
  @Override
  public double of(double[] violation) {
    return rho * Arrays.stream(violation).map(Math::abs).sum();
  }

  @Override
  public double lipschitz(int constraints) {
    return rho * Math.sqrt(constraints);
  }

  @Override
  public Dual multipliers(double[][] gram, double[] linear, boolean[] equalities) {
    int count = linear.length;
    double[] low = Vectors.of(count, i -> equalities[i] ? -rho : 0);
    BoxQuadratic.Solution solution =
        new BoxQuadratic(gram, linear, low, Vectors.filled(count, rho))
            .solve(1e-30 * Vectors.largest(linear) / rho);
    return new Dual(solution.point(), solution.factor()::solve);
  }
}
