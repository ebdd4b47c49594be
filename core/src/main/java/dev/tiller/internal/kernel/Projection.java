package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.graph.Detail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads a field of a block in place: its products with weights, and the way back from them. */
final class Projection {
  /** A guess at the entries in a sparse row, which only places work. */
  private static final int TYPICAL_ENTRIES = 30;

  /** Dense columns are read this many at a time. */
  private static final int FOUR = 4;

  /** A stretch of the field: dense columns, or else the sparse matrix of a number. */
  record Run(int offset, int[] columns, int sparse) {}

  final List<Run> runs = new ArrayList<>();
  private double[] squares = new double[0];
  private final int[] starts = new int[FOUR];
  private final double[] fourWeights = new double[FOUR];
  private final double[] lanes = new double[FOUR * Loops.LANES];

  Projection(Detail.Columns field) {
    int offset = 0;
    for (Layout.Part part : field.parts()) {
      if (part instanceof Layout.Dense dense) {
        runs.add(new Run(offset, dense.columns().stream().mapToInt(c -> c).toArray(), -1));
      } else {
        runs.add(new Run(offset, new int[0], ((Layout.Sparse) part).index()));
      }
      offset += part.width();
    }
  }

  /** About how many nanoseconds a row's product takes. */
  static double cost(Detail.Columns field) {
    double sum = 0;
    for (Layout.Part part : field.parts()) {
      sum += (part instanceof Layout.Dense ? 0.4 : 1) * entries(part);
    }
    return sum;
  }

  /** About how many cells a row has in a part. */
  static int entries(Layout.Part part) {
    return part instanceof Layout.Dense ? part.width() : Math.min(part.width(), TYPICAL_ENTRIES);
  }

  /**
   * How far a step in one weight typically moves the product, judged from the tile's first rows, or
   * from all if those show no move.
   */
  double reach(Tile tile, double[] steps) {
    double first = reach(tile, steps, Math.min(Loops.LANES, tile.rows));
    return first > 0 ? first : reach(tile, steps, tile.rows);
  }

  private double reach(Tile tile, double[] steps, int rows) {
    double sum = 0;
    int count = 0;
    for (Run run : runs) {
      for (int j = 0; j < run.columns.length; j++) {
        int start = tile.start(run.columns[j]);
        for (int r = 0; r < rows; r++) {
          double move = Math.abs(tile.block.dense()[start + r] * steps[run.offset + j]);
          sum += move;
          count += move > 0 ? 1 : 0;
        }
      }
      if (run.sparse >= 0) {
        SparseRows sparse = tile.block.sparse(run.sparse);
        for (int e = sparse.starts()[tile.first]; e < sparse.starts()[tile.first + rows]; e++) {
          sum += Math.abs(sparse.value(e) * steps[run.offset + sparse.indices()[e]]);
          count++;
        }
      }
    }
    return sum / Math.max(1, count);
  }

  /** Copies the tile's cells, component after component. */
  void copy(Tile tile, double[] out, int width) {
    Block block = tile.block;
    int rows = tile.rows;
    for (int k = 0; k < runs.size(); k++) {
      Run run = runs.get(k);
      for (int j = 0; j < run.columns.length; j++) {
        System.arraycopy(
            block.dense(), tile.start(run.columns[j]), out, (run.offset + j) * rows, rows);
      }
      if (run.sparse >= 0) {
        int end = k + 1 < runs.size() ? runs.get(k + 1).offset : width;
        Arrays.fill(out, run.offset * rows, end * rows, 0);
        SparseRows sparse = block.sparse(run.sparse);
        double[] cells = sparse.values();
        for (int r = 0; r < rows; r++) {
          for (int e = sparse.starts()[tile.first + r];
              e < sparse.starts()[tile.first + r + 1];
              e++) {
            out[(run.offset + sparse.indices()[e]) * rows + r] = cells == null ? 1 : cells[e];
          }
        }
      }
    }
  }

  /** Writes each row's dot product with the weights. */
  void multiply(Tile tile, double[] weights, double[] out) {
    Elementwise.fill(out, tile.rows, 0);
    for (int k = 0; k < runs.size(); k++) {
      Run run = runs.get(k);
      double[] cells = tile.block.dense();
      for (int j = 0; j < run.columns.length; j += FOUR) {
        int found = locate(tile, run, j);
        for (int c = 0; c < FOUR; c++) {
          fourWeights[c] = c < found ? weights[run.offset + j + c] : 0;
        }
        Loop.addFourColumns(cells, starts, fourWeights, out, tile.rows);
      }
      if (run.sparse >= 0) {
        gather(tile.block.sparse(run.sparse), tile, weights, run.offset, out);
      }
    }
  }

  /**
   * Finds the next four columns, repeats the last one if fewer are left, and returns how many there
   * were.
   */
  private int locate(Tile tile, Run run, int first) {
    int found = Math.min(FOUR, run.columns.length - first);
    for (int c = 0; c < FOUR; c++) {
      starts[c] = tile.start(run.columns[first + Math.min(c, found - 1)]);
    }
    return found;
  }

