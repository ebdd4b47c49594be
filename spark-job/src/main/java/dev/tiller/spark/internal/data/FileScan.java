package dev.tiller.spark.internal.data;

import dev.tiller.internal.storage.LocalStorage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.FileScanRDD;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.types.StructType;

/**
 * The scan under a DataFrame that only picks columns of files. Driving it directly gives columnar
 * batches with no generated code, and the files in name order, which Spark does not keep.
 */
record FileScan(FileScanRDD rdd, StructType schema) implements Serializable {
  /** The scan of a frame, if the frame does nothing else. */
  static Optional<FileScan> of(Dataset<Row> frame) {
    SparkPlan plan = frame.queryExecution().sparkPlan();
    if (plan instanceof ProjectExec project
        && project.outputSet().subsetOf(project.child().outputSet())) {
      plan = project.child();
    }
    return plan instanceof FileSourceScanExec scan && scan.inputRDD() instanceof FileScanRDD files
        ? Optional.of(new FileScan(files, scan.schema()))
        : Optional.empty();
  }

  /** The files' splits, in the order of their rows. It can be called on the driver only. */
  List<PartitionedFile> splits() {
    List<PartitionedFile> splits = new ArrayList<>();
    for (Partition partition : rdd.partitions()) {
      splits.addAll(List.of(((FilePartition) partition).files()));
    }
    Map<String, String> keys = new HashMap<>();
    // With the least character for the slash, a folder sorts as its name does.
    Function<PartitionedFile, String> key =
        split ->
            keys.computeIfAbsent(split.urlEncodedPath(), path -> name(split).replace('/', '\0'));
    splits.sort(Comparator.comparing(key).thenComparingLong(PartitionedFile::start));
    return splits;
  }

  static String name(PartitionedFile split) {
    return LocalStorage.plain(split.toPath().toString());
  }

  /** A split's internal rows, or its columnar batches. */
  scala.collection.Iterator<?> read(PartitionedFile split, TaskContext task) {
    return rdd.compute(new FilePartition(task.partitionId(), new PartitionedFile[] {split}), task);
  }
}
