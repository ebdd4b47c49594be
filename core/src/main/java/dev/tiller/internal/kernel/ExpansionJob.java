package dev.tiller.internal.kernel;

import dev.tiller.internal.engine.Job;
import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * One pass that yields a plan's sums with their first and second derivatives, and so the sums at
 * every point within a difference step. Where rows see many weights through a few projections, it
 * costs a few gradients in place of one for each point.
 *
 * @param steps for each component of each parameter, the move that its differences should take
 */
public record ExpansionJob(Plan plan, double[][] parameters, double[][] steps) implements Job {
  /** The most second derivatives that a round may return: 4 MB. */
  private static final int MOST_NUMBERS = 500_000;

  /** The pass at a point, with differences as long as the way to its furthest neighbours. */
  public static ExpansionJob around(Plan plan, double[][] parameters, List<double[][]> neighbours) {
    double[][] steps = Matrices.of(parameters.length, p -> new double[parameters[p].length]);
    for (double[][] neighbour : neighbours) {
      for (int p = 0; p < steps.length; p++) {
        for (int k = 0; k < steps[p].length; k++) {
          double step = neighbour[p][k] - parameters[p][k];
          steps[p][k] = Math.abs(step) > Math.abs(steps[p][k]) ? step : steps[p][k];
        }
      }
    }
    return new ExpansionJob(plan, parameters, steps);
  }

  /** About how many nanoseconds a row takes; infinite for a plan that cannot be expanded. */
  public static double cost(Plan plan) {
    if (plan.rows().tile() == 1 || seconds(plan) > MOST_NUMBERS) {
      return Double.POSITIVE_INFINITY;
    }
    List<Detail.Columns> fields = plan.rows().projectedFields();
    double projecting = fields.stream().mapToDouble(Projection::cost).sum();
    int direct = plan.rows().directParameters();
    double each =
        (direct + fields.size() + 1) * 2 * (plan.rows().cost(true) - projecting)
            + direct * projecting;
    for (Detail.Columns a : fields) {
      for (Detail.Columns b : fields) {
        each += Gram.cost(a, b) / 2;
      }
    }
    return plan.cost() + plan.sweeps() * each;
  }

  private static long seconds(Plan plan) {
    return plan.totals().stream()
        .mapToLong(total -> (long) total.width() * total.span() * total.span())
        .sum();
  }

  /** At how many points each row is evaluated. */
  public int calls() {
    return 1 + plan.rows().directParameters() + plan.rows().projectedFields().size();
  }

  @Override
  public double cost() {
    return cost(plan);
  }

  @Override
  public int length() {
    return PassJob.stride(plan, Depth.GRADIENTS) + (int) seconds(plan);
  }

  /** The sums at a neighbour, from the job's result. */
  public Sums at(double[][] neighbour, double[] round) {
    Sums sums = Sums.of(plan, Depth.GRADIENTS, round, 0, Sums.ALL_GROUPS);
    int at = PassJob.stride(plan, Depth.GRADIENTS);
    for (Plan.Total total : plan.totals()) {
      int span = total.span();
      double[] move = new double[span];
      for (int i = 0; i < total.parameters().length; i++) {
        int p = total.parameters()[i];
        System.arraycopy(
            Vectors.minus(neighbour[p], parameters[p]),
            0,
            move,
            total.places()[i],
            parameters[p].length);
      }
      for (int k = 0; k < total.width(); k++, at += span * span) {
        double[] change = change(round, at, move);
        int first = total.derivative() + k * span;
        for (int j = 0; j < span; j++) {
          sums.values()[total.value() + k] +=
              move[j] * (sums.derivatives()[first + j] + change[j] / 2);
          sums.derivatives()[first + j] += change[j];
        }
      }
    }
    return sums;
  }

  /** (S + Sᵀ) x move. Most moves change one parameter. */
  private static double[] change(double[] round, int at, double[] move) {
    int span = move.length;
    double[] change = new double[span];
    for (int i = 0; i < span; i++) {
      for (int j = 0; j < span && move[i] != 0; j++) {
        change[j] += move[i] * (round[at + i * span + j] + round[at + j * span + i]);
      }
    }
    return change;
  }

  @Override
  public Accumulator open() {
    return new Pass(this);
  }

  private static final class Pass extends TilePass {
    private final ExpansionJob job;
    private final SecondSums[] seconds;

    Pass(ExpansionJob job) {
      super(job, job.plan, job.parameters);
      this.job = job;
      seconds = new SecondSums[job.plan.totals().size()];
      Arrays.setAll(
          seconds, t -> new SecondSums(kernel, t, job.plan.totals().get(t).span(), job.steps));
    }

    @Override
    void addTile(double[] sums) {
      Plan plan = job.plan;
      Tape tape = kernel.tape;
      tape.run();
      kernel.addValues(sums, 0, Depth.GROUPS);
      int at = PassJob.stride(plan, Depth.GRADIENTS);
      boolean moved = false;
      for (int t = 0; t < seconds.length; t++) {
        Plan.Total total = plan.totals().get(t);
        int span = total.span();
        for (int k = 0; k < total.width() && span > 0; k++, at += span * span) {
          if (moved) {
            tape.replay();
          }
          tape.differentiate(tape.outputs[t], k);
          kernel.flush(t, sums, plan.values() * Depth.GROUPS + total.derivative() + k * span, 1);
          seconds[t].add(k, sums, at);
          moved = true;
        }
      }
    }
  }
}
