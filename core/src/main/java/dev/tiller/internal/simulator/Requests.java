package dev.tiller.internal.simulator;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.random.Drawer;
import dev.tiller.internal.random.Hash;
import java.util.HashMap;
import java.util.Map;

/** Turns a block's rows into what a simulator is told about them, for one thread. */
public final class Requests {
  /** Keeps the simulators' seeds apart from the keys of the draws. */
  private static final long SEED_KEY = -1;

  private final Simulation.Inputs inputs;
  private final Map<String, Drawer> drawers = new HashMap<>();
  private final int length;

  Requests(Simulation.Inputs inputs) {
    this.inputs = inputs;
    inputs.draws().forEach((name, draw) -> drawers.put(name, new Drawer(draw)));
    length = inputs.sample().stream().mapToInt(Shape::size).sum();
  }

  /** The request for one row at one point. */
  public Request of(double[] x, Block block, int row) {
    double[] sample = new double[length];
    for (Shape shape : inputs.sample()) {
      Drawer drawer = drawers.get(shape.name());
      if (drawer == null) {
        copy(
            requireNonNull(inputs.layout().fields().get(shape.name())),
            block,
            row,
            sample,
            shape.offset());
      } else {
        drawer.fill(block.position(row), sample, shape.offset(), 1);
      }
    }
    return new Request(
        x, sample, (int) (Hash.of(Hash.of(inputs.seed(), SEED_KEY), block.position(row)) >>> 33));
  }

  /** The weight of a row. */
  public double weight(Block block, int row) {
    Integer column = inputs.layout().weight();
    return column == null ? 1 : block.dense()[column * block.rows() + row];
  }

  private static void copy(Layout.Field field, Block block, int row, double[] out, int start) {
    int at = start;
    for (Layout.Part part : field.parts()) {
      if (part instanceof Layout.Dense dense) {
        for (int k = 0; k < dense.width(); k++) {
          out[at + k] = block.dense()[dense.columns().get(k) * block.rows() + row];
        }
      } else {
        SparseRows sparse = block.sparse(((Layout.Sparse) part).index());
        double[] cells = sparse.values();
        for (int e = sparse.starts()[row]; e < sparse.starts()[row + 1]; e++) {
          out[at + sparse.indices()[e]] = cells == null ? 1 : cells[e];
        }
      }
      at += part.width();
    }
  }
}
