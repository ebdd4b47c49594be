package dev.tiller.spark.internal.parquet;

import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.load.VectorCell;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Type;

/** Reads one top-level column of a file into batches. */
final class ColumnReader {
  private final Footer.Shape shape;
  private final boolean asText;
  private final LeafReader[] leaves;
  private final VectorCell cell = new VectorCell();
  private final double[] number = new double[1];

  /** A reader that delivers text if that is wanted, or if the column holds it. */
  ColumnReader(Storage storage, DataFile file, Footer.Column column, boolean textWanted) {
    this.shape = column.shape();
    this.asText = textWanted || column.leaves().get(0).type() == Type.BYTE_ARRAY;
    this.leaves =
        column.leaves().stream()
            .map(leaf -> new LeafReader(leaf, new Pages(storage, file), asText))
            .toArray(LeafReader[]::new);
  }

  /** Moves to the start of a row group. */
  void start(RowGroup group) {
    for (LeafReader leaf : leaves) {
      leaf.start(Footer.chunk(group, leaf.leaf()));
    }
  }

  /** Reads the next rows into the start of a batch. */
  void read(Slot slot, RawRows batch, int rows, RowReader reader) throws IOException {
    if (shape == Footer.Shape.SCALAR && !asText) {
      leaves[0].numbers(batch.dense(), slot.index() * batch.capacity(), rows);
      return;
    }
    for (int row = 0; row < rows; row++) {
      if (asText) {
        batch.putText(slot, row, leaves[0].text(), reader);
      } else if (nextVector()) {
        cell.copyTo(batch, slot, row);
      } else {
        batch.omit(slot, row);
      }
    }
  }

  /** Shows the next vectors to a probe until it has enough. */
  void probe(VectorCell.Probe probe, long rows) throws IOException {
    for (long row = 0; row < rows && probe.cells() < VectorCell.Probe.CELLS; row++) {
      if (nextVector()) {
        probe.see(cell);
      }
    }
  }

  /** Reads the next vector into the cell, unless it is null. */
  private boolean nextVector() throws IOException {
    LeafReader values = leaves[leaves.length - 1];
    int length = values.readList();
    if (length >= 0) {
      System.arraycopy(values.list(), 0, cell.dense(length), 0, length);
    }
    if (shape == Footer.Shape.ML_VECTOR) {
      boolean sparse = next(leaves[0]) == 0;
      int size = (int) next(leaves[1]);
      int count = Math.max(0, leaves[2].readList());
      if (sparse) {
        int[] indices = cell.sparse(size, count);
        double[] stored = leaves[2].list();
        for (int i = 0; i < count; i++) {
          indices[i] = (int) stored[i];
        }
      }
    }
    return length >= 0;
  }

  private double next(LeafReader leaf) throws IOException {
    leaf.numbers(number, 0, 1);
    return number[0];
  }
}
