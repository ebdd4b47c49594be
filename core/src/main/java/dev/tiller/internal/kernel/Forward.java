package dev.tiller.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.random.Drawer;

/** Computes the value of one instruction from those of its arguments. */
final class Forward {
  private final Tile tile;
  private final Scratch scratch;

  Forward(Tile tile, Scratch scratch) {
    this.tile = tile;
    this.scratch = scratch;
  }

  /**
   * The action that computes a slot. An action for each kind of instruction keeps the JIT compiler
   * from copying the whole kernel into every caller.
   */
  Runnable action(Slot slot) {
    Slot[] in = slot.arguments;
    double[] out = slot.value;
    return switch (slot.op) {
      case FIELD -> () -> requireNonNull(slot.projection).copy(tile, out, slot.width);
      case PROJECT -> () -> requireNonNull(slot.projection).multiply(tile, in[0].value, out);
      case DRAW -> () -> draw(requireNonNull(slot.drawer), out);
      case IF -> () -> choose(slot);
      case SUM -> () -> addComponents(in[0].value, in[0].width, out);
      case DOT -> () -> dot(in[0], in[1], out);
      case LOGSUMEXP -> () -> logSumExp(in[0], out);
      case MATRIX ->
          () -> matrix(((Detail.Numbers) slot.instruction.detail()).rows(), in[0].value, out);
      case SLICE ->
          () ->
              System.arraycopy(
                  in[0].value, slot.instruction.offset() * tile.rows, out, 0, slot.size());
      case JOIN -> () -> join(in, out);
      default -> in.length == 1 ? () -> Unary.values(slot) : () -> binary(slot, in[0], in[1]);
    };
  }

  private void draw(Drawer drawer, double[] out) {
    for (int r = 0; r < tile.rows; r++) {
      drawer.fill(tile.block.position(tile.first + r), out, r, tile.rows);
    }
  }

  private void binary(Slot slot, Slot a, Slot b) {
    Op op = slot.op;
    int count = slot.size();
    if ((op == Op.ADD || op == Op.MULTIPLY) && (a.single() || b.single())) {
      double[] many = (a.single() ? b : a).value;
      double one = (a.single() ? a : b).value[0];
      if (op == Op.ADD) {
        Elementwise.SHIFT.apply(many, one, slot.value, count);
      } else {
        Elementwise.SCALE.apply(many, one, slot.value, count);
      }
    } else {
      double[] left = a.spread(slot.width, scratch.first);
      double[] right = b.spread(slot.width, scratch.second);
      Binary.values(op, left, right, slot.value, count);
    }
  }

  private void choose(Slot slot) {
    Slot[] in = slot.arguments;
    int count = slot.size();
    if (in[0].single()) {
      double[] taken = in[in[0].value[0] != 0 ? 1 : 2].spread(slot.width, scratch.first);
      System.arraycopy(taken, 0, slot.value, 0, count);
      return;
    }
    double[] test = in[0].spread(slot.width, scratch.first);
    double[] yes = in[1].spread(slot.width, scratch.second);
    double[] no = in[2].spread(slot.width, scratch.third);
    double[] out = slot.value;
    for (int i = 0; i < count; i++) {
      out[i] = test[i] != 0 ? yes[i] : no[i];
    }
  }

  private void addComponents(double[] in, int width, double[] out) {
    if (!tile.laned) {
      out[0] = scratch.sum(in, width);
      return;
    }
    System.arraycopy(in, 0, out, 0, tile.rows);
    for (int k = 1; k < width; k++) {
      System.arraycopy(in, k * tile.rows, scratch.second, 0, tile.rows);
      Elementwise.ADD.apply(out, scratch.second, out, tile.rows);
    }
  }

  private void dot(Slot a, Slot b, double[] out) {
    double[] left = a.spread(a.width, scratch.first);
    double[] right = b.spread(a.width, scratch.second);
    Elementwise.MULTIPLY.apply(left, right, scratch.first, a.width * tile.rows);
    addComponents(scratch.first, a.width, out);
  }

  private void logSumExp(Slot vector, double[] out) {
    int rows = tile.rows;
    double[] in = vector.value;
    double[] largest = scratch.third;
    for (int r = 0; r < rows; r++) {
      double most = in[r];
      for (int k = 1; k < vector.width; k++) {
        most = Math.max(most, in[k * rows + r]);
      }
      largest[r] = Double.isFinite(most) ? most : 0;
    }
    scratch.expLess(tile, vector, largest, scratch.first);
    addComponents(scratch.first, vector.width, out);
    Loop.log(out, out, rows);
    Elementwise.ADD.apply(out, largest, out, rows);
  }

  private void matrix(double[][] matrix, double[] in, double[] out) {
    int rows = tile.rows;
    Elementwise.fill(out, matrix.length * rows, 0);
    for (int i = 0; i < matrix.length; i++) {
      for (int k = 0; k < matrix[i].length; k++) {
        if (matrix[i][k] != 0) {
          Elements.addScaled(in, k * rows, matrix[i][k], out, i * rows, rows);
        }
      }
    }
  }

  private void join(Slot[] parts, double[] out) {
    int at = 0;
    for (Slot part : parts) {
      int count = part.width * tile.rows;
      System.arraycopy(part.spread(part.width, scratch.first), 0, out, at, count);
      at += count;
    }
  }
}
