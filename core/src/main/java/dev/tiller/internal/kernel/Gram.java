package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.graph.Detail;

/**
 * Adds Σ factor[row] x a bᵀ over a tile, for the cells a and b of two fields. Of a field with
 * itself it adds half: one of each two mirrored entries, and half the diagonal.
 */
final class Gram {
  private final Tile tile;
  private final int stride;
  private final double[] scaled = new double[Loops.LEFT * Block.CAPACITY];
  private final double[] products = new double[Loops.LEFT * Loops.RIGHT * Loops.PARTS];
  private final int[] starts = new int[Loops.RIGHT];
  private double[] factors = {};
  private double[] sums = {};

  /** Writes into matrices whose rows are so long. */
  Gram(Tile tile, int stride) {
    this.tile = tile;
    this.stride = stride;
  }

  /** About how many nanoseconds a row takes. */
  static double cost(Detail.Columns a, Detail.Columns b) {
    double sum = 0;
    for (Layout.Part left : a.parts()) {
      for (Layout.Part right : b.parts()) {
        boolean dense = left instanceof Layout.Dense && right instanceof Layout.Dense;
        sum += (dense ? 0.04 : 0.6) * Projection.entries(left) * Projection.entries(right);
      }
    }
    return sum;
  }

  /** Adds to the matrix that starts at a place among the sums. */
  void add(Projection a, Projection b, double[] rowFactors, double[] into, int at) {
    factors = rowFactors;
    sums = into;
    for (int i = 0; i < a.runs.size(); i++) {
      for (int k = 0; k < (a.equals(b) ? i + 1 : b.runs.size()); k++) {
        Projection.Run left = a.runs.get(i);
        Projection.Run right = b.runs.get(k);
        boolean half = a.equals(b) && i == k;
        int corner = at + left.offset() * stride + right.offset();
        if (left.sparse() < 0 && right.sparse() < 0) {
          dense(left.columns(), right.columns(), half, corner);
        } else if (right.sparse() < 0) {
          mixed(tile.block.sparse(left.sparse()), stride, right.columns(), 1, corner);
        } else if (left.sparse() < 0) {
          mixed(tile.block.sparse(right.sparse()), 1, left.columns(), stride, corner);
        } else {
          sparse(tile.block.sparse(left.sparse()), tile.block.sparse(right.sparse()), half, corner);
        }
      }
    }
  }

  private void dense(int[] left, int[] right, boolean half, int corner) {
    double[] cells = tile.block.dense();
    for (int i = 0; i < left.length; i += Loops.LEFT) {
      int height = Math.min(Loops.LEFT, left.length - i);
      for (int c = 0; c < height; c++) {
        Loop.multiply(cells, tile.start(left[i + c]), factors, scaled, c * tile.rows, tile.rows);
      }
      int end = half ? i + height : right.length;
      for (int k = 0; k < end; k += Loops.RIGHT) {
        for (int c = 0; c < Loops.RIGHT; c++) {
          starts[c] = tile.start(right[Math.min(k + c, end - 1)]);
        }
        Loop.crossProducts(scaled, cells, starts, tile.rows, products);
        collect(
            corner + i * stride + k,
            height,
            Math.min(Loops.RIGHT, end - k),
            half ? i - k : Loops.RIGHT);
      }
    }
  }

  /** Adds the products up to the diagonal, which crosses their first row at a given column. */
  private void collect(int at, int height, int width, int diagonal) {
    for (int i = 0; i < height; i++) {
      for (int k = 0; k < width && k <= diagonal + i; k++) {
        double sum = Elements.sumOfEight(products, (i * Loops.RIGHT + k) * Loops.PARTS);
        sums[at + i * stride + k] += k == diagonal + i ? sum / 2 : sum;
      }
    }
  }

  private void mixed(SparseRows sparse, int entryStep, int[] columns, int columnStep, int corner) {
    double[] cells = tile.block.dense();
    for (int r = 0; r < tile.rows; r++) {
      int end = sparse.starts()[tile.first + r + 1];
      for (int e = sparse.starts()[tile.first + r]; e < end; e++) {
        double factor = factors[r] * sparse.value(e);
        int at = corner + sparse.indices()[e] * entryStep;
        for (int j = 0; j < columns.length; j++) {
          sums[at + j * columnStep] += factor * cells[tile.start(columns[j]) + r];
        }
      }
    }
  }

  private void sparse(SparseRows left, SparseRows right, boolean half, int corner) {
    int[] indices = right.indices();
    for (int r = 0; r < tile.rows; r++) {
      int row = tile.first + r;
      for (int e = left.starts()[row]; e < left.starts()[row + 1]; e++) {
        double factor = factors[r] * left.value(e);
        int at = corner + left.indices()[e] * stride;
        int end = half ? e : right.starts()[row + 1];
        for (int f = right.starts()[row]; f < end; f++) {
          sums[at + indices[f]] += factor * right.value(f);
        }
        if (half) {
          sums[at + indices[e]] += factor * right.value(e) / 2;
        }
      }
    }
  }
}
