package dev.tiller.internal.paper;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.kernel.RowValues;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.random.Stream64;
import dev.tiller.internal.simulator.Request;
import dev.tiller.internal.simulator.Requests;
import dev.tiller.internal.simulator.Simulation;
import dev.tiller.internal.simulator.Simulator;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sums the estimates (4.7), each with its own Gaussian direction and the same ξ at both points. It
 * yields the samples' weight, and then the sum for each variable.
 *
 * <p>The paper has no bounds. Within four radii of one, the centre of the probes is shifted inside,
 * and a probe that still crosses is clipped.
 *
 * @param key seeds the directions
 */
record SmoothedJob(
    Source source, double[] x, double smoothing, double[] lower, double[] upper, long key)
    implements Job {
  private static final double CLEARANCE = 4;

  /** The numbers that the probes in hand may hold. */
  private static final int HELD_NUMBERS = 1 << 16;

  /** F(x, ξ): a formula of probes, or a simulator. */
  record Source(@Nullable RowValues formula, @Nullable Simulation simulation, double sign)
      implements Serializable {}

  @Override
  public int length() {
    return 1 + x.length;
  }

  @Override
  public double cost() {
    RowValues formula = source.formula();
    return 12.0 * x.length
        + 2 * (formula == null ? requireNonNull(source.simulation()).cost() : formula.cost());
  }

  @Override
  public boolean runsUserCode() {
    return source.simulation() != null;
  }

  @Override
  public Accumulator open() {
    return new Estimates();
  }

  private final class Estimates implements Accumulator {
    private final double[] radii =
        Vectors.of(x.length, j -> Math.min(smoothing, (upper[j] - lower[j]) / (2 * CLEARANCE)));
    private final double[] centre =
        Vectors.clip(
            Vectors.clip(
                x, Vectors.plus(lower, CLEARANCE, radii), Vectors.plus(upper, -CLEARANCE, radii)),
            lower,
            upper);
    private final Stream64 random = new Stream64(key);
    private final RowValues.@Nullable Evaluator formula =
        source.formula() == null ? null : source.formula().evaluator();
    private final @Nullable Simulator simulator =
        source.simulation() == null ? null : source.simulation().open();
    private final @Nullable Requests maker =
        source.simulation() == null ? null : source.simulation().requests();
    private double[] sums = new double[length()];

    @Override
    public void add(Block block, long serial) {
      int batch = Math.max(1, HELD_NUMBERS / x.length);
      for (int first = 0; first < block.rows(); first += batch) {
        double[][] probes = new double[Math.min(batch, block.rows() - first)][x.length];
        for (int r = 0; r < probes.length; r++) {
          random.seek(key, serial + first + r);
          for (int j = 0; j < x.length; j++) {
            probes[r][j] =
                Math.max(lower[j], Math.min(upper[j], centre[j] + radii[j] * random.nextNormal()));
          }
        }
        double[] rises =
            Vectors.minus(
                values(block, first, probes),
                values(block, first, Matrices.of(probes.length, r -> centre)));
        for (int r = 0; r < probes.length; r++) {
          double weight = maker == null ? 1 : maker.weight(block, first + r);
          sums[0] += weight;
          for (int j = 0; j < x.length && weight > 0; j++) {
            sums[1 + j] +=
                radii[j] == 0
                    ? 0
                    : weight * rises[r] * (probes[r][j] - centre[j]) / (radii[j] * radii[j]);
          }
        }
      }
    }

    private double[] values(Block block, int first, double[][] points) {
      if (formula != null) {
        return formula.evaluate(block, first, points);
      }
      Requests requests = requireNonNull(maker);
      List<Request> asked =
          IntStream.range(0, points.length)
              .mapToObj(r -> requests.of(points[r], block, first + r))
              .toList();
      double[][] replies = requireNonNull(simulator).answer(asked, false);
      return Vectors.of(replies.length, r -> source.sign() * replies[r][0]);
    }

    @Override
    public double[] drain() {
      double[] done = sums;
      sums = new double[done.length];
      return done;
    }

    @Override
    public void close() {
      if (simulator != null) {
        simulator.close();
      }
    }
  }
}
