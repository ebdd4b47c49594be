package dev.tiller.spark.internal.parquet;

import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.load.FolderColumns;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.storage.Storage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.parquet.format.RowGroup;

/**
 * Runs of row groups, as a task opens them.
 *
 * @param inFiles the slots whose cells stand in the files
 * @param inFolders the slots whose cells come from the names of partition folders
 */
record ParquetPartitions(
    Storage storage, List<List<Group>> groups, List<Slot> inFiles, List<Slot> inFolders)
    implements Partitions {

  /**
   * A row group.
   *
   * @param number its place in the file
   * @param bytes about what its used columns take in the cache
   * @param position the position of its first row in the whole input
   */
  record Group(DataFile file, int number, long bytes, long position) implements Serializable {}

  @Override
  public int count() {
    return groups.size();
  }

  @Override
  public List<Supplier<RowReader>> pieces(int partition) {
    List<Group> run = groups.get(partition);
    List<Supplier<RowReader>> pieces = new ArrayList<>();
    for (int from = 0, to; from < run.size(); from = to) {
      Group first = run.get(from);
      to = from + 1;
      while (to < run.size() && run.get(to).file().equals(first.file())) {
        to++;
      }
      int end = run.get(to - 1).number() + 1;
      pieces.add(
          () ->
              new FolderColumns(
                  new GroupReader(storage, first, end, inFiles), inFolders, first.file().keys()));
    }
    return pieces;
  }

  /** Reads consecutive row groups of one file. */
  private static final class GroupReader implements RowReader {
    private final DataFile file;
    private final List<Slot> slots;
    private final List<ColumnReader> columns = new ArrayList<>();
    private final Iterator<RowGroup> groups;
    private final long filePosition;
    private long firstRow;
    private long nextRow;
    private long leftInGroup;

    GroupReader(Storage storage, Group first, int end, List<Slot> slots) {
      this.file = first.file();
      this.slots = slots;
      Footer footer = Footer.read(storage, file);
      for (Slot slot : slots) {
        columns.add(
            new ColumnReader(
                storage, file, footer.column(slot.name()), slot.form() == Slot.Form.TEXT));
      }
      this.nextRow =
          footer.groups().stream().limit(first.number()).mapToLong(RowGroup::getNum_rows).sum();
      this.filePosition = first.position() - nextRow;
      this.groups = footer.groups().stream().limit(end).skip(first.number()).iterator();
    }

    @Override
    public boolean fill(RawRows batch) {
      while (leftInGroup <= 0 && groups.hasNext()) {
        RowGroup group = groups.next();
        columns.forEach(column -> column.start(group));
        leftInGroup = group.getNum_rows();
      }
      int rows = (int) Math.min(batch.capacity(), leftInGroup);
      firstRow = nextRow;
      batch.begin(filePosition + firstRow);
      Damage.guard(
          file,
          () -> {
            for (int i = 0; i < columns.size(); i++) {
              columns.get(i).read(slots.get(i), batch, rows, this);
            }
          });
      leftInGroup -= rows;
      nextRow += rows;
      return batch.end(rows);
    }

    @Override
    public String place(int row) {
      return file.location() + ", row " + (firstRow + row + 1);
    }
  }
}
