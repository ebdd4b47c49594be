package dev.tiller.spark.internal.data;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.load.VectorCell;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.spark.internal.engine.SparkFaults;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads Spark's internal rows, or its columnar batches, of one file split or query partition. */
final class FrameReader implements RowReader {
  /**
   * Where the rows stand.
   *
   * @param position the position of the first row in the whole input
   * @param rowsBefore how many rows of {@code name} come before the first
   */
  record Origin(String name, long position, long rowsBefore) implements Serializable {}

  private final scala.collection.Iterator<?> source;
  private final List<Slot> slots;
  private final List<FrameColumn> columns;
  private final Origin origin;
  private final VectorCell cell = new VectorCell();
  private @Nullable ColumnarBatch current;
  private int taken;
  private long first;
  private long read;

  /** A reader of the given column for each slot. */
  FrameReader(
      scala.collection.Iterator<?> source,
      Projection projection,
      List<FrameColumn> columns,
      Origin origin) {
    this.source = source;
    this.slots = projection.slots();
    this.columns = columns;
    this.origin = origin;
  }

  @Override
  public boolean fill(RawRows batch) {
    first = read;
    batch.begin(origin.position() + first);
    int rows = 0;
    try {
      while (rows < batch.capacity() && (hasColumnarRows() || source.hasNext())) {
        rows +=
            current != null && hasColumnarRows()
                ? copyColumns(current, batch, rows)
                : copyNext(batch, rows);
      }
    } catch (Exception e) {
      // Scala throws checked exceptions too.
      if (SparkFaults.isBadData(e)) {
        throw new BadInputException(
            origin.name() + ": Spark cannot read it: " + SparkFaults.reason(e));
      }
      throw e;
    }
    read += rows;
    return batch.end(rows);
  }

  private boolean hasColumnarRows() {
    return current != null && taken < current.numRows();
  }

  /** Copies the source's next element if it is a row, and returns how many rows that was. */
  private int copyNext(RawRows batch, int row) {
    Object element = source.next();
    if (element instanceof ColumnarBatch columnar) {
      current = columnar;
      taken = 0;
      return 0;
    }
    for (Slot slot : slots) {
      copyCell((InternalRow) element, slot, batch, row);
    }
    return 1;
  }

  private int copyColumns(ColumnarBatch columnar, RawRows batch, int row) {
    int count = Math.min(batch.capacity() - row, columnar.numRows() - taken);
    for (Slot slot : slots) {
      FrameColumn column = columns.get(slot.id());
      if (slot.form() == Slot.Form.NUMBER && column.scalar().copiesInBulk()) {
        int offset = slot.index() * batch.capacity() + row;
        column
            .scalar()
            .copy(columnar.column(column.ordinal()), taken, count, batch.dense(), offset);
      } else {
        for (int i = 0; i < count; i++) {
          copyCell(columnar.getRow(taken + i), slot, batch, row + i);
        }
      }
    }
    taken += count;
    if (taken == columnar.numRows()) {
      // Spark reuses the batch for the next rows as soon as it is asked whether there are any.
      current = null;
    }
    return count;
  }

  private void copyCell(InternalRow cells, Slot slot, RawRows batch, int row) {
    FrameColumn column = columns.get(slot.id());
    Scalar scalar = column.scalar();
    boolean absent = cells.isNullAt(column.ordinal());
    if (slot.form() == Slot.Form.TEXT || !scalar.isNumeric()) {
      batch.putText(slot, row, absent ? null : scalar.text(cells, column.ordinal()), this);
    } else if (absent) {
      batch.omit(slot, row);
    } else if (slot.form() == Slot.Form.NUMBER) {
      batch.dense()[slot.index() * batch.capacity() + row] = scalar.number(cells, column.ordinal());
    } else {
      column.read(cells, cell);
      cell.copyTo(batch, slot, row);
    }
  }

  @Override
  public String place(int row) {
    return origin.name() + ", row " + (origin.rowsBefore() + first + row + 1);
  }
}
