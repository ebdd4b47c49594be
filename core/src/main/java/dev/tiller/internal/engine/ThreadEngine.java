package dev.tiller.internal.engine;

import java.util.List;
import java.util.function.BooleanSupplier;

/** Evaluates rounds on this JVM's cores. A small round runs on the calling thread alone. */
public final class ThreadEngine implements Engine {
  private final Shelf shelf;
  private final Crew crew;
  private volatile BooleanSupplier stop = () -> false;

  /** An engine on all cores. */
  public ThreadEngine(Shelf shelf) {
    this(shelf, Crew.ofAllCores());
  }

  /** An engine that owns the given crew. */
  public ThreadEngine(Shelf shelf, Crew crew) {
    this.shelf = shelf;
    this.crew = crew;
  }

  @Override
  public List<double[]> sum(Job job, List<Sample> samples) {
    List<Unit> units = Unit.divide(job, samples, shelf);
    OrderedSums sums = new OrderedSums(samples.size(), job.length());
    if (!job.runsUserCode() && (units.size() == 1 || isSmall(job, samples))) {
      try (Feeder feeder = new Feeder(job, stop)) {
        for (Unit unit : units) {
          sums.add(unit.output(), unit.ordinal(), unit.sum(shelf, feeder));
        }
      }
    } else {
      crew.run(units.size(), job.runsUserCode(), stop, items -> share(job, units, items, sums));
    }
    return sums.totals();
  }

  private boolean isSmall(Job job, List<Sample> samples) {
    double nanos = 0;
    for (Sample sample : samples) {
      nanos += job.cost() * shelf.count(sample);
    }
    return nanos < 2 * Unit.LEAST_NANOS;
  }

  private void share(Job job, List<Unit> units, Crew.Items items, OrderedSums sums) {
    int item = items.take();
    if (item < 0) {
      return;
    }
    try (Feeder feeder = new Feeder(job, items::abandoned)) {
      for (; item >= 0; item = items.take()) {
        Unit unit = units.get(item);
        sums.add(unit.output(), unit.ordinal(), unit.sum(shelf, feeder));
      }
    }
  }

  @Override
  public long[] levelSizes() {
    return shelf.levelSizes();
  }

  @Override
  public int sparkJobs() {
    return 0;
  }

  @Override
  public void stopWhen(BooleanSupplier signal) {
    stop = signal;
  }

  @Override
  public void close() {
    crew.close();
  }
}
