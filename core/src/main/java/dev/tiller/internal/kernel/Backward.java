package dev.tiller.internal.kernel;

import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Op;

/** Hands the adjoint of one instruction on to its arguments: reverse-mode differentiation. */
final class Backward {
  private final Tile tile;
  private final Scratch scratch;

  /** Whether a zero factor must win over NaN and infinity, which rules out vector instructions. */
  boolean careful;

  Backward(Tile tile, Scratch scratch) {
    this.tile = tile;
    this.scratch = scratch;
  }

  /** The action that hands on a slot's adjoint, like those of {@link Forward}. */
  Runnable action(Slot slot) {
    Slot[] in = slot.arguments;
    return switch (slot.op) {
      case NEGATE -> () -> pushScaled(in[0], slot.width, slot.adjoint, -1);
      case ADD, SUBTRACT ->
          () -> {
            pushScaled(in[0], slot.width, slot.adjoint, 1);
            pushScaled(in[1], slot.width, slot.adjoint, slot.op == Op.ADD ? 1 : -1);
          };
      case IF -> () -> choose(slot);
      case SUM -> () -> pushScaled(in[0], in[0].width, repeat(slot.adjoint, in[0].width), 1);
      case DOT -> () -> dot(in, slot.adjoint);
      case LOGSUMEXP ->
          () -> {
            scratch.expLess(tile, in[0], slot.value, scratch.second);
            push(in[0], in[0].width, repeat(slot.adjoint, in[0].width), scratch.second);
          };
      case MATRIX ->
          () ->
              matrix(
                  ((Detail.Numbers) slot.instruction.detail()).rows(), slot.adjoint, in[0].touch());
      case SLICE ->
          () ->
              Elements.addScaled(
                  slot.adjoint,
                  0,
                  1,
                  in[0].touch(),
                  slot.instruction.offset() * tile.rows,
                  slot.size());
      case JOIN -> () -> join(in, slot.adjoint);
      default ->
          in.length == 1
              ? () -> push(in[0], slot.width, slot.adjoint, Unary.slopes(slot, scratch.third))
              : () -> binary(slot);
    };
  }

  private void dot(Slot[] in, double[] adjoint) {
    int width = in[0].width;
    for (int side = 0; side < 2; side++) {
      if (in[side].active) {
        push(in[side], width, repeat(adjoint, width), in[1 - side].spread(width, scratch.second));
      }
    }
  }

  private void binary(Slot slot) {
    Slot[] in = slot.arguments;
    int count = slot.size();
    for (int side = 0; side < 2; side++) {
      if (!in[side].active) {
        continue;
      }
      Slot other = in[1 - side];
      if (slot.op == Op.MULTIPLY && other.single() && !careful) {
        pushScaled(in[side], slot.width, slot.adjoint, other.value[0]);
      } else if (slot.op == Op.MULTIPLY) {
        push(in[side], slot.width, slot.adjoint, other.spread(slot.width, scratch.second));
      } else {
        double[] a = in[0].spread(slot.width, scratch.first);
        double[] b = in[1].spread(slot.width, scratch.second);
        double[] slopes = Binary.slopes(slot.op, side == 0, a, b, slot.value, scratch.third, count);
        push(in[side], slot.width, slot.adjoint, slopes);
      }
    }
  }

  private void choose(Slot slot) {
    Slot[] in = slot.arguments;
    if (in[0].single()) {
      pushScaled(in[in[0].value[0] != 0 ? 1 : 2], slot.width, slot.adjoint, 1);
      return;
    }
    double[] adjoint = slot.adjoint;
    double[] part = scratch.first;
    int count = slot.size();
    for (int branch = 1; branch <= 2; branch++) {
      if (in[branch].active) {
        double[] test = in[0].spread(slot.width, scratch.second);
        boolean wanted = branch == 1;
        for (int i = 0; i < count; i++) {
          part[i] = (test[i] != 0) == wanted ? adjoint[i] : 0;
        }
        pushScaled(in[branch], slot.width, part, 1);
      }
    }
  }

  private void matrix(double[][] matrix, double[] adjoint, double[] out) {
    int rows = tile.rows;
    for (int i = 0; i < matrix.length; i++) {
      for (int k = 0; k < matrix[i].length && (rows > 1 || adjoint[i] != 0); k++) {
        if (matrix[i][k] != 0) {
          Elements.addScaled(adjoint, i * rows, matrix[i][k], out, k * rows, rows);
        }
      }
    }
  }

  private void join(Slot[] parts, double[] adjoint) {
    int at = 0;
    for (Slot part : parts) {
      int count = part.width * tile.rows;
      System.arraycopy(adjoint, at, scratch.first, 0, count);
      if (count > 1 || adjoint[at] != 0) {
        pushScaled(part, part.width, scratch.first, 1);
      }
      at += count;
    }
  }

  /** The adjoint of a number, once for each component of a vector. */
  private double[] repeat(double[] adjoint, int width) {
    if (tile.rows == 1) {
      Elementwise.fill(scratch.first, width, adjoint[0]);
    } else {
      for (int k = 0; k < width; k++) {
        System.arraycopy(adjoint, 0, scratch.first, k * tile.rows, tile.rows);
      }
    }
    return scratch.first;
  }

  private void push(Slot to, int width, double[] adjoint, double[] slopes) {
    boolean direct = to.fills(width) && !to.touched();
    double[] out = direct ? to.claim() : scratch.first;
    if (careful) {
      Elementwise.MULTIPLY_CAREFULLY.apply(adjoint, slopes, out, width * tile.rows);
    } else {
      Elementwise.MULTIPLY.apply(adjoint, slopes, out, width * tile.rows);
    }
    if (!direct) {
      gather(to, width, out);
    }
  }

  private void pushScaled(Slot to, int width, double[] adjoint, double factor) {
    if (!to.active) {
      return;
    }
    int count = width * tile.rows;
    if (to.fills(width) && !to.touched()) {
      Elementwise.SCALE.apply(adjoint, factor, to.claim(), count);
    } else if (factor == 1) {
      gather(to, width, adjoint);
    } else {
      Elementwise.SCALE.apply(adjoint, factor, scratch.first, count);
      gather(to, width, scratch.first);
    }
  }

  /** Adds a full-sized adjoint to a slot, summed over whatever the slot was repeated along. */
  private void gather(Slot to, int width, double[] part) {
    int rows = tile.rows;
    double[] out = to.touch();
    if (to.fills(width)) {
      Elementwise.ADD.apply(out, part, out, width * rows);
    } else if (!tile.laned) {
      out[0] += scratch.sum(part, width);
    } else {
      for (int k = 0; k < width; k++) {
        if (to.perRow) {
          Elements.addScaled(part, k * rows, 1, out, 0, rows);
        } else {
          Loop.fold(part, k * rows, rows, out, to.width == 1 ? 0 : k * Loops.LANES);
        }
      }
    }
  }
}
