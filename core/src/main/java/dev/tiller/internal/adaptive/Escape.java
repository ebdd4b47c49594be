package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Cholesky;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Jackknife;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.random.Stream64;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Tests a stationary point that may be a saddle, a maximum or a plateau. It follows the Lagrangian
 * along every direction whose curvature is in doubt, for as long as it does not clearly rise.
 */
final class Escape {
  /** Lengths of the probes, in scales. A simulator is spared the longer ones. */
  private static final double[] LENGTHS = {1e-7, 1e-5, 1e-3, 0.03, 0.3, 0.9, 3, 100};

  private static final int MOST_DIRECTIONS = 6;
  private static final int MIXTURES = 3;

  /** Probes that take longer than this, in milliseconds, are made on a part of the sample. */
  private static final double AFFORDABLE = 200;

  private final Task task;
  private final Estimate at;
  private final double[] scale;

  Escape(Task task, Estimate at, double[] scale) {
    this.task = task;
    this.at = at;
    this.scale = scale;
  }

  /** A point whose Lagrangian is lower by more than the threshold, if a probe finds one. */
  Optional<double[]> search(
      List<double[]> doubtful, double[] start, Sample sample, State state, double threshold) {
    if (doubtful.isEmpty()) {
      return Optional.empty();
    }
    List<List<double[]>> rays = new ArrayList<>();
    for (double[] direction : directions(doubtful)) {
      double size = Vectors.largestRatio(direction, scale);
      if (size > 0) {
        rays.addAll(List.of(ray(direction, 1 / size), ray(direction, -1 / size)));
      }
    }
    rays.addAll(offPlateau(doubtful, start));
    List<double[]> points = new ArrayList<>(List.of(at.x()));
    rays.forEach(points::addAll);
    double cost = task.milliseconds(sample, points.size());
    Sample part =
        cost > AFFORDABLE
            ? task.rounds().atLeast(sample, Math.max(256, at.samples() * AFFORDABLE / cost / 2))
            : sample;
    List<Reading> readings = task.read(points, part, Depth.VALUES);
    boolean noisy =
        task.rules().endless() || task.tuning().rough || task.samples(part) < at.samples();
    TreeMap<Double, double[]> lower = new TreeMap<>();
    int next = 1;
    for (List<double[]> ray : rays) {
      double lowest = 0;
      for (int k = 0; k < ray.size(); k++) {
        double fall = clearFall(readings.get(0), readings.get(next + k), state, noisy);
        if (!(Double.isFinite(fall) && fall >= lowest - threshold)) {
          break;
        }
        lowest = Math.max(lowest, fall);
        if (fall > threshold) {
          lower.putIfAbsent(-fall, ray.get(k));
        }
      }
      next += ray.size();
    }
    // A point on the edge of a domain may have a value and no derivative.
    return lower.values().stream()
        .filter(x -> task.estimate(x, part, Depth.GRADIENTS).finite())
        .findFirst();
  }

  private List<double[]> ray(double[] direction, double unit) {
    return Arrays.stream(LENGTHS)
        .filter(
            length ->
                (length < 1 || !task.simulated())
                    && (length > 0.01 || !(task.wide() || task.rules().endless())))
        .mapToObj(length -> task.rules().moved(at.x(), length * unit, direction))
        .toList();
  }

  /** The fall in the score, less whatever of it sampling noise could explain. */
  private double clearFall(Reading here, Reading there, State state, boolean noisy) {
    double fall = score(here, state) - score(there, state);
    if (!noisy) {
      return fall;
    }
    double[][] deviations =
        Jackknife.deviations(
            g -> new double[] {score(here.without(g), state) - score(there.without(g), state)},
            new double[] {fall});
    return Math.copySign(
        Math.max(0, Math.abs(fall) - 2 * Jackknife.T_99 * Jackknife.errors(deviations)[0]), fall);
  }

  /**
   * The Lagrangian, with a price on breaking an inequality that has no multiplier, and on straying
   * far.
   */
  private double score(Reading reading, State state) {
    double[] values = reading.values();
    double score = Vectors.dot(Estimate.lagrangian(state.multipliers), values);
    double price = Math.max(state.penalty, at.terms(0));
    for (int i = 0; i < state.multipliers.length; i++) {
      double value = state.weights[i] * values[i + 1];
      boolean binding = task.rules().equalities()[i] || state.multipliers[i] > 0;
      score += price * (binding ? value * value : Math.max(value, 0));
    }
    return score;
  }

  /** The most doubtful directions, and mixtures of all, one of which leans away from the bounds. */
  private List<double[]> directions(List<double[]> doubtful) {
    List<double[]> directions =
        new ArrayList<>(doubtful.subList(0, Math.min(doubtful.size(), MOST_DIRECTIONS)));
    double[][] rows =
        doubtful.stream()
            .map(row -> Vectors.times(1 / Vectors.largestRatio(row, scale), row))
            .toArray(double[][]::new);
    Stream64 random = new Stream64(rows.length);
    for (int k = 0; k < MIXTURES && rows.length > 1; k++) {
      directions.add(
          Vectors.combine(
              new double[scale.length], Vectors.of(rows.length, i -> random.nextNormal()), rows));
    }
    if (rows.length > 1) {
      directions.add(
          inSpan(
              doubtful,
              Vectors.of(
                  scale.length, j -> at.x()[j] < task.rules().upper()[j] ? scale[j] : -scale[j])));
    }
    return directions;
  }

  /**
   * A variable on a plateau has usually overshot: look back towards its start, and towards zero.
   */
  private List<List<double[]>> offPlateau(List<double[]> doubtful, double[] start) {
    List<List<double[]>> rays = new ArrayList<>();
    for (double[] target : List.of(start, new double[start.length])) {
      double[] back = inSpan(doubtful, Vectors.minus(target, at.x()));
      List<double[]> points =
          new ArrayList<>(
              List.of(
                  task.rules().moved(at.x(), 0.01, back), task.rules().moved(at.x(), 0.1, back)));
      for (double left = 0.5; left > 1e-7; left /= 4) {
        points.add(task.rules().moved(at.x(), 1 - left, back));
      }
      if (!task.wide() && !task.simulated() && Vectors.largest(back) > 0) {
        rays.add(points);
      }
    }
    return rays;
  }

  /** The part of a move that lies in the span of some directions, measured in scales. */
  private double[] inSpan(List<double[]> directions, double[] move) {
    double[] inverse = Vectors.of(scale.length, j -> 1 / scale[j]);
    double[][] rows =
        directions.stream().map(row -> Vectors.times(row, inverse)).toArray(double[][]::new);
    double[] shares =
        new Cholesky(Matrices.dots(rows, rows), i -> true)
            .solve(Vectors.times(rows, Vectors.times(move, inverse)));
    double[] part = Vectors.times(Vectors.combine(new double[scale.length], shares, rows), scale);
    return Vectors.finite(part) ? part : new double[scale.length];
  }
}
