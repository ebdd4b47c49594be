package dev.tiller.internal.paper;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.prox.DiagonalMetric;
import dev.tiller.internal.prox.Metric;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One run of Algorithm 2.1 or 4.1, which can be saved between any two iterations. */
final class InnerRun {
  /** A step onto a point with no finite value is halved at most this often. */
  private static final int MOST_HALVINGS = 40;

  /** An iterate with its minibatch gradient and the multipliers of Lemma 3.1. */
  record Iterate(double[] x, double[] gradient, double[] multipliers) {
    Iterate archive(String name, Archive archive) {
      return new Iterate(
          archive.array(name + ".x", x),
          archive.array(name + ".gradient", gradient),
          archive.array(name + ".multipliers", multipliers));
    }
  }

  /** The iterates have left the function's domain, and shorter steps do not help. */
  static final class Undefined extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Composite problem;
  private final Penalty penalty;
  private final Schedule schedule;
  private final @Nullable UnaryOperator<double[]> exactGradient;
  private long last;
  private long iteration = 1;
  private double[] x;
  private double[] previous;
  private Iterate output;
  private double leastMeasure = Double.POSITIVE_INFINITY;

  /**
   * Starts a run.
   *
   * @param last R; or N_in, where the output is chosen as in Remark 2.2
   * @param exactGradient null, or ∇f for that choice
   */
  InnerRun(
      Composite problem,
      Penalty penalty,
      Schedule schedule,
      double[] start,
      long last,
      @Nullable UnaryOperator<double[]> exactGradient) {
    this.problem = problem;
    this.penalty = penalty;
    this.schedule = schedule;
    this.last = last;
    this.exactGradient = exactGradient;
    x = start;
    previous = start;
    output = new Iterate(start, new double[0], new double[0]);
  }

  /**
   * Runs one iteration, and returns whether more follow. The last only draws the G that step (a)
   * needs.
   */
  boolean advance() {
    Subproblem linearised = draw();
    Metric metric = DiagonalMetric.ofStepSize(schedule.stepSize(iteration), x.length);
    // (2.3)
    Step step = metric.prox(linearised, penalty);
    double measure =
        exactGradient == null
            ? 0
            : Vectors.norm(
                    metric.prox(linearised.withGradient(exactGradient.apply(x)), penalty).move())
                / schedule.stepSize(iteration);
    if (measure <= leastMeasure || iteration == 1) {
      leastMeasure = measure;
      output = new Iterate(x, linearised.gradient(), step.multipliers());
    }
    previous = x;
    x = problem.moved(x, step.move());
    return iteration++ < last;
  }

  private Subproblem draw() {
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      double[] gradient =
          problem.minibatch(x, (long) schedule.batch(iteration), schedule.smoothing());
      Subproblem linearised = problem.linearise(x, gradient);
      if (Vectors.finite(gradient)
          && Vectors.finite(linearised.values())
          && Arrays.stream(linearised.jacobian()).allMatch(Vectors::finite)) {
        return linearised;
      }
      x = problem.moved(previous, Vectors.times(0.5, Vectors.minus(x, previous)));
    }
    throw new Undefined();
  }

  /** x_R once the run has ended, and before that the iterate that would be returned so far. */
  Iterate output() {
    return output;
  }

  void archive(Archive archive) {
    last = archive.total("inner.last", last);
    iteration = archive.total("inner.iteration", iteration);
    x = archive.array("inner.x", x);
    previous = archive.array("inner.previous", previous);
    output = output.archive("inner.output", archive);
    leastMeasure = archive.number("inner.least_measure", leastMeasure);
  }
}
