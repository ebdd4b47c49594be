package dev.tiller.spark.internal.engine;

import dev.tiller.internal.engine.Feeder;
import dev.tiller.internal.engine.Shelf;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * The task of a round that needs no cached partition: every {@code tasks}-th unit, summed by
 * itself. The bits of the total do not depend on the number of tasks.
 *
 * @param shelf a small table; null for endless samples
 */
record UnitSums(Shipped<Round> round, @Nullable Shipped<Shelf> shelf, int tasks)
    implements SparkJobs.Work {

  @Override
  public byte[] reply(int task, TaskContext context) {
    Round work = round.shared();
    Shelf rows = shelf == null ? Shelf.NONE : shelf.shared();
    List<double[]> sums = new ArrayList<>();
    try (Feeder feeder = work.open(context)) {
      for (int unit = task; unit < work.units().size(); unit += tasks) {
        sums.add(work.units().get(unit).sum(rows, feeder));
      }
    }
    return Wire.encodeSums(sums);
  }
}
