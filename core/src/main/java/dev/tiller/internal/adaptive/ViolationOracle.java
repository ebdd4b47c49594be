package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The objective ½‖W v‖², with no constraints, where v is the violation of another oracle's. */
record ViolationOracle(Oracle constraints, boolean[] equalities, double[] weights)
    implements Oracle {
  @Override
  public List<Reading> read(List<double[]> points, Sample sample, Depth depth) {
    return constraints.read(points, sample, depth).stream()
        .<Reading>map(base -> new Squared(this, base, depth))
        .toList();
  }

  @Override
  public int callsPerGradient() {
    return constraints.callsPerGradient();
  }

  @Override
  public double cost() {
    return constraints.cost();
  }

  private record Squared(ViolationOracle oracle, Reading base, Depth depth) implements Reading {
    private double[] violation() {
      double[] values = base.values();
      double[] violation =
          Subproblem.violation(Arrays.copyOfRange(values, 1, values.length), oracle.equalities);
      // The objective is zero, unless it is there to keep the search within its domain.
      return Vectors.times(
          Double.isFinite(values[0]) ? 1 : Double.NaN, Vectors.times(violation, oracle.weights));
    }

    /** The derivative by each result of the other oracle. */
    private double[] chain(double factor) {
      double[] pull = Vectors.times(violation(), oracle.weights);
      return Vectors.of(pull.length + 1, i -> i == 0 ? 0 : factor * pull[i - 1]);
    }

    @Override
    public double[] values() {
      double[] violation = violation();
      return new double[] {Vectors.dot(violation, violation) / 2};
    }

    @Override
    public Slope slope(double[] weights) {
      return base.slope(chain(weights[0]));
    }

    @Override
    public Reading without(int group) {
      return new Squared(oracle, base.without(group), depth);
    }

    @Override
    public Optional<double[]> spread(double[] weights) {
      return base.spread(chain(weights[0]));
    }

    @Override
    public Optional<double[]> curvature(double[] weights, double[] scale) {
      return base.curvature(chain(weights[0]), scale).map(this::withNormals);
    }

    /** Adds the diagonal of JᵀW²J. */
    private double[] withNormals(double[] curvature) {
      double[] violation = violation();
      double[] sum = curvature.clone();
      for (int i = 0; i < violation.length; i++) {
        if (violation[i] != 0) {
          double[] row =
              Vectors.times(
                  oracle.weights[i],
                  base.slope(Vectors.unit(violation.length + 1, i + 1)).gradient());
          Vectors.addTo(sum, 1, Vectors.times(row, row));
        }
      }
      return sum;
    }
  }
}
