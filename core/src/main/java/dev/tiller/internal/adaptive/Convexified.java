package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.linalg.Cholesky;
import dev.tiller.internal.linalg.Eigen;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.prox.DenseMetric;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.prox.Subproblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A positive definite metric that keeps as much of a Hessian as it can. Along the binding
 * constraints it takes the magnitudes of the eigenvalues, damped until the step fits the trust
 * region. Across them it changes only the Schur complement, which leaves Newton's step as it is.
 */
final class Convexified implements Curvature.Local {
  /**
   * Floors on eigenvalues, where the diagonal is one: along no constraint, along some, and across.
   */
  private static final double FREE_FLOOR = 1e-14;

  private static final double ALONG_FLOOR = 1e-11;
  private static final double ACROSS_FLOOR = 1e-4;

  /** The most that one flat direction may add to the cost of a move across the constraints. */
  private static final double MOST_COUPLING = 100;

  /** A slope below this many standard errors may be noise alone. */
  private static final double SIGNIFICANT = 4;

  /** A direction that is held moves this many times less than would count as wandering. */
  private static final double HOLD = 50;

  /** Curvature below this may be zero or negative in truth. */
  private static final double DOUBTFUL = 1e-6;

  private final Estimate at;
  private final double[][] deviations;
  private final double[] scale;
  private final double[] units;
  private final Eigen along;
  private final double floor;
  private final double damping;
  private final DenseMetric metric;

  /**
   * Builds the metric.
   *
   * @param doubt a further floor, for a Hessian that is noisy
   */
  Convexified(
      Estimate at,
      double[][] hessian,
      Subproblem problem,
      double[] multipliers,
      Curvature.Region region,
      double doubt) {
    scale = region.scale();
    double radius = region.radius();
    deviations = region.wandering() > 0 ? at.gradientDeviations(multipliers) : new double[0][];
    this.at = at;

    int size = scale.length;
    double[] gradient = problem.gradient();
    // A variable that presses on its bound says nothing of how stiff the others need to be.
    double[] free =
        Vectors.of(
            size,
            j ->
                (gradient[j] > 0 ? problem.low() : problem.high())[j] == 0
                        && multipliers.length == 0
                    ? 0
                    : gradient[j]);
    double[] stiffness = Curvature.stiffness(dominant(hessian, scale), free, scale);
    units =
        Vectors.of(
            size, j -> 1 / Math.sqrt(Math.max(stiffness[j], Math.abs(gradient[j]) / scale[j])));
    double[][] scaled = Matrices.scaled(hessian, units);
    Matrices.Split split = split(problem, multipliers);
    along = Eigen.within(scaled, split.rest());
    floor = Math.max(doubt, split.span().length == 0 ? FREE_FLOOR : ALONG_FLOOR);
    double[] bends =
        Vectors.of(along.values().length, k -> Math.max(Math.abs(along.values()[k]), floor));
    holdAgainstNoise(bends, problem.lagrangianGradient(multipliers), scale, region.wandering());
    damping = damping(bends, Vectors.times(problem.gradient(), units), scale, radius);
    double[][] matrix =
        assemble(scaled, Vectors.of(bends.length, k -> bends[k] + damping), split.span());
    metric = new DenseMetric(Matrices.scaled(matrix, Vectors.of(size, j -> 1 / units[j])));
  }

  /**
   * The diagonal, raised by whatever of a row's entries it could not hold if the matrix were
   * definite.
   */
  private static double[] dominant(double[][] hessian, double[] scale) {
    double[] roots = Vectors.of(scale.length, j -> Math.sqrt(Math.abs(hessian[j][j])));
    double[] diagonal = Vectors.times(roots, roots);
    for (int j = 0; j < scale.length; j++) {
      for (int k = 0; k < scale.length; k++) {
        diagonal[j] =
            Math.max(
                diagonal[j],
                (Math.abs(hessian[j][k]) - 1.01 * roots[j] * roots[k]) * scale[k] / scale[j]);
      }
    }
    return diagonal;
  }

  private Matrices.Split split(Subproblem problem, double[] multipliers) {
    List<double[]> normals = new ArrayList<>();
    double[] pull = problem.lagrangianGradient(multipliers);
    double slight = 1e-9 * Feasibility.reach(problem.gradient(), scale);
    for (int i = 0; i < multipliers.length; i++) {
      if (problem.equalities()[i]
          || multipliers[i] * Feasibility.reach(problem.jacobian()[i], scale) > slight) {
        normals.add(Vectors.times(problem.jacobian()[i], units));
      }
    }
    boolean[] held = new boolean[pull.length];
    for (int j = 0; j < pull.length; j++) {
      boolean low = problem.low()[j] == 0;
      boolean high = problem.high()[j] == 0;
      held[j] =
          (low && high)
              || (low && pull[j] * scale[j] > slight)
              || (high && -pull[j] * scale[j] > slight);
    }
    return Matrices.split(normals, held);
  }

