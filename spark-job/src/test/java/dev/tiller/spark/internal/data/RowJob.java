package dev.tiller.spark.internal.data;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.random.Hash;
import java.io.Serializable;
import java.util.Arrays;
import java.util.TreeSet;

/** A job that adds up a function of each row. */
public record RowJob(int length, double cost, boolean runsUserCode, Term term) implements Job {
  /** Adds one row to the sums. */
  @FunctionalInterface
  public interface Term extends Serializable {
    void add(Block block, int row, long serial, double[] sums);
  }

  /** A cheap job of one sum. */
  public static RowJob of(Term term) {
    return new RowJob(1, 1, false, term);
  }

  /** The count of the samples, and an exact digest of their serials, positions and cells. */
  public static RowJob digest(Layout layout) {
    return new RowJob(
        2,
        1,
        false,
        (block, row, serial, sums) -> {
          long hash = Hash.of(serial, block.position(row));
          for (String name : new TreeSet<>(layout.fields().keySet())) {
            hash = Hash.of(hash, Arrays.hashCode(cells(layout.fields().get(name), block, row)));
          }
          for (int column : new TreeSet<>(layout.textTests().values())) {
            hash = Hash.of(hash, (long) block.dense()[column * block.rows() + row]);
          }
          sums[0]++;
          sums[1] += (int) hash;
        });
  }

  /** A field's components in one row. */
  public static double[] cells(Layout.Field field, Block block, int row) {
    double[] cells = new double[field.width()];
    int at = 0;
    for (Layout.Part part : field.parts()) {
      if (part instanceof Layout.Sparse sparse) {
        SparseRows matrix = block.sparse(sparse.index());
        for (int entry = matrix.starts()[row]; entry < matrix.starts()[row + 1]; entry++) {
          cells[at + matrix.indices()[entry]] =
              matrix.values() == null ? 1 : matrix.values()[entry];
        }
      } else {
        for (int i = 0; i < part.width(); i++) {
          cells[at + i] =
              block.dense()[((Layout.Dense) part).columns().get(i) * block.rows() + row];
        }
      }
      at += part.width();
    }
    return cells;
  }

  @Override
  public Accumulator open() {
    return new Accumulator() {
      private double[] sums = new double[length];

      @Override
      public void add(Block block, long serial) {
        for (int row = 0; row < block.rows(); row++) {
          term.add(block, row, serial + row, sums);
        }
      }

      @Override
      public double[] drain() {
        double[] drained = sums;
        sums = new double[length];
        return drained;
      }
    };
  }
}
