package dev.tiller.internal.data.text;

import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.Slot;
import java.util.List;
import java.util.Map;

/** Adds to a file's rows the columns that its partition folders give, such as day=2026-01-05. */
record FolderColumns(RowReader inner, List<Slot> slots, Map<String, String> keys)
    implements RowReader {
  @Override
  public boolean fill(RawRows batch) {
    boolean any = inner.fill(batch);
    for (Slot slot : slots) {
      String value = keys.get(slot.name());
      for (int row = 0; row < batch.rows(); row++) {
        batch.putText(slot, row, value, this);
      }
    }
    return any;
  }

  @Override
  public String place(int row) {
    return inner.place(row);
  }

  @Override
  public void close() {
    inner.close();
  }
}