  /** Along a direction that is flat in truth, one sample's noise would lead away without end. */
  private void holdAgainstNoise(
      double[] bends, double[] gradient, double[] scale, double wandering) {
    for (int k = 0; k < bends.length && deviations.length > 0; k++) {
      double[] direction = Vectors.times(along.vectors()[k], units);
      double error = Vectors.norm(Vectors.times(deviations, direction));
      double reach = error * Vectors.largestRatio(direction, scale);
      if (Math.abs(Vectors.dot(gradient, direction)) < SIGNIFICANT * error
          && reach > wandering * bends[k]) {
        bends[k] = HOLD * reach / wandering;
      }
    }
  }

  /** The least damping, to a factor of two, with which the step along the constraints fits. */
  private double damping(double[] bends, double[] gradient, double[] scale, double radius) {
    double[] slopes = Vectors.times(along.vectors(), gradient);
    DoubleUnaryOperator length =
        added -> {
          double[] shares = Vectors.of(bends.length, k -> slopes[k] / (bends[k] + added));
          return Vectors.largestRatio(
              Vectors.times(
                  Vectors.combine(new double[units.length], shares, along.vectors()), units),
              scale);
        };
    if (length.applyAsDouble(0) <= radius) {
      return 0;
    }
    double below = FREE_FLOOR;
    double above = 2 * units.length / radius;
    while (above > 1.2 * below) {
      double middle = Math.sqrt(below * above);
      if (length.applyAsDouble(middle) > radius) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return above;
  }

  private double[][] assemble(double[][] scaled, double[] bends, double[][] across) {
    int size = units.length;
    double[][] bent = Matrices.times(across, scaled, size);
    double[][] schur = Matrices.congruent(across, scaled);
    double[][] directions = new double[bends.length][];
    for (int k = 0; k < bends.length; k++) {
      double[] coupling = Vectors.times(bent, along.vectors()[k]);
      double excess = Vectors.dot(coupling, coupling) / bends[k] / MOST_COUPLING;
      double[] slide = Vectors.times(1 / bends[k] / Math.max(1, excess), coupling);
      Matrices.addOuter(schur, -bends[k], slide, slide);
      directions[k] = Vectors.combine(along.vectors()[k], slide, across);
    }
    double[][] matrix = Matrices.congruent(Matrices.transposed(across, size), definite(schur));
    IntStream.range(0, bends.length)
        .forEach(k -> Matrices.addOuter(matrix, bends[k], directions[k], directions[k]));
    return matrix;
  }

  /**
   * The matrix, raised by the floor; with the magnitudes of its eigenvalues if that is not enough.
   */
  private static double[][] definite(double[][] matrix) {
    int size = matrix.length;
    double[][] raised =
        Matrices.of(size, i -> Vectors.plus(matrix[i], ACROSS_FLOOR / 2, Vectors.unit(size, i)));
    if (!new Cholesky(raised, i -> true).definite()) {
      Eigen eigen = Eigen.of(matrix);
      Arrays.setAll(raised, i -> new double[size]);
      IntStream.range(0, size)
          .forEach(
              k ->
                  Matrices.addOuter(
                      raised, Math.abs(eigen.values()[k]), eigen.vectors()[k], eigen.vectors()[k]));
    }
    IntStream.range(0, size).forEach(i -> raised[i][i] += ACROSS_FLOOR / 2);
    return raised;
  }

  @Override
  public Step prox(Subproblem problem, Penalty penalty) {
    return metric.prox(problem, penalty);
  }

  @Override
  public boolean damped() {
    return damping > 0;
  }

  @Override
  public double withheld(Subproblem problem) {
    double[] slopes = Vectors.times(along.vectors(), Vectors.times(problem.gradient(), units));
    double sum = 0;
    for (int k = 0; k < slopes.length; k++) {
      double bend = Math.max(Math.abs(along.values()[k]), FREE_FLOOR);
      sum += bend < floor ? slopes[k] * slopes[k] * (1 / bend - 1 / floor) : 0;
    }
    return sum;
  }

  @Override
  public double noise(Subproblem problem, Penalty penalty, Step step) {
    double sum = 0;
    for (int g = 0; g < deviations.length; g++) {
      double[] values = at.valueDeviations()[g];
      Subproblem shaken =
          problem
              .withGradient(Vectors.plus(problem.gradient(), 1, deviations[g]))
              .withValues(
                  Vectors.plus(problem.values(), 1, Arrays.copyOfRange(values, 1, values.length)));
      sum += metric.energy(Vectors.minus(metric.prox(shaken, penalty).move(), step.move()));
    }
    return sum;
  }

  @Override
  public double energy(Subproblem problem, Step step) {
    return metric.energy(step.move());
  }

  /**
   * Curvature is also in doubt if it changes the objective by next to nothing over a whole scale.
   */
  private boolean doubtful(int k) {
    double length = Vectors.largestRatio(Vectors.times(along.vectors()[k], units), scale);
    double size = Math.max(Math.abs(at.objective()), at.spread(0));
    return along.values()[k] < DOUBTFUL
        || along.values()[k] <= 10 * DOUBTFUL * size * length * length
        || size == 0;
  }

  @Override
  public List<double[]> doubtful(Sample sample) {
    return IntStream.range(0, along.values().length)
        .filter(this::doubtful)
        .mapToObj(k -> Vectors.times(along.vectors()[k], units))
        .toList();
  }
}
