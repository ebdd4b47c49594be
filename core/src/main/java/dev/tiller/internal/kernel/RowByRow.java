package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.engine.Job;
import java.util.Arrays;

/**
 * Hands over each row's own sums, values and then derivatives, for jobs that cannot add them first.
 */
abstract class RowByRow implements Job.Accumulator {
  private final Plan plan;
  private final RowSums kernel;
  private final boolean derivatives;
  private final double[] row;
  private double[] sums;

  RowByRow(Plan plan, double[][] parameters, boolean derivatives, int length) {
    this.plan = plan;
    this.derivatives = derivatives;
    kernel = new RowSums(plan, 1);
    kernel.tape.supply(parameters);
    row = new double[plan.values() + (derivatives ? plan.derivatives() : 0)];
    sums = new double[length];
  }

  /** About how many nanoseconds a row takes, with no tile to share the overhead. */
  static double cost(Plan plan) {
    return plan.cost() + 30.0 * plan.rows().instructions().size() + plan.derivatives();
  }

  abstract void accept(double[] row, long position, double[] sums);

  boolean wants(long position) {
    return true;
  }

  @Override
  public void add(Block block, long serial) {
    for (int r = 0; r < block.rows(); r++) {
      if (wants(block.position(r))) {
        Arrays.fill(row, 0);
        kernel.tape.load(block, r, 1);
        kernel.tape.run();
        kernel.addValues(row, 0, 1);
        if (derivatives) {
          kernel.addDerivatives(row, plan.values(), 1);
        }
        accept(row, block.position(r), sums);
      }
    }
  }

  @Override
  public double[] drain() {
    double[] done = sums;
    sums = new double[done.length];
    return done;
  }
}
