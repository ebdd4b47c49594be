package dev.tiller.internal.kernel;

import java.util.Arrays;

/** Working arrays of a tape, each as long as its longest value. */
final class Scratch {
  final double[] first;
  final double[] second;
  final double[] third;
  private final double[] lanes = new double[Loops.LANES];

  Scratch(int length) {
    first = new double[length];
    second = new double[length];
    third = new double[length];
  }

  /** The sum of an array's leading elements. */
  double sum(double[] in, int count) {
    if (count <= Loops.LANES) {
      return Elements.sum(in, 0, count);
    }
    Arrays.fill(lanes, 0);
    Loop.fold(in, 0, count, lanes, 0);
    return Elements.sum(lanes, 0, lanes.length);
  }

  /** Writes exp(component - amount[row]) for each component of a vector. */
  void expLess(Tile tile, Slot vector, double[] amount, double[] out) {
    int rows = tile.rows;
    if (rows == 1) {
      Elementwise.SHIFT.apply(vector.value, -amount[0], out, vector.width);
    } else {
      for (int k = 0; k < vector.width; k++) {
        for (int r = 0; r < rows; r++) {
          out[k * rows + r] = vector.value[k * rows + r] - amount[r];
        }
      }
    }
    Loop.exp(out, out, vector.size());
  }
}
