package dev.tiller.spark.internal.engine;

import dev.tiller.internal.engine.Feeder;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Unit;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;

/** A job with its samples, as tasks receive it. */
record Round(Job job, List<Sample> samples, List<Unit> units) implements Serializable {
  /** Where simulators look for the files that were sent with {@code --files}. */
  private static final String FILES_PROPERTY = "tiller.files";

  /** Opens a task's share of the job. */
  Feeder open(TaskContext task) {
    if (job.runsUserCode()) {
      System.setProperty(FILES_PROPERTY, SparkFiles.getRootDirectory());
    }
    return new Feeder(job, task::isInterrupted);
  }
}
