package dev.tiller.spark.internal.data;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.spark.internal.engine.DerivedRdd;
import dev.tiller.spark.internal.engine.SparkJobs;
import dev.tiller.spark.internal.engine.Wire;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Looks at the first cells of a vector column, for its width and the better way to store it. */
final class VectorProbe implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int ROWS = 100;

  /** With fewer than one component in this many present, sparse rows are smaller and faster. */
  private static final int SPARSE_RATIO = 4;

  /** Wider vectors are stored sparsely in any case, or a block would hold only a few rows. */
  private static final int WIDEST_DENSE = 1 << 16;

  private int rows;
  private int width;
  private long entries;

  private VectorProbe() {}

  /** The type of a frame's only column, which holds arrays or ML vectors. */
  static ColumnType typeOf(Dataset<Row> frame, SparkJobs jobs) {
    String name = frame.schema().fields()[0].name();
    Optional<FileScan> scan = FileScan.of(frame);
    VectorProbe probe;
    if (scan.isPresent()) {
      probe = ofFiles(scan.get(), FrameInput.column(scan.get().schema(), name), jobs);
    } else {
      FrameColumn column = FrameInput.column(frame.schema(), name);
      probe = ofRows(frame.where(FrameInput.quoted(name).isNotNull()).limit(ROWS), column, jobs);
    }
    boolean sparse =
        probe.width > WIDEST_DENSE
            || SPARSE_RATIO * probe.entries < (long) probe.rows * probe.width;
    return ColumnType.vector(Math.max(1, probe.width), sparse);
  }

  private static VectorProbe ofFiles(FileScan scan, FrameColumn column, SparkJobs jobs) {
    List<PartitionedFile> splits = scan.splits();
    AtomicReference<VectorProbe> found = new AtomicReference<>(new VectorProbe());
    jobs.run(
        "Tiller: look at a vector column",
        1,
        (number, task) -> Wire.encode(probe(scan, splits, column, task)),
        (number, reply) -> found.set(Wire.decode(reply, VectorProbe.class)));
    return requireNonNull(found.get());
  }

  private static VectorProbe probe(
      FileScan scan, List<PartitionedFile> splits, FrameColumn column, TaskContext task) {
    VectorProbe probe = new VectorProbe();
    for (int i = 0; i < splits.size() && probe.rows == 0; i++) {
      probe.look(scan.read(splits.get(i), task), column);
    }
    return probe;
  }

  /** A frame with a limit has one partition, or none if it is empty. */
  private static VectorProbe ofRows(Dataset<Row> frame, FrameColumn column, SparkJobs jobs) {
    AtomicReference<VectorProbe> found = new AtomicReference<>(new VectorProbe());
    jobs.run(
        "Tiller: look at a vector column",
        new DerivedRdd<>(
            frame.queryExecution().toRdd(),
            byte[].class,
            (partition, task, source) -> {
              VectorProbe probe = new VectorProbe();
              probe.look(source.get(), column);
              return List.of(Wire.encode(probe)).iterator();
            }),
        (partition, reply) -> {
          VectorProbe probe = Wire.decode(reply, VectorProbe.class);
          if (probe.rows > 0) {
            found.set(probe);
          }
        });
    return requireNonNull(found.get());
  }

  private void look(scala.collection.Iterator<?> elements, FrameColumn column) {
    while (rows < ROWS && elements.hasNext()) {
      Object element = elements.next();
      if (element instanceof ColumnarBatch batch) {
        for (int row = 0; row < batch.numRows() && rows < ROWS; row++) {
          look(batch.getRow(row), column);
        }
      } else {
        look((InternalRow) element, column);
      }
    }
  }

  private void look(InternalRow row, FrameColumn column) {
    if (!row.isNullAt(column.ordinal())) {
      FrameColumn.Entries cell = column.entries(row);
      width = width == 0 ? cell.size() : width;
      entries += cell.values().numElements();
      rows++;
    }
  }
}
