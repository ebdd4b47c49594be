package dev.tiller.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.random.Hash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Adds, after the derivatives, their squares and then their slopes: the diagonals that scale a wide
 * model. A row depends on a long weight vector only through its projection z, so one difference in
 * z gives the slope for every weight, however rare its feature.
 */
final class Diagonals {
  /** The relative step of the differences. */
  private static final double STEP = 1e-6;

  private final Plan plan;
  private final RowSums kernel;
  private final Tape tape;
  private final double[] saved = new double[Block.CAPACITY];
  private final double[] factors = new double[Block.CAPACITY];

  Diagonals(Plan plan, RowSums kernel) {
    this.plan = plan;
    this.kernel = kernel;
    this.tape = kernel.tape;
  }

  void add(double[][] parameters, double[] sums, int at) {
    for (int t = 0; t < plan.totals().size(); t++) {
      Plan.Total total = plan.totals().get(t);
      for (int k = 0; k < total.width() && total.span() > 0; k++) {
        int base = at + total.derivative() + k * total.span();
        tape.differentiate(tape.outputs[t], k);
        kernel.flush(t, sums, base, 1);
        addSquares(t, sums, base + plan.derivatives());
        addSlopes(t, k, parameters, sums, base + 2 * plan.derivatives());
      }
    }
  }

  private void addSquares(int total, double[] sums, int at) {
    for (RowSums.End end : kernel.ends(total)) {
      Slot slot = end.slot();
      if (slot.touched() && slot.projection != null) {
        Elementwise.MULTIPLY.apply(slot.adjoint, slot.adjoint, factors, tape.tile.rows);
        slot.projection.addSquares(tape.tile, factors, sums, at + end.place());
      } else if (slot.touched()) {
        int lanes = slot.adjointSize() / slot.width;
        for (int k = 0; k < slot.width; k++) {
          sums[at + end.place() + k] += squaresOfRows(slot.adjoint, k * lanes, lanes);
        }
      }
    }
  }

  /**
   * Estimates the sum of the rows' squares from lanes that each hold a sum of rows. The lanes'
   * spread is that of the rows, but their own squares would count the mean many times over.
   */
  private double squaresOfRows(double[] adjoint, int from, int lanes) {
    int rows = tape.tile.rows;
    int used = Math.min(lanes, rows);
    double sum = Elements.sum(adjoint, from, lanes);
    double squares = sum * sum / rows;
    for (int i = 0; i < used; i++) {
      double deviation = adjoint[from + i] - sum / used;
      squares += deviation * deviation;
    }
    return squares;
  }

  private void addSlopes(int total, int component, double[][] parameters, double[] sums, int at) {
    List<RowSums.End> direct = new ArrayList<>();
    List<RowSums.End> projected = new ArrayList<>();
    for (RowSums.End end : kernel.ends(total)) {
      if (end.slot().touched()) {
        (end.slot().projection == null ? direct : projected).add(end);
      }
    }
    Runnable again =
        () -> {
          tape.replay();
          tape.differentiate(tape.outputs[total], component);
        };
    if (!direct.isEmpty()) {
      addDifferences(direct, parameters, -1, sums, at);
      for (RowSums.End end : direct) {
        double[] moved = end.slot().value.clone();
        Arrays.setAll(moved, k -> moved[k] + step(end, k, moved[k]));
        end.slot().value = moved;
      }
      again.run();
      addDifferences(direct, parameters, 1, sums, at);
      tape.supply(parameters);
      again.run();
    }
    for (RowSums.End end : projected) {
      addProjected(end.slot(), again, sums, at + end.place());
    }
  }

  /**
   * All other parameters move at once, with signs that differ by tile so that cross terms cancel.
   */
  private double step(RowSums.End end, int component, double value) {
    long bits = Hash.of(tape.tile.block.position(tape.tile.first), (long) end.place() + component);
    return (bits < 0 ? -STEP : STEP) * (value == 0 ? 1 : Math.abs(value));
  }

  private void addDifferences(
      List<RowSums.End> direct, double[][] parameters, int sign, double[] sums, int at) {
    for (RowSums.End end : direct) {
      double[] values = parameters[end.slot().instruction.offset()];
      for (int k = 0; k < values.length; k++) {
        sums[at + end.place() + k] +=
            sign * kernel.derivative(end.slot(), k) / step(end, k, values[k]);
      }
    }
  }

  private void addProjected(Slot slot, Runnable again, double[] sums, int at) {
    int rows = tape.tile.rows;
    double size = 0;
    for (int r = 0; r < rows; r++) {
      size += Math.abs(slot.value[r]) / rows;
    }
    double step = STEP * (size > 0 ? size : 1);
    System.arraycopy(slot.value, 0, saved, 0, rows);
    System.arraycopy(slot.touch(), 0, factors, 0, rows);
    Elementwise.SHIFT.apply(saved, step, slot.value, rows);
    again.run();
    Elementwise.SUBTRACT.apply(slot.touch(), factors, factors, rows);
    Elementwise.SCALE.apply(factors, 1 / step, factors, rows);
    requireNonNull(slot.projection).addSquares(tape.tile, factors, sums, at);
    System.arraycopy(saved, 0, slot.value, 0, rows);
    again.run();
  }
}