  private static void gather(SparseRows sparse, Tile tile, double[] weights, int at, double[] out) {
    int[] bounds = sparse.starts();
    int[] indices = sparse.indices();
    double[] cells = sparse.values();
    for (int r = 0; r < tile.rows; r++) {
      int end = bounds[tile.first + r + 1];
      double sum = 0;
      if (cells == null) {
        int e = bounds[tile.first + r];
        for (; end - e >= 4; e += 4) {
          sum +=
              (weights[at + indices[e]] + weights[at + indices[e + 1]])
                  + (weights[at + indices[e + 2]] + weights[at + indices[e + 3]]);
        }
        for (; e != end; e++) {
          sum += weights[at + indices[e]];
        }
      } else {
        for (int e = bounds[tile.first + r]; e < end; e++) {
          sum += weights[at + indices[e]] * cells[e];
        }
      }
      out[r] += sum;
    }
  }

  /**
   * Adds Σ factor[row] x cell to the sum of each component.
   *
   * @param groups how many sums each component has: one, or one for each lane
   */
  void addTransposed(Tile tile, double[] factors, double[] sums, int at, int groups) {
    for (int k = 0; k < runs.size(); k++) {
      Run run = runs.get(k);
      int base = at + run.offset * groups;
      if (tile.laned) {
        foldColumns(tile, run, factors, sums, base, groups);
      } else {
        for (int j = 0; j < run.columns.length; j++) {
          sums[base + j * groups + (tile.group & (groups - 1))] +=
              factors[0] * tile.block.dense()[tile.start(run.columns[j])];
        }
      }
      if (run.sparse >= 0) {
        scatter(tile.block.sparse(run.sparse), tile, factors, sums, base, groups);
      }
    }
  }

  private void foldColumns(
      Tile tile, Run run, double[] factors, double[] sums, int at, int groups) {
    double[] cells = tile.block.dense();
    for (int j = 0; j < run.columns.length; j += FOUR) {
      int found = locate(tile, run, j);
      if (groups > 1 && found == FOUR) {
        Loop.foldFourColumns(cells, starts, factors, tile.rows, sums, at + j * groups);
        continue;
      }
      Arrays.fill(lanes, 0);
      Loop.foldFourColumns(cells, starts, factors, tile.rows, lanes, 0);
      if (groups > 1) {
        Elements.addScaled(lanes, 0, 1, sums, at + j * groups, found * groups);
      } else {
        for (int c = 0; c < found; c++) {
          sums[at + j + c] += Elements.sum(lanes, c * Loops.LANES, Loops.LANES);
        }
      }
    }
  }

  private static void scatter(
      SparseRows sparse, Tile tile, double[] factors, double[] sums, int at, int groups) {
    int[] bounds = sparse.starts();
    int[] indices = sparse.indices();
    double[] cells = sparse.values();
    if (cells == null && groups == 1) {
      scatterOnes(bounds, indices, tile, factors, sums, at);
      return;
    }
    int shift = Integer.numberOfTrailingZeros(groups);
    for (int r = 0; r < tile.rows; r++) {
      int base = at + ((tile.group + r) & (groups - 1));
      int end = bounds[tile.first + r + 1];
      double factor = factors[r];
      if (cells == null) {
        for (int e = bounds[tile.first + r]; e < end; e++) {
          sums[base + (indices[e] << shift)] += factor;
        }
      } else {
        for (int e = bounds[tile.first + r]; e < end; e++) {
          sums[base + (indices[e] << shift)] += factor * cells[e];
        }
      }
    }
  }

  /** Unrolled by hand: the compiler's own unrolling costs more than it saves on rows this short. */
  private static void scatterOnes(
      int[] bounds, int[] indices, Tile tile, double[] factors, double[] sums, int at) {
    int e = bounds[tile.first];
    for (int r = 0; r < tile.rows; r++) {
      int end = bounds[tile.first + r + 1];
      double factor = factors[r];
      for (; end - e >= 4; e += 4) {
        sums[at + indices[e]] += factor;
        sums[at + indices[e + 1]] += factor;
        sums[at + indices[e + 2]] += factor;
        sums[at + indices[e + 3]] += factor;
      }
      for (; e != end; e++) {
        sums[at + indices[e]] += factor;
      }
    }
  }

  private double[] squares(double[] cells, int from, int to) {
    squares = squares.length < to ? new double[cells.length] : squares;
    for (int e = from; e < to; e++) {
      squares[e] = cells[e] * cells[e];
    }
    return squares;
  }

  /** Adds Σ factor[row] x cell² to one sum for each component. */
  void addSquares(Tile tile, double[] factors, double[] sums, int at) {
    for (Run run : runs) {
      for (int j = 0; j < run.columns.length; j++) {
        int start = tile.start(run.columns[j]);
        double sum = 0;
        for (int r = 0; r < tile.rows; r++) {
          double cell = tile.block.dense()[start + r];
          sum += factors[r] * cell * cell;
        }
        sums[at + run.offset + j] += sum;
      }
      if (run.sparse >= 0) {
        SparseRows sparse = tile.block.sparse(run.sparse);
        double[] cells = sparse.values();
        SparseRows squared =
            cells == null
                ? sparse
                : new SparseRows(
                    sparse.starts(),
                    sparse.indices(),
                    squares(
                        cells,
                        sparse.starts()[tile.first],
                        sparse.starts()[tile.first + tile.rows]));
        scatter(squared, tile, factors, sums, at + run.offset, 1);
      }
    }
  }
}
