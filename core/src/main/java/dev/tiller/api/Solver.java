package dev.tiller.api;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Solves problems on one source of rows. Get one from {@code Tiller} or {@code SparkTiller}.
 *
 * <p>It is immutable and may be shared by threads: each option returns a changed copy. It prints
 * nothing, never exits the JVM, and releases its threads, simulators and cached blocks before
 * {@link #solve} returns. Tiller alone implements this interface.
 */
public interface Solver {
  /**
   * Calls the listener after each iteration, on the solving thread. If it throws, so does solve.
   */
  Solver onProgress(Consumer<Progress> listener);

  /**
   * Ends the solve as {@link Status#INTERRUPTED}, with its best point, soon after the signal
   * becomes true. The signal is polled often, from several threads.
   */
  Solver cancelWhen(BooleanSupplier signal);

  /** Begins at an earlier answer. Variables are matched by name, and components by label. */
  Solver warmStart(Result earlier);

  /** Writes the result files and checkpoints to a folder. Without this, nothing is written. */
  Solver writeTo(String folder);

  /** Like {@link #writeTo}, but goes on from the folder's newest checkpoint if it has one. */
  Solver resumeIn(String folder);

  /**
   * Solves a problem. Every ending but bad input is a result: look at its status.
   *
   * @throws BadInputException if the problem, its data or the folder is at fault
   * @throws java.io.UncheckedIOException if the folder fails while the results are written
   */
  Result solve(Problem problem);
}
