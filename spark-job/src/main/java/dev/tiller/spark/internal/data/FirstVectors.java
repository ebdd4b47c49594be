package dev.tiller.spark.internal.data;

import dev.tiller.internal.data.load.VectorCell;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.spark.internal.engine.DerivedRdd;
import dev.tiller.spark.internal.engine.SparkJobs;
import dev.tiller.spark.internal.engine.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/** The task that looks at the first cells of a frame's column of arrays or ML vectors. */
record FirstVectors(FrameColumn column) implements DerivedRdd.Maker<InternalRow, byte[]> {
  /** The type of a frame's only column. */
  static ColumnType typeOf(Dataset<Row> frame, SparkJobs jobs) {
    String name = frame.schema().fields()[0].name();
    // A frame with a limit has one partition, or none if it is empty.
    Dataset<Row> first =
        frame.where(FrameInput.quoted(name).isNotNull()).limit(VectorCell.Probe.CELLS);
    List<VectorCell.Probe> probes = new ArrayList<>(List.of(new VectorCell.Probe()));
    jobs.run(
        "Tiller: look at a vector column",
        new DerivedRdd<>(
            first.queryExecution().toRdd(),
            byte[].class,
            new FirstVectors(FrameInput.column(frame.schema(), name))),
        (partition, reply) -> probes.add(Wire.decode(reply, VectorCell.Probe.class)));
    return Collections.max(probes, Comparator.comparingInt(VectorCell.Probe::cells)).type();
  }

  @Override
  public Iterator<byte[]> make(
      int partition, TaskContext task, Supplier<scala.collection.Iterator<InternalRow>> parent) {
    VectorCell.Probe probe = new VectorCell.Probe();
    VectorCell cell = new VectorCell();
    for (scala.collection.Iterator<InternalRow> rows = parent.get(); rows.hasNext(); ) {
      column.read(rows.next(), cell);
      probe.see(cell);
    }
    return List.of(Wire.encode(probe)).iterator();
  }
}
