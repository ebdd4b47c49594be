package dev.tiller.internal.simulator;

import java.util.List;

/** One worker's way to call the user's simulator. */
public interface Simulator extends AutoCloseable {
  /**
   * Answers the requests in order, each with its value followed by its gradient, if that is wanted.
   *
   * @throws OracleFailure if the simulator fails
   */
  double[][] answer(List<Request> requests, boolean gradients);

  @Override
  default void close() {}
}
