package dev.tiller.internal.oracle;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.ExpansionJob;
import dev.tiller.internal.kernel.Outer;
import dev.tiller.internal.kernel.PassJob;
import dev.tiller.internal.kernel.Plan;
import dev.tiller.internal.kernel.Sums;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Expectations;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.random.Hash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Evaluates formulas with the block kernel. */
public final class FormulaOracle implements Oracle {
  /** The numbers that one round may send or return: 16 MB. */
  private static final int ROUND_NUMBERS = 2_000_000;

  /** A variance this far below its squared mean has lost digits, and is computed again. */
  private static final double CANCELLATION = 1e-4;

  /** An expansion is used where it is at least this many times cheaper than reading each point. */
  private static final double WORTH_EXPANDING = 1.5;

  private final Model model;
  private final Rounds rounds;
  private final Tuning tuning;
  private final List<Expectations.Variance> variances;
  private final int results;
  private final Plan plan;
  private final Outer outer;
  private @Nullable Pass loaded;

  /** Compiles the formulas, whose values a reading lays end to end. */
  public FormulaOracle(Model model, List<Node> formulas, Rounds rounds, Tuning tuning) {
    this.model = model;
    this.rounds = rounds;
    this.tuning = tuning;
    results = formulas.stream().mapToInt(Node::width).sum();
    variances =
        model.expectations().variances(new HashSet<>(Node.reachable(formulas, node -> false)));
    List<Node> outputs = new ArrayList<>(formulas);
    variances.forEach(variance -> outputs.addAll(List.of(variance.mean(), variance.variance())));
    plan = Plan.of(outputs);
    outer = new Outer(plan);
  }

  public Plan plan() {
    return plan;
  }

  /** The settings with which a reading of this point would compute its variances. */
  public double[] centredSettings(double[] x, Sample sample) {
    return variances.isEmpty() ? tuning.settings : ((Pass) read(x, sample, Depth.VALUES)).settings;
  }

  @Override
  public double cost() {
    return plan.sampled() ? plan.cost() : 0;
  }

  @Override
  public List<Reading> read(List<double[]> points, Sample sample, Depth depth) {
    List<Reading> readings = new ArrayList<>();
    int batch = Math.max(1, ROUND_NUMBERS / (PassJob.stride(plan, depth) + points.get(0).length));
    for (int from = 0; from < points.size(); from += batch) {
      List<double[]> part = points.subList(from, Math.min(from + batch, points.size()));
      List<Pass> passes =
          pass(part, Collections.nCopies(part.size(), tuning.settings), sample, depth);
      for (int again = 0; again < 2 && passes.stream().anyMatch(Pass::cancels); again++) {
        passes = pass(part, passes.stream().map(Pass::centred).toList(), sample, depth);
      }
      readings.addAll(passes);
    }
    return readings;
  }

  @Override
  public double gradientsNear(int points) {
    double gradients = plan.sampled() ? ExpansionJob.cost(plan) / plan.cost() : points;
    return WORTH_EXPANDING * gradients < points ? gradients : points;
  }

  @Override
  public List<Reading> readNear(double[] x, List<double[]> points, Sample sample) {
    if (gradientsNear(points.size()) == points.size()) {
      return read(points, sample, Depth.GRADIENTS);
    }
    double[] settings = centredSettings(x, sample);
    List<double[][]> neighbours =
        points.stream().map(point -> outer.parameters(point, settings)).toList();
    ExpansionJob job = ExpansionJob.around(plan, outer.parameters(x, settings), neighbours);
    loaded = null;
    double[] round = rounds.sum(job, sample, job.calls());
    if (!Vectors.finite(round)) {
      // The points themselves may stay within a domain that a projection's step has left.
      return read(points, sample, Depth.GRADIENTS);
    }
    Source source = new Source(Depth.GRADIENTS, round, 0, rounds.size(sample));
    List<Reading> readings = new ArrayList<>();
    for (int p = 0; p < points.size(); p++) {
      readings.add(new Pass(points.get(p), settings, source, job.at(neighbours.get(p), round)));
    }
    return readings;
  }

