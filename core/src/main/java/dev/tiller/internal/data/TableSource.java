package dev.tiller.internal.data;

import dev.tiller.internal.problem.ProblemSpec;

/** Where a problem's rows come from: files, arrays or Spark. */
@FunctionalInterface
public interface TableSource {
  /**
   * Reads the rows that the problem uses, once. A problem with no {@code data} gets an empty layout
   * and an engine for endless samples. The caller closes the table's engine.
   *
   * @throws dev.tiller.api.BadInputException if the data is at fault, or does not fit the formulas
   * @throws dev.tiller.internal.engine.Stopped if the listener cancels
   * @throws dev.tiller.internal.engine.OracleFailure if the cluster fails
   */
  Table load(ProblemSpec spec, LoadListener listener);
}
