package dev.tiller.internal.kernel;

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

  private final class Pass extends TilePass {
    private final Diagonals diagonals = new Diagonals(plan, kernel);

    Pass() {
      super(PassJob.this, plan, points[0]);
    }

    @Override
    void addTile(double[] sums) {
      int stride = stride(plan, depth);
      for (int p = 0; p < points.length; p++) {
        kernel.tape.supply(points[p]);
        kernel.tape.run();
        kernel.addValues(sums, p * stride, Depth.GROUPS);
        int at = p * stride + plan.values() * Depth.GROUPS;
        if (depth == Depth.DIAGONALS) {
          diagonals.add(points[p], sums, at);
        } else if (depth != Depth.VALUES) {
          kernel.addDerivatives(sums, at, depth == Depth.GROUPED_GRADIENTS ? Depth.GROUPS : 1);
        }
      }
    }
  }
}
