package dev.tiller.spark.internal.engine;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.engine.OracleFailure;
import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkThrowable;

/** Tells, of what Spark throws, bad input from a failing cluster, and words it in one line. */
public final class SparkFaults {
  private static final int DEEPEST_CAUSE = 20;
  private static final int LONGEST_MESSAGE = 600;

  /** The class of SQL states for a value that is at fault, such as a failed cast. */
  private static final String DATA_EXCEPTION = "22";

  /** What readers throw at a damaged file, or at one whose types differ from the first file's. */
  private static final Set<String> FILE_FAULTS =
      Set.of(
          "SchemaColumnConvertNotSupportedException",
          "ParquetDecodingException",
          "FileFormatException",
          "IllegalEvolutionException");

  private SparkFaults() {}

  /** What to throw for a job that failed. */
  static RuntimeException ofJob(Throwable failure) {
    for (Throwable cause : chain(failure)) {
      if (cause instanceof BadInputException || cause instanceof OracleFailure) {
        return (RuntimeException) cause;
      }
      if (cause instanceof UncheckedIOException
          && cause.getCause() instanceof FileNotFoundException) {
        return new OracleFailure(
            "A Spark job failed: "
                + cause.getMessage()
                + " Every executor must be able to read the data.");
      }
    }
    return isBadData(failure)
        ? new BadInputException("Spark cannot read the data: " + reason(failure))
        : new OracleFailure("A Spark job failed: " + reason(failure));
  }

  /** Whether the content of the data is at fault, so that another try would fail too. */
  public static boolean isBadData(Throwable failure) {
    for (Throwable cause : chain(failure)) {
      String state = cause instanceof SparkThrowable known ? known.getSqlState() : null;
      if (FILE_FAULTS.contains(cause.getClass().getSimpleName())
          || (state != null && state.startsWith(DATA_EXCEPTION))
          || String.valueOf(cause.getMessage()).contains("is not a Parquet file")) {
        return true;
      }
    }
    return false;
  }

  /** The first lines of the outermost cause that says something, and of the innermost. */
  public static String reason(Throwable failure) {
    List<Throwable> chain = chain(failure);
    int outer = 0;
    while (outer + 1 < chain.size() && isWrapper(firstLine(chain.get(outer)))) {
      outer++;
    }
    String first = firstLine(chain.get(outer));
    String last = firstLine(chain.get(chain.size() - 1));
    return first.contains(last) ? first : first + " " + last;
  }

  private static boolean isWrapper(String message) {
    return message.startsWith("Job aborted")
        || message.startsWith("Exception thrown in awaitResult");
  }

  private static String firstLine(Throwable fault) {
    String message = fault.getMessage();
    String line =
        (message == null || fault instanceof Error ? fault.toString() : message)
            .strip()
            .lines()
            .findFirst()
            .orElse("");
    return line.length() > LONGEST_MESSAGE ? line.substring(0, LONGEST_MESSAGE) + "..." : line;
  }

  private static List<Throwable> chain(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable cause = failure;
        cause != null && chain.size() < DEEPEST_CAUSE;
        cause = cause.getCause()) {
      chain.add(cause);
    }
    return chain;
  }
}
