package dev.tiller.spark.internal.data;

import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.spark.internal.engine.Shipped;
import dev.tiller.spark.internal.engine.SparkJobs;
import dev.tiller.spark.internal.engine.Wire;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** The splits of a file scan with their positions, as a task opens them. */
record ScanPartitions(
    FileScan scan, List<List<Split>> splits, Projection projection, List<FrameColumn> columns)
    implements Partitions {

  record Split(PartitionedFile file, FrameReader.Origin origin) implements Serializable {}

  private record Counting(FileScan scan, List<List<PartitionedFile>> runs)
      implements Serializable {}

  /**
   * Finds the position of each split.
   *
   * @param bare gives the same scan with no columns, which reads only the footers of columnar files
   */
  static List<List<Split>> locate(
      List<List<PartitionedFile>> runs, Supplier<FileScan> bare, SparkJobs jobs) {
    long[][] counts = new long[runs.size()][1];
    if (runs.size() > 1 || (runs.size() == 1 && runs.get(0).size() > 1)) {
      try (Shipped<Counting> work =
          Shipped.lasting(jobs.context(), Counting.class, new Counting(bare.get(), runs))) {
        jobs.run(
            "Tiller: count rows",
            runs.size(),
            (run, task) -> Wire.encode(count(work.own(), run, task)),
            (run, reply) -> counts[run] = Wire.decode(reply, long[].class));
      }
    }
    List<List<Split>> located = new ArrayList<>();
    long position = 0;
    long fileStart = 0;
    for (int run = 0; run < runs.size(); run++) {
      List<Split> splits = new ArrayList<>();
      for (PartitionedFile file : runs.get(run)) {
        fileStart = file.start() == 0 ? position : fileStart;
        long rows = counts[run][splits.size()];
        splits.add(
            new Split(
                file, new FrameReader.Origin(FileScan.name(file), position, position - fileStart)));
        position += rows;
      }
      located.add(splits);
    }
    return located;
  }

  private static long[] count(Counting work, int run, TaskContext task) {
    List<PartitionedFile> splits = work.runs().get(run);
    long[] counts = new long[splits.size()];
    for (int i = 0; i < counts.length; i++) {
      scala.collection.Iterator<?> elements = work.scan().read(splits.get(i), task);
      while (elements.hasNext()) {
        counts[i] += elements.next() instanceof ColumnarBatch batch ? batch.numRows() : 1;
      }
    }
    return counts;
  }

  @Override
  public int count() {
    return splits.size();
  }

  @Override
  public List<Supplier<RowReader>> pieces(int partition) {
    List<Supplier<RowReader>> pieces = new ArrayList<>();
    for (Split split : splits.get(partition)) {
      pieces.add(
          () ->
              new FrameReader(
                  scan.read(split.file(), TaskContext.get()), projection, columns, split.origin()));
    }
    return pieces;
  }
}
