package dev.tiller.internal.errors;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Cholesky;
import dev.tiller.internal.linalg.Eigen;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Hessian of the Lagrangian on the tangent space of the active constraints, and the KKT solve
 * that it gives.
 */
final class Tangent {
  /** Curvature below this share of the largest is none: the data say nothing of that direction. */
  private static final double FLAT = 1e-11;

  /** Curvature above this share of the largest dwarfs the error of forward differences. */
  private static final double STIFF = 3e-3;

  /** A variable with more than this share in a flat direction moves with it. */
  private static final double LOADING = 1e-4;

  private final Oracles oracles;
  private final double[] x;
  private final double[] weights;

  /** The unit of each variable; zero for one that is held. */
  private final double[] units;

  private final double[][] normals;
  private final Cholesky gram;
  private final double[][] directions;
  private final double[][] bends;
  private final Eigen reduced;

  /** Measures roughly, and then with care along the first measurement's flatter eigenvectors. */
  Tangent(Oracles oracles, double[] x, double[] multipliers, double[][] active, double[] units) {
    this.oracles = oracles;
    this.x = x;
    this.weights = Estimate.lagrangian(multipliers);
    this.units = units;
    int size = x.length;
    normals = Matrices.of(active.length, i -> Vectors.times(active[i], units));
    double[][] products = Matrices.dots(normals, normals);
    IntStream.range(0, normals.length).forEach(i -> products[i][i] *= 1 + 1e-12);
    gram = new Cholesky(products, i -> products[i][i] > 0);
    boolean[] held = new boolean[size];
    IntStream.range(0, size).forEach(j -> held[j] = units[j] == 0);
    double[][] basis = Matrices.split(List.of(normals), held).rest();
    double[][] rough = roughBends(basis);
    Eigen first = Eigen.of(Matrices.dots(rough, basis));
    directions = Matrices.times(first.vectors(), basis, size);
    bends = Matrices.times(first.vectors(), rough, size);
    double stiff = STIFF * Vectors.largest(first.values());
    int flatter = (int) Arrays.stream(first.values()).filter(value -> !(value > stiff)).count();
    System.arraycopy(bends(Arrays.copyOf(directions, flatter)), 0, bends, 0, flatter);
    double[][] matrix = Matrices.dots(bends, directions);
    for (int i = 0; i < matrix.length; i++) {
      for (int k = 0; k < i; k++) {
        // The flatter direction's probe has the smaller error.
        matrix[i][k] = matrix[k][i];
      }
    }
    reduced = Eigen.of(matrix);
  }

  /**
   * The step along a direction: a least one or a share of the point's extent, and within the
   * bounds.
   */
  private double step(double[] direction, double least, double share) {
    Model model = oracles.model();
    double extent = Vectors.largest(Vectors.of(x.length, j -> units[j] == 0 ? 0 : x[j] / units[j]));
    double[] room =
        Vectors.of(x.length, j -> Math.min(x[j] - model.lower()[j], model.upper()[j] - x[j]));
    return Math.min(
        Math.max(least, share * extent),
        0.5 / Vectors.largestRatio(Vectors.times(direction, units), room));
  }

  private double[] quotient(Reading ahead, Reading behind, double distance) {
    double[] change =
        Vectors.minus(ahead.slope(weights).gradient(), behind.slope(weights).gradient());
    return Vectors.times(1 / distance, Vectors.times(change, units));
  }

  /** H times each direction, in units, by forward differences on the whole table. */
  private double[][] roughBends(double[][] along) {
    double[] steps = Vectors.of(along.length, k -> step(along[k], 1e-7, 1e-9));
    List<double[]> points = new ArrayList<>(List.of(x));
    for (int k = 0; k < along.length; k++) {
      points.add(Vectors.plus(x, steps[k], Vectors.times(along[k], units)));
    }
    List<Reading> readings = oracles.supplied().readNear(x, points, Sample.WHOLE);
    return Matrices.of(along.length, k -> quotient(readings.get(k + 1), readings.get(0), steps[k]));
  }

  /** The same by central differences. */
  private double[][] bends(double[][] along) {
    double[] steps = Vectors.of(along.length, k -> step(along[k], 1e-4, 1e-7));
    List<double[]> points = new ArrayList<>();
    for (int k = 0; k < along.length; k++) {
      double[] move = Vectors.times(along[k], units);
      points.addAll(List.of(Vectors.plus(x, steps[k], move), Vectors.plus(x, -steps[k], move)));
    }
    List<Reading> readings =
        points.isEmpty()
            ? List.of()
            : oracles.supplied().read(points, Sample.WHOLE, Depth.GRADIENTS);
    return Matrices.of(
        along.length, k -> quotient(readings.get(2 * k), readings.get(2 * k + 1), 2 * steps[k]));
  }

  private boolean flat(int k) {
    return !(reduced.values()[k] > FLAT * Vectors.largest(reduced.values()));
  }

  /** For each variable, whether it can move along a direction with no curvature. */
  boolean[] unidentified() {
    boolean[] loose = new boolean[x.length];
    for (int k = 0; k < directions.length; k++) {
      double[] direction =
          flat(k)
              ? Vectors.combine(new double[x.length], reduced.vectors()[k], directions)
              : new double[x.length];
      IntStream.range(0, x.length).forEach(j -> loose[j] |= Math.abs(direction[j]) > LOADING);
    }
    return loose;
  }

  /** How the solution moves, but for its sign, when the active constraints and ∇L shift. */
  double[] response(double[] constraints, double[] gradient) {
    double[] across = Vectors.combine(new double[x.length], gram.solve(constraints), normals);
    double[] pull =
        Vectors.minus(
            Vectors.times(directions, Vectors.times(gradient, units)),
            Vectors.times(bends, across));
    double[] shares = Vectors.times(reduced.vectors(), pull);
    double largest = Vectors.largest(reduced.values());
    double[] solved =
        Vectors.of(
            shares.length,
            k -> reduced.values()[k] > FLAT * largest ? shares[k] / reduced.values()[k] : 0);
    double[] along = Vectors.combine(new double[shares.length], solved, reduced.vectors());
    return Vectors.times(Vectors.combine(across, along, directions), units);
  }
}
