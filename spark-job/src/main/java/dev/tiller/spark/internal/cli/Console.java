package dev.tiller.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.report.ProgressLog;
import dev.tiller.internal.report.Summary;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a command has of the process around it.
 *
 * @param terminal whether a person is watching {@code err}
 * @param signal the number of the signal that asked the process to stop, or zero
 */
record Console(PrintStream out, PrintStream err, boolean terminal, IntSupplier signal) {
  boolean interrupted() {
    return signal.getAsInt() != 0;
  }

  void complain(@Nullable String message) {
    err.println("tiller: " + Summary.ofMessage(String.valueOf(message)));
  }

  /** A log of progress on {@code err}, or one that goes nowhere. */
  ProgressLog log(boolean quiet) {
    return ProgressLog.start(
        quiet ? new PrintStream(OutputStream.nullOutputStream(), false, UTF_8) : err, terminal);
  }
}
