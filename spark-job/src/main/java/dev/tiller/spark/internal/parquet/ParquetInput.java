package dev.tiller.spark.internal.parquet;

import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.data.load.FolderColumns;
import dev.tiller.internal.data.load.Input;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.load.VectorCell;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.storage.Storage;
import dev.tiller.spark.internal.engine.Mapping;
import dev.tiller.spark.internal.engine.Partitioning;
import dev.tiller.spark.internal.engine.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Type;

/**
 * Parquet files of numbers, text, arrays and ML vectors in the usual encodings, decoded straight
 * into batches.
 *
 * <p>Spark's reader needs a planned query, which takes seconds in a new JVM, and allocates each row
 * group and each page afresh, which makes the collector copy the growing cache. This one needs no
 * plan and reuses its buffers. It throws {@link Unsupported}, before any row is cached, for what it
 * leaves to Spark's reader.
 */
public final class ParquetInput implements Input<ParquetInput> {
  /** The driver reads the footers of up to so many files faster than a job would. */
  private static final int MOST_ON_DRIVER = 32;

  private final Storage storage;
  private final List<DataFile> files;
  private final String origin;
  private final Footer first;
  private final List<String> names;
  private final int ownColumns;
  private final Map<Integer, ColumnType> vectorTypes = new HashMap<>();

  /** The rows and cached bytes of each of a file's row groups; none if it is unsupported. */
  private record Outline(boolean supported, long[] rows, long[] bytes) implements Serializable {}

  /** Reads the first file's footer. */
  public ParquetInput(Storage storage, List<DataFile> files, String origin) {
    this.storage = storage;
    this.files = files;
    this.origin = origin;
    this.first = Footer.read(storage, files.get(0));
    this.ownColumns = first.names().size();
    this.names = FolderColumns.names(first.names(), files.get(0).keys());
  }

  @Override
  public String origin() {
    return origin;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public ColumnType type(int column) {
    if (column >= ownColumns) {
      return FolderColumns.type(names.get(column), files.get(0).keys());
    }
    Footer.Column found = first.column(names.get(column));
    if (found.shape() == Footer.Shape.SCALAR) {
      return found.leaves().get(0).type() == Type.BYTE_ARRAY ? ColumnType.TEXT : ColumnType.NUMBER;
    }
    return vectorTypes.computeIfAbsent(column, key -> probe(found.name()));
  }

  private ColumnType probe(String name) {
    VectorCell.Probe probe = new VectorCell.Probe();
    for (int i = 0; i < files.size() && probe.cells() == 0; i++) {
      DataFile file = files.get(i);
      Footer footer = i == 0 ? first : Footer.read(storage, file);
      ColumnReader reader = new ColumnReader(storage, file, columnOf(footer, name, true), false);
      for (RowGroup group : footer.groups()) {
        reader.start(group);
        Damage.guard(file, () -> reader.probe(probe, group.getNum_rows()));
      }
    }
    return probe.type();
  }

  private static Footer.Column columnOf(Footer footer, String name, boolean vector) {
    Footer.Column column = footer.column(name);
    if (vector == (column.shape() == Footer.Shape.SCALAR)) {
      throw new Unsupported();
    }
    return column;
  }

  @Override
  public Map<String, String> detected(Tally tally) {
    return Format.PARQUET.detected(files.size());
  }

  /** Divides the row groups into partitions. */
  public Partitions partitions(Projection projection, SparkJobs jobs, Partitioning partitioning) {
    List<Slot> inFiles =
        projection.slots().stream().filter(slot -> slot.column() < ownColumns).toList();
    List<Slot> inFolders =
        projection.slots().stream().filter(slot -> slot.column() >= ownColumns).toList();
    Outlining outlining = new Outlining(storage, inFiles);
    List<Outline> outlines =
        files.size() <= MOST_ON_DRIVER
            ? files.stream().map(outlining::outline).toList()
            : Mapping.map(jobs, "Tiller: read footers", files, outlining, Outline.class);
    List<ParquetPartitions.Group> groups = new ArrayList<>();
    long position = 0;
    for (int file = 0; file < files.size(); file++) {
      Outline outline = outlines.get(file);
      if (!outline.supported()) {
        throw new Unsupported();
      }
      for (int group = 0; group < outline.rows().length; group++) {
        groups.add(
            new ParquetPartitions.Group(files.get(file), group, outline.bytes()[group], position));
        position += outline.rows()[group];
      }
    }
    return new ParquetPartitions(
        storage, partitioning.runs(groups, ParquetPartitions.Group::bytes), inFiles, inFolders);
  }

  private record Outlining(Storage storage, List<Slot> slots)
      implements Mapping.Function<DataFile, Outline> {
    @Override
    public Outline apply(DataFile file, BooleanSupplier stop) {
      return outline(file);
    }

    Outline outline(DataFile file) {
      try {
        Footer footer = Footer.read(storage, file);
        long[] rows = footer.groups().stream().mapToLong(RowGroup::getNum_rows).toArray();
        long[] bytes = new long[rows.length];
        Damage.guard(
            file, () -> Arrays.setAll(bytes, group -> bytes(footer, footer.groups().get(group))));
        return new Outline(true, rows, bytes);
      } catch (Unsupported e) {
        return new Outline(false, new long[0], new long[0]);
      }
    }

    private long bytes(Footer footer, RowGroup group) {
      long bytes = Integer.BYTES * group.getNum_rows();
      for (Slot slot : slots) {
        boolean vector = slot.form() == Slot.Form.DENSE || slot.form() == Slot.Form.SPARSE;
        for (Footer.Leaf leaf : columnOf(footer, slot.name(), vector).leaves()) {
          boolean indices = vector && leaf.type() == Type.INT32;
          bytes +=
              (indices ? Integer.BYTES : Double.BYTES) * Footer.chunk(group, leaf).getNum_values();
        }
      }
      return bytes;
    }
  }
}
