package dev.tiller.internal.simulator;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.kernel.Depth;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Calls a simulator for every sample at several points. For each point it yields, by group, the
 * weight of the samples, the sum of their values, and the sums of their gradients if wanted.
 *
 * @param entries two, or two more than the number of variables
 */
public record SimulationJob(Simulation simulation, double[][] points, int entries) implements Job {
  /** Requests in flight at once: enough to keep a pipe full, and few enough to hold in memory. */
  private static final int PIPELINE = 4096;

  @Override
  public int length() {
    return points.length * entries * Depth.GROUPS;
  }

  @Override
  public double cost() {
    return points.length * simulation.cost();
  }

  @Override
  public boolean runsUserCode() {
    return true;
  }

  @Override
  public Accumulator open() {
    return new Calls();
  }

  private final class Calls implements Accumulator {
    private final Simulator simulator = simulation.open();
    private final Requests maker = simulation.requests();
    private double[] sums = new double[length()];

    @Override
    public void add(Block block, long serial) {
      int[] rows =
          IntStream.range(0, block.rows()).filter(row -> maker.weight(block, row) > 0).toArray();
      int batch = Math.max(1, PIPELINE / points.length);
      for (int from = 0; from < rows.length; from += batch) {
        List<Request> requests = new ArrayList<>();
        for (int i = from; i < Math.min(from + batch, rows.length); i++) {
          Request first = maker.of(points[0], block, rows[i]);
          for (double[] point : points) {
            requests.add(new Request(point, first.sample(), first.seed()));
          }
        }
        double[][] replies = simulator.answer(requests, entries > 2);
        for (int i = 0; i < replies.length; i++) {
          int row = rows[from + i / points.length];
          double weight = maker.weight(block, row);
          int at =
              (i % points.length) * entries * Depth.GROUPS
                  + Math.floorMod(serial + row, Depth.GROUPS);
          sums[at] += weight;
          for (int k = 1; k < entries; k++) {
            sums[at + k * Depth.GROUPS] += weight * replies[i][k - 1];
          }
        }
      }
    }

    @Override
    public double[] drain() {
      double[] done = sums;
      sums = new double[done.length];
      return done;
    }

    @Override
    public void close() {
      simulator.close();
    }
  }
}
