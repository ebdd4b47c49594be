package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.engine.Job;

/** One thread's share of a job that works through blocks a tile at a time. */
abstract class TilePass implements Job.Accumulator {
  final RowSums kernel;
  private final double[][] parameters;
  private final int rows;
  private final int length;
  private final double cost;
  private double[] sums = new double[0];
  private final Runnable[] tileWork = {() -> addTile(sums)};

  /** Prepares the tape, which has the given parameters whenever a tile begins. */
  TilePass(Job job, Plan plan, double[][] parameters) {
    this.parameters = parameters;
    rows = plan.rows().tile();
    kernel = new RowSums(plan, rows);
    length = job.length();
    cost = job.cost();
  }

  /** Adds the tile that the tape has loaded. */
  abstract void addTile(double[] sums);

  @Override
  public final void add(Block block, long serial) {
    if (sums.length == 0) {
      sums = new double[length];
    }
    Tape tape = kernel.tape;
    LoopChoice.expect(cost * block.rows());
    for (int first = 0; first < block.rows(); first += rows) {
      tape.supply(parameters);
      tape.load(block, first, Math.min(rows, block.rows() - first));
      tape.tile.group = rows > 1 ? 0 : (int) ((serial + first) % Depth.GROUPS);
      Tape.perform(tileWork);
    }
  }

  @Override
  public final double[] drain() {
    double[] done = sums.length == 0 ? new double[length] : sums;
    sums = new double[0];
    return done;
  }
}
