package dev.tiller.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Block;

/**
 * Adds the second derivatives of one of a plan's sums by its parameters, as a matrix S whose sum
 * with its transpose is the Hessian. A row depends on a long weight vector only through its
 * projection z, so one difference in z gives the second derivatives by all the weights.
 */
final class SecondSums {
  private final Tape tape;
  private final RowSums.End[] ends;
  private final Slot output;
  private final int span;
  private final double[][] steps;
  private final Gram gram;

  /** The adjoints at the point itself. */
  private final double[][] before;

  private final double[] saved = new double[Block.CAPACITY];

  /** Prepares one total, given a step for each component of each parameter. */
  SecondSums(RowSums kernel, int total, int span, double[][] steps) {
    this.span = span;
    this.steps = steps;
    tape = kernel.tape;
    ends = kernel.ends(total);
    output = tape.outputs[total];
    gram = new Gram(tape.tile, span);
    before = new double[ends.length][0];
  }

  /** Adds one component, which the tape has just differentiated. It leaves the values moved. */
  void add(int component, double[] sums, int at) {
    for (int e = 0; e < ends.length; e++) {
      Slot slot = ends[e].slot();
      int size = slot.touched() ? slot.adjointSize() : 0;
      before[e] = before[e].length == size ? before[e] : new double[size];
      System.arraycopy(slot.adjoint, 0, before[e], 0, size);
    }
    for (int e = 0; e < ends.length; e++) {
      Slot slot = ends[e].slot();
      if (before[e].length > 0 && slot.projection != null) {
        moveProjection(e, component, sums, at);
      } else if (before[e].length > 0) {
        for (int k = 0; k < slot.width; k++) {
          moveParameter(slot, k, component, sums, at + (ends[e].place() + k) * span);
        }
      }
    }
  }

  private void moveParameter(Slot parameter, int k, int component, double[] sums, int row) {
    double[] shared = parameter.value;
    double[] moved = shared.clone();
    moved[k] += steps[parameter.instruction.offset()][k];
    double step = moved[k] - shared[k];
    if (step == 0) {
      return;
    }
    parameter.value = moved;
    tape.replay();
    tape.differentiate(output, component);
    parameter.value = shared;
    for (int e = 0; e < ends.length; e++) {
      Slot slot = ends[e].slot();
      if (before[e].length > 0 && slot.projection != null) {
        slot.projection.addTransposed(tape.tile, slopes(e, step), sums, row + ends[e].place(), 1);
      } else if (before[e].length > 0) {
        double[] slopes = slopes(e, step);
        for (int j = 0; j < slot.width; j++) {
          sums[row + ends[e].place() + j] += Elements.sum(slopes, j * Loops.LANES, Loops.LANES) / 2;
        }
      }
    }
  }

  private void moveProjection(int moved, int component, double[] sums, int at) {
    Slot slot = ends[moved].slot();
    Projection projection = requireNonNull(slot.projection);
    int rows = tape.tile.rows;
    double step = projection.reach(tape.tile, steps[slot.arguments[0].instruction.offset()]);
    if (step == 0) {
      return;
    }
    System.arraycopy(slot.value, 0, saved, 0, rows);
    Elementwise.SHIFT.apply(saved, step, slot.value, rows);
    tape.replay();
    tape.differentiate(output, component);
    System.arraycopy(saved, 0, slot.value, 0, rows);
    for (int e = 0; e <= moved; e++) {
      Projection other = ends[e].slot().projection;
      if (other != null && before[e].length > 0) {
        gram.add(
            projection,
            other,
            slopes(e, step),
            sums,
            at + ends[moved].place() * span + ends[e].place());
      }
    }
  }

  /** Turns an end's adjoint into its difference quotient. */
  private double[] slopes(int end, double step) {
    double[] adjoint = ends[end].slot().touch();
    Elementwise.SUBTRACT.apply(adjoint, before[end], adjoint, before[end].length);
    Elementwise.SCALE.apply(adjoint, 1 / step, adjoint, before[end].length);
    return adjoint;
  }
}
