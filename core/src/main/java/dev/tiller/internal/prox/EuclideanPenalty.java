package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;

/**
 * h(v) = ρ‖W v‖₂, whose dual set is a ball. A ridge δ on the multipliers enforces the ball, and δ
 * solves the secular equation ‖λ(δ)‖ = ρ.
 *
 * @param weights the diagonal of W, which puts the constraints on one scale
 */
public record EuclideanPenalty(double rho, double[] weights) implements Penalty {
  private static final int MOST_ITERATIONS = 60;
  private static final double ACCURACY = 1e-12;

  /** ρ‖v‖₂, as in the paper. */
  public static EuclideanPenalty plain(double rho, int constraints) {
    return new EuclideanPenalty(rho, Vectors.filled(constraints, 1));
  }

  @Override
  public double of(double[] violation) {
    return rho * Vectors.norm(Vectors.times(violation, weights));
  }

  @Override
  public double lipschitz(int constraints) {
    return rho * Vectors.largest(weights);
  }

  /** The least ρ whose dual set holds these multipliers. */
  public double gauge(double[] multipliers) {
    return Vectors.norm(Vectors.of(weights.length, i -> multipliers[i] / weights[i]));
  }

  @Override
  public Dual multipliers(double[][] gram, double[] linear, boolean[] equalities) {
    int count = linear.length;
    double[] scaled = Vectors.times(linear, weights);
    double above = Vectors.norm(Subproblem.violation(scaled, equalities)) / rho;
    if (!(above > 0)) {
      return new Dual(new double[count], residual -> new double[count]);
    }
    BoxQuadratic dual =
        new BoxQuadratic(
            Matrices.scaled(gram, weights),
            scaled,
            Vectors.of(count, i -> equalities[i] ? Double.NEGATIVE_INFINITY : 0),
            Vectors.filled(count, Double.POSITIVE_INFINITY));
    double below = 1e-30 * above;
    BoxQuadratic.Solution inside = dual.solve(below);
    if (Vectors.norm(inside.point()) <= rho) {
      return new Dual(
          Vectors.times(inside.point(), weights),
          residual ->
              Vectors.times(inside.factor().solve(Vectors.times(residual, weights)), weights));
    }
    return new Dual(
        Vectors.times(onSphere(dual, inside, below, above), weights),
        residual -> new double[count]);
  }

  /** Newton's method on 1/‖λ(δ)‖, which is nearly linear, kept within a bracket. */
  private double[] onSphere(
      BoxQuadratic dual, BoxQuadratic.Solution start, double least, double most) {
    double below = least;
    double above = most * (1 + ACCURACY);
    double ridge = least;
    BoxQuadratic.Solution at = start;
    double length = Vectors.norm(at.point());
    for (int i = 0;
        i < MOST_ITERATIONS
            && Math.abs(length - rho) > ACCURACY * rho
            && above - below > ACCURACY * above;
        i++) {
      double[] direction = Vectors.times(1 / length, at.point());
      ridge += (length / rho - 1) / Vectors.dot(direction, at.factor().solve(direction));
      ridge = ridge > below && ridge < above ? ridge : Math.sqrt(below) * Math.sqrt(above);
      at = dual.solve(ridge);
      length = Vectors.norm(at.point());
      below = length > rho ? ridge : below;
      above = length > rho ? above : ridge;
    }
    // Among multipliers that are not unique, rounding can keep the length from settling.
    return length <= rho * (1 + ACCURACY) ? at.point() : dual.solve(above).point();
  }
}
