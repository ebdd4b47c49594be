package dev.tiller.internal.oracle;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Takes gradients from values, by differences along each variable with the same samples at every
 * probe. Near a bound both probes go to the side with room. A constraint that does not jump keeps
 * its exact derivative.
 */
final class DifferenceOracle implements Oracle {
  /** The numbers that the probes of one round may hold: 32 MB. */
  private static final int ROUND_NUMBERS = 4_000_000;

  private final Model model;
  private final Oracle values;
  private final Oracle constraints;
  private final Tuning tuning;

  /** The results whose gradients come from differences. */
  private final int[] differenced;

  DifferenceOracle(
      Model model, Oracle values, Oracle constraints, int[] differenced, Tuning tuning) {
    this.model = model;
    this.values = values;
    this.constraints = constraints;
    this.differenced = differenced;
    this.tuning = tuning;
  }

  @Override
  public int callsPerGradient() {
    return 1 + model.start().length * (tuning.forward ? 1 : 2) + (constraints.cost() > 0 ? 1 : 0);
  }

  @Override
  public double cost() {
    return values.cost() * callsPerGradient() / 2;
  }

  /** One variable of one point, moved to a value; variable -1 is the point itself. */
  private record Probe(int point, int variable, double value) {}

  @Override
  public List<Reading> read(List<double[]> points, Sample sample, Depth depth) {
    if (depth == Depth.VALUES) {
      return values.read(points, sample, depth);
    }
    List<Probe> probes = new ArrayList<>();
    for (int p = 0; p < points.size(); p++) {
      probes.add(new Probe(p, -1, 0));
      for (int j = 0; j < points.get(p).length; j++) {
        for (double value : probeValues(points.get(p)[j], j)) {
          probes.add(new Probe(p, j, value));
        }
      }
    }
    List<Reading> centres = new ArrayList<>();
    List<double[][]> found = evaluate(points, probes, sample, depth != Depth.GRADIENTS, centres);
    List<Reading> exact =
        constraints.read(
            points, sample, depth == Depth.DIAGONALS ? Depth.GROUPED_GRADIENTS : depth);
    List<Reading> readings = new ArrayList<>();
    for (int from = 0, to = 1; from < probes.size(); from = to++) {
      while (to < probes.size() && probes.get(to).variable() >= 0) {
        to++;
      }
      int p = probes.get(from).point();
      readings.add(
          new Differences(
              points.get(p),
              centres.get(p),
              exact.get(p),
              probes.subList(from, to),
              found.subList(from, to),
              0));
    }
    return readings;
  }

  private double[] probeValues(double x, int j) {
    double lower = model.lower()[j];
    double upper = model.upper()[j];
    double radius = Math.max(tuning.radii[j], 64 * Math.ulp(x));
    if (lower == upper) {
      return new double[0];
    }
    if (!tuning.forward && x - radius >= lower && x + radius <= upper) {
      return new double[] {x + radius, x - radius};
    }
    double far =
        upper - x >= x - lower ? Math.min(upper, x + 2 * radius) : Math.max(lower, x - 2 * radius);
    double near = (x + far) / 2;
    return tuning.forward || near == x || near == far
        ? new double[] {far}
        : new double[] {near, far};
  }

  /** For each probe, the differenced results on all samples and then without each group. */
  private List<double[][]> evaluate(
      List<double[]> points,
      List<Probe> probes,
      Sample sample,
      boolean grouped,
      List<Reading> centres) {
    List<double[][]> found = new ArrayList<>();
    int batch = Math.max(1, ROUND_NUMBERS / points.get(0).length);
    for (int from = 0; from < probes.size(); from += batch) {
      List<double[]> moved = new ArrayList<>();
      for (Probe probe : probes.subList(from, Math.min(from + batch, probes.size()))) {
        double[] x = points.get(probe.point()).clone();
        if (probe.variable() >= 0) {
          x[probe.variable()] = probe.value();
        }
        moved.add(x);
      }
      for (Reading reading : values.read(moved, sample, Depth.VALUES)) {
        if (probes.get(found.size()).variable() < 0) {
          centres.add(reading);
        }
        found.add(
            Matrices.of(
                grouped ? 1 + Depth.GROUPS : 1,
                g -> select(g == 0 ? reading : reading.without(g - 1))));
      }
    }
    return found;
  }

  private double[] select(Reading reading) {
    double[] all = reading.values();
    return Vectors.of(differenced.length, k -> all[differenced[k]]);
  }

  private final class Differences implements Reading {
    private final double[] x;
    private final Reading centre;
    private final Reading exact;
    private final List<Probe> probes;
    private final List<double[][]> found;
    private final int version;

    Differences(
        double[] x,
        Reading centre,
        Reading exact,
        List<Probe> probes,
        List<double[][]> found,
        int version) {
      this.x = x;
      this.centre = centre;
      this.exact = exact;
      this.probes = probes;
      this.found = found;
      this.version = version;
    }

    @Override
    public double[] values() {
      return centre.values();
    }

    @Override
    public Slope slope(double[] weights) {
      double[] rest = weights.clone();
      Arrays.stream(differenced).forEach(result -> rest[result] = 0);
      Slope slope = exact.slope(rest);
      fit(weights, slope.gradient(), new double[x.length]);
      return slope;
    }

    /** Adds the slope and curvature of the parabola through each variable's probes. */
    private void fit(double[] weights, double[] gradient, double[] curvature) {
      double[] chosen = Vectors.of(differenced.length, k -> weights[differenced[k]]);
      for (int k = 1; k < probes.size() && Vectors.largest(chosen) > 0; k++) {
        int j = probes.get(k).variable();
        double near = probes.get(k).value() - x[j];
        double slope = rise(chosen, k) / near;
        if (k + 1 < probes.size() && probes.get(k + 1).variable() == j) {
          double far = probes.get(++k).value() - x[j];
          double bend = (rise(chosen, k) / far - slope) / (far - near);
          slope -= bend * near;
          curvature[j] = 2 * Math.abs(bend);
        }
        gradient[j] += slope;
      }
    }

    private double rise(double[] weights, int probe) {
      return Vectors.dot(weights, Vectors.minus(found.get(probe)[version], found.get(0)[version]));
    }

    @Override
    public Reading without(int group) {
      return new Differences(
          x, centre.without(group), exact.without(group), probes, found, 1 + group);
    }

    @Override
    public Optional<double[]> curvature(double[] weights, double[] scale) {
      double[] curvature = new double[x.length];
      fit(weights, new double[x.length], curvature);
      return Optional.of(curvature);
    }
  }
}
