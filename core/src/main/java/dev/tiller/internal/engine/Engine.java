package dev.tiller.internal.engine;

import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The seam between the solvers and the machines: evaluate this job on these samples, and give me
 * the sums. Sums are added in a fixed order, so the same call always returns the same bits.
 */
public interface Engine extends AutoCloseable {
  /**
   * Runs one round.
   *
   * @return the job's sums over each of the samples
   * @throws OracleFailure if a simulator or the cluster fails
   * @throws Stopped if the engine's stop signal is raised during the round
   */
  List<double[]> sum(Job job, List<Sample> samples);

  /** Runs one round on one sample. */
  default double[] sum(Job job, Sample sample) {
    return sum(job, List.of(sample)).get(0);
  }

  /** The rows in {@code Sample.Level(k)} for each k from zero; none if there is no table. */
  long[] levelSizes();

  /** How many Spark jobs the rounds and the load have run. */
  int sparkJobs();

  /** Sets the signal that is polled during a round, to end it early. */
  void stopWhen(BooleanSupplier signal);

  /** Releases threads and cached blocks. */
  @Override
  void close();
}
