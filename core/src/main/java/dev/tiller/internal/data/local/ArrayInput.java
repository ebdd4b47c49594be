package dev.tiller.internal.data.local;

import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.data.load.Input;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.load.VectorCell;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Columns that a caller holds in arrays. They are copied into blocks, and never changed. */
final class ArrayInput implements Input<ArrayInput> {
  private static final String ORIGIN = "the arrays";

  /** Enough rows for a thread's share to outweigh its start. */
  private static final int PARTITION_ROWS = 1 << 17;

  private final List<String> names;
  private final List<Object> columns;
  private final int rows;

  ArrayInput(Map<String, ?> arrays) {
    this.names = new ArrayList<>(arrays.keySet());
    this.columns = new ArrayList<>(arrays.values());
    this.rows = columns.isEmpty() ? 0 : length(0);
    for (int column = 1; column < columns.size(); column++) {
      if (length(column) != rows) {
        throw Place.of(ORIGIN)
            .error(
                "the column "
                    + Faults.quote(names.get(column))
                    + " has "
                    + Shown.count(length(column), "row")
                    + ", but "
                    + Faults.quote(names.get(0))
                    + " has "
                    + rows
                    + ". All must have the same length.");
      }
    }
    if (rows == 0) {
      throw Place.of(ORIGIN).error("there are no rows of data.");
    }
  }

  private int length(int column) {
    Object cells = columns.get(column);
    if (cells instanceof double[] numbers) {
      return numbers.length;
    }
    if (cells instanceof double[][] || cells instanceof String[]) {
      return ((Object[]) cells).length;
    }
    throw Place.of(ORIGIN)
        .error(
            "the column "
                + Faults.quote(names.get(column))
                + " must be a double[], a double[][] or a String[].");
  }

  @Override
  public String origin() {
    return ORIGIN;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public ColumnType type(int column) {
    if (columns.get(column) instanceof double[][] vectors) {
      for (double[] vector : vectors) {
        if (vector != null && vector.length > 0) {
          return ColumnType.vector(vector.length, false);
        }
      }
      return ColumnType.vector(1, false);
    }
    return columns.get(column) instanceof double[] ? ColumnType.NUMBER : ColumnType.TEXT;
  }

  @Override
  public Map<String, String> detected(Tally tally) {
    return Map.of();
  }

  /** The pieces of each partition. */
  List<List<Supplier<RowReader>>> partitions(Projection projection) {
    List<List<Supplier<RowReader>>> partitions = new ArrayList<>();
    for (long from = 0; from < rows; from += PARTITION_ROWS) {
      int first = (int) from;
      int end = (int) Math.min(rows, from + PARTITION_ROWS);
      partitions.add(List.of(() -> new Rows(projection, first, end)));
    }
    return partitions;
  }

  private final class Rows implements RowReader {
    private final Projection projection;
    private final VectorCell cell = new VectorCell();
    private final int end;
    private int first;
    private int next;

    Rows(Projection projection, int from, int end) {
      this.projection = projection;
      this.next = from;
      this.end = end;
    }

    @Override
    public boolean fill(RawRows batch) {
      first = next;
      int count = Math.min(batch.capacity(), end - first);
      next += count;
      batch.begin(first);
      for (Slot slot : projection.slots()) {
        Object cells = columns.get(slot.column());
        if (cells instanceof double[] numbers && slot.form() == Slot.Form.NUMBER) {
          System.arraycopy(numbers, first, batch.dense(), slot.index() * batch.capacity(), count);
        } else {
          for (int row = 0; row < count; row++) {
            copy(cells, slot, batch, row);
          }
        }
      }
      return batch.end(count);
    }

    private void copy(Object cells, Slot slot, RawRows batch, int row) {
      if (cells instanceof double[] numbers) {
        batch.texts(slot)[row] = Shown.number(numbers[first + row]);
      } else if (cells instanceof String[] texts) {
        batch.putText(slot, row, texts[first + row], this);
      } else {
        double[] vector = ((double[][]) cells)[first + row];
        if (vector == null) {
          batch.omit(slot, row);
        } else {
          System.arraycopy(vector, 0, cell.dense(vector.length), 0, vector.length);
          cell.copyTo(batch, slot, row);
        }
      }
    }

    @Override
    public String place(int row) {
      return ORIGIN + ", at index " + (first + row);
    }
  }
}
