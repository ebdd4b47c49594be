package dev.tiller.internal.oracle;

import dev.tiller.api.ConstraintFunction;
import dev.tiller.api.Values;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.Sums;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.model.Result;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.simulator.Named;
import dev.tiller.internal.simulator.Simulation;
import dev.tiller.internal.simulator.SimulationJob;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds to the formulas what the user's own code gives: a simulated objective, and constraints. */
final class CodeOracle implements Oracle {
  private final Model model;
  private final Oracle formulas;
  private final @Nullable Simulation simulation;
  private final Rounds rounds;
  private final Map<Integer, ConstraintFunction> constraints = new LinkedHashMap<>();

  CodeOracle(Model model, Oracle formulas, @Nullable Simulation simulation, Rounds rounds) {
    this.model = model;
    this.formulas = formulas;
    this.simulation = simulation;
    this.rounds = rounds;
    for (Result result : model.constraints()) {
      if (model.spec().constraints().get(result.shape().name())
          instanceof ProblemSpec.CodeConstraint code) {
        constraints.put(1 + result.shape().offset(), code.function());
      }
    }
  }

  @Override
  public double cost() {
    return formulas.cost() + (simulation == null ? 0 : simulation.cost());
  }

  @Override
  public List<Reading> read(List<double[]> points, Sample sample, Depth depth) {
    List<Reading> base =
        formulas.read(points, sample, depth == Depth.DIAGONALS ? Depth.GROUPED_GRADIENTS : depth);
    int entries =
        2
            + (simulation != null && simulation.gradients() && depth != Depth.VALUES
                ? points.get(0).length
                : 0);
    double[] round = new double[0];
    if (simulation != null) {
      round =
          rounds.sum(
              new SimulationJob(simulation, points.toArray(double[][]::new), entries),
              sample,
              points.size());
    }
    List<Reading> readings = new ArrayList<>();
    for (int p = 0; p < points.size(); p++) {
      int stride = round.length / points.size();
      double[] grouped = Arrays.copyOfRange(round, p * stride, (p + 1) * stride);
      readings.add(
          new Combined(base.get(p), coded(points.get(p), depth), grouped, Sums.ALL_GROUPS));
    }
    return readings;
  }

  private record Coded(int result, double value, double[] gradient) {}

  private List<Coded> coded(double[] x, Depth depth) {
    List<Coded> all = new ArrayList<>();
    constraints.forEach(
        (result, function) -> {
          String title = model.resultAt(result).title();
          Values point = Named.values(model.variables(), x);
          double value = Named.call(title, () -> function.value(point));
          double[] gradient =
              depth == Depth.VALUES
                  ? new double[x.length]
                  : Named.call(
                      title, () -> Named.flat(model.variables(), function.gradient(point)));
          all.add(new Coded(result, value, gradient));
        });
    return all;
  }

  private final class Combined implements Reading {
    private final Reading base;
    private final List<Coded> coded;
    private final double[] grouped;

    /** The weight of the samples, and the sums of their values and gradients. */
    private final double[] sums;

    Combined(Reading base, List<Coded> coded, double[] grouped, int omitted) {
      this.base = base;
      this.coded = coded;
      this.grouped = grouped;
      sums = Sums.collapse(grouped, 0, grouped.length / Depth.GROUPS, omitted);
    }

    @Override
    public double[] values() {
      double[] values = base.values();
      if (sums.length > 0) {
        values[0] = model.sign() * sums[1] / sums[0];
      }
      coded.forEach(constraint -> values[constraint.result()] = constraint.value());
      return values;
    }

    @Override
    public Slope slope(double[] weights) {
      Slope slope = base.slope(weights);
      double[] gradient = slope.gradient();
      for (int j = 2; j < sums.length && weights[0] != 0; j++) {
        gradient[j - 2] += weights[0] * model.sign() * sums[j] / sums[0];
      }
      coded.forEach(
          constraint ->
              Vectors.addTo(gradient, weights[constraint.result()], constraint.gradient()));
      return slope;
    }

    @Override
    public Reading without(int group) {
      return new Combined(base.without(group), coded, grouped, group);
    }
  }
}