  private List<Pass> pass(
      List<double[]> points, List<double[]> settings, Sample sample, Depth depth) {
    double[] round = new double[0];
    if (plan.sampled()) {
      double[][][] parameters = new double[points.size()][][];
      Arrays.setAll(parameters, p -> outer.parameters(points.get(p), settings.get(p)));
      loaded = null;
      // The diagonals evaluate each sample at the point and at a neighbour.
      int calls = points.size() * (depth == Depth.DIAGONALS ? 2 : 1);
      round = rounds.sum(new PassJob(plan, depth, parameters), sample, calls);
    }
    List<Pass> passes = new ArrayList<>();
    for (int p = 0; p < points.size(); p++) {
      Source source = new Source(depth, round, p, rounds.size(sample));
      passes.add(
          new Pass(
              points.get(p),
              settings.get(p),
              source,
              Sums.of(plan, depth, round, p, Sums.ALL_GROUPS)));
    }
    return passes;
  }

  /** Where a point's sums stand in the result of a round. */
  private record Source(Depth depth, double[] round, int point, long samples) {}

  private final class Pass implements Reading {
    private final double[] x;
    private final double[] settings;
    private final Source source;
    private final Sums sums;
    private final double[] outputs;

    Pass(double[] x, double[] settings, Source source, Sums sums) {
      this.x = x;
      this.settings = settings;
      this.source = source;
      this.sums = sums;
      outputs = outer.evaluate(x, settings, sums);
      loaded = this;
    }

    private void load() {
      if (!equals(loaded)) {
        outer.evaluate(x, settings, sums);
        loaded = this;
      }
    }

    boolean cancels() {
      return !variances.isEmpty() && !Arrays.equals(centred(), settings);
    }

    /** The settings, with the shift of each variance that cancels moved to its mean. */
    double[] centred() {
      double[] moved = settings.clone();
      int at = results;
      for (Expectations.Variance variance : variances) {
        int width = variance.shift().width();
        for (int k = 0; k < width; k++) {
          double mean = outputs[at + k];
          if (outputs[at + width + k] < CANCELLATION * mean * mean) {
            moved[((Detail.Offset) variance.shift().detail()).value() + k] += mean;
          }
        }
        at += 2 * width;
      }
      return moved;
    }

    @Override
    public double[] values() {
      return Arrays.copyOf(outputs, results);
    }

    @Override
    public Slope slope(double[] weights) {
      load();
      return new Slope(outer.gradient(weights), outer.largestTerm(), outer.roundingError());
    }

    @Override
    public Reading without(int group) {
      return plan.sampled()
          ? new Pass(
              x,
              settings,
              source,
              Sums.of(plan, source.depth(), source.round(), source.point(), group))
          : this;
    }

    @Override
    public Optional<double[]> spread(double[] weights) {
      if (source.depth() != Depth.DIAGONALS) {
        return Optional.empty();
      }
      load();
      double[] squares = outer.diagonal(weights, source.round(), true);
      return Optional.of(Vectors.of(x.length, j -> Math.sqrt(source.samples() * squares[j])));
    }

    @Override
    public Optional<double[]> curvature(double[] weights, double[] scale) {
      if (source.depth() != Depth.DIAGONALS) {
        return Optional.empty();
      }
      double[] curvature = outerCurvature(weights, scale);
      load();
      Vectors.addTo(curvature, 1, outer.diagonal(weights, source.round(), false));
      return Optional.of(curvature);
    }

    /**
     * The curvature outside the sums, from a few differences along random signs; it reads no
     * sample.
     */
    private double[] outerCurvature(double[] weights, double[] scale) {
      int probes = 3;
      double[] gradient = slope(weights).gradient();
      double[] least = Vectors.filled(x.length, Double.POSITIVE_INFINITY);
      for (int probe = 0; probe < probes; probe++) {
        double[] moved = neighbour(scale, probe);
        double[] there = new Pass(moved, settings, source, sums).slope(weights).gradient();
        for (int j = 0; j < x.length; j++) {
          double slope = Math.abs((there[j] - gradient[j]) / (moved[j] - x[j]));
          least[j] = slope < least[j] ? slope : least[j];
        }
      }
      return Vectors.of(x.length, j -> Double.isFinite(least[j]) ? least[j] : 0);
    }

    private double[] neighbour(double[] scale, int probe) {
      double share = Math.min(1e-6, 1e-3 * tuning.fineness);
      double[] lower = model.lower();
      double[] upper = model.upper();
      double[] moved = new double[x.length];
      for (int j = 0; j < x.length; j++) {
        double step = Math.copySign(share * scale[j], (double) Hash.of(probe, j));
        boolean fits = x[j] + step >= lower[j] && x[j] + step <= upper[j];
        moved[j] = fits ? x[j] + step : Math.max(lower[j], Math.min(upper[j], x[j] - step));
      }
      return moved;
    }
  }
}
