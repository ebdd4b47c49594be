package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.engine.Job;

/**
 * One pass of the block kernel over a sample, at several points. For each point it yields the
 * plan's sums by group, and then their derivatives.
 */
public final class PassJob implements Job {
  private static final long serialVersionUID = 1L;

  private final Plan plan;
  private final Depth depth;
  private final double[][][] points;

  /** Creates the pass, given the parameters at each point. */
  public PassJob(Plan plan, Depth depth, double[][][] points) {
    this.plan = plan;
    this.depth = depth;
    this.points = points;
  }

  /** How many numbers each point yields. */
  public static int stride(Plan plan, Depth depth) {
    return plan.values() * Depth.GROUPS + plan.derivatives() * depth.perDerivative();
  }

  @Override
  public int length() {
    return points.length * stride(plan, depth);
  }

  @Override
  public double cost() {
    return plan.cost(points.length * (depth == Depth.DIAGONALS ? 2 : 1), depth != Depth.VALUES);
  }

  @Override
  public Accumulator open() {
    return new Pass();
  }

  private final class Pass implements Accumulator {
    private final int rows = plan.rows().tile();
    private final RowSums kernel = new RowSums(plan, rows);
    private final Tape tape = kernel.tape;
    private final Diagonals diagonals = new Diagonals(plan, kernel);
    private final double cost = cost();
    private double[] sums = new double[0];

    @Override
    public void add(Block block, long serial) {
      if (sums.length == 0) {
        sums = new double[length()];
      }
      tape.tile.loops = LoopChoice.forWork(cost * block.rows());
      int stride = stride(plan, depth);
      int groups = depth == Depth.GROUPED_GRADIENTS ? Depth.GROUPS : 1;
      for (int first = 0; first < block.rows(); first += rows) {
        tape.supply(points[0]);
        tape.load(block, first, Math.min(rows, block.rows() - first));
        tape.tile.group = rows > 1 ? 0 : (int) ((serial + first) % Depth.GROUPS);
        for (int p = 0; p < points.length; p++) {
          tape.supply(points[p]);
          tape.run();
          kernel.addValues(sums, p * stride, Depth.GROUPS);
          int at = p * stride + plan.values() * Depth.GROUPS;
          if (depth == Depth.DIAGONALS) {
            diagonals.add(points[p], sums, at);
          } else if (depth != Depth.VALUES) {
            kernel.addDerivatives(sums, at, groups);
          }
        }
      }
    }

    @Override
    public double[] drain() {
      double[] done = sums.length == 0 ? new double[length()] : sums;
      sums = new double[0];
      return done;
    }
  }
}
