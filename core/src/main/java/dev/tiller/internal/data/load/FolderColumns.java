package dev.tiller.internal.data.load;

import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Adds to a file's rows the columns that its partition folders give, such as day=2026-01-05. */
public record FolderColumns(RowReader inner, List<Slot> slots, Map<String, String> keys)
    implements RowReader {

  /** A file's own columns, followed by the keys of its folders that are not among them. */
  public static List<String> names(List<String> own, Map<String, String> keys) {
    List<String> names = new ArrayList<>(own);
    for (String key : keys.keySet()) {
      if (own.stream().noneMatch(key::equalsIgnoreCase)) {
        names.add(key);
      }
    }
    return names;
  }

  /** The type of a key's column, as far as one file's folders show it. */
  public static ColumnType type(String key, Map<String, String> keys) {
    double number = new NumberParser(Decimals.USUAL).parse(keys.getOrDefault(key, ""));
    return Double.isNaN(number) ? ColumnType.TEXT : ColumnType.NUMBER;
  }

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
  public String remark(int row) {
    return inner.remark(row);
  }

  @Override
  public void close() {
    inner.close();
  }
}
