package dev.tiller.spark.internal.data;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.data.load.Input;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.spark.internal.engine.CachedTable;
import dev.tiller.spark.internal.engine.DerivedRdd;
import dev.tiller.spark.internal.engine.Partitioning;
import dev.tiller.spark.internal.engine.Shipped;
import dev.tiller.spark.internal.engine.SparkJobs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A DataFrame: columnar files, a table, a query, or a caller's own. */
final class FrameInput implements Input<FrameInput> {
  private final Dataset<Row> frame;
  private final String origin;
  private final Map<String, String> detected;
  private final SparkJobs jobs;
  private final StructField[] fields;
  private final List<String> names;
  private final Map<Integer, ColumnType> vectorTypes = new HashMap<>();

  FrameInput(Dataset<Row> frame, String origin, Map<String, String> detected, SparkJobs jobs) {
    this.frame = frame;
    this.origin = origin;
    this.detected = detected;
    this.jobs = jobs;
    this.fields = frame.schema().fields();
    this.names = List.of(frame.schema().fieldNames());
  }

  static Column quoted(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** The column of a name in a schema, which is known to have a usable type. */
  static FrameColumn column(StructType schema, String name) {
    int ordinal = schema.fieldIndex(name);
    return requireNonNull(FrameColumn.of(ordinal, schema.fields()[ordinal].dataType()));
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
    FrameColumn found = FrameColumn.of(column, fields[column].dataType());
    if (found == null) {
      return new ColumnType(ColumnType.Kind.UNUSABLE, 0, fields[column].dataType().simpleString());
    }
    if (found.shape() == FrameColumn.Shape.SCALAR) {
      return found.scalar().isNumeric() ? ColumnType.NUMBER : ColumnType.TEXT;
    }
    return vectorTypes.computeIfAbsent(
        column, key -> FirstVectors.typeOf(frame.select(quoted(names.get(column))), jobs));
  }

  @Override
  public Map<String, String> detected(Tally tally) {
    return detected;
  }

  /** The cache of the projection's columns, not yet filled. */
  CachedTable cache(Projection projection, Partitioning partitioning) {
    Dataset<Row> used =
        frame.select(
            projection.slots().stream()
                .map(Slot::name)
                .distinct()
                .map(FrameInput::quoted)
                .toArray(Column[]::new));
    Optional<FileScan> scan = FileScan.of(used);
    if (scan.isEmpty()) {
      return ofQuery(used, projection);
    }
    List<List<ScanPartitions.Split>> splits =
        ScanPartitions.locate(
            partitioning.runs(scan.get().splits(), PartitionedFile::length),
            () -> FileScan.of(frame.select(new Column[0])).orElse(scan.get()),
            jobs);
    Partitions partitions =
        new ScanPartitions(
            scan.get(), splits, projection, columns(scan.get().schema(), projection));
    return SparkStore.cache(partitions, projection, jobs);
  }

  private CachedTable ofQuery(Dataset<Row> used, Projection projection) {
    List<FrameColumn> columns = columns(used.schema(), projection);
    Shipped<Projection> shipped = Shipped.lasting(jobs.context(), Projection.class, projection);
    return new CachedTable(
        jobs,
        new DerivedRdd<>(
            used.queryExecution().toRdd(), Object.class, new QueryPartitions(shipped, columns)),
        List.of(shipped));
  }

  private static List<FrameColumn> columns(StructType schema, Projection projection) {
    return projection.slots().stream().map(slot -> column(schema, slot.name())).toList();
  }
}
