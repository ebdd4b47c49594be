package dev.tiller.spark;

import dev.tiller.api.Problem;
import dev.tiller.api.Solver;
import dev.tiller.internal.problem.Draft;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.run.DraftProblem;
import dev.tiller.internal.run.SourceSolver;
import dev.tiller.internal.storage.Storage;
import dev.tiller.spark.internal.data.SparkSource;
import dev.tiller.spark.internal.storage.HadoopStorage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The Java API on the caller's own Spark session, which Tiller never stops or reconfigures. Paths
 * may be on any Hadoop file system that the session can reach; one with no scheme is local.
 */
public final class SparkTiller {
  private SparkTiller() {}

  /**
   * The problem in a file, whose paths are relative to it.
   *
   * @throws BadInputException if the file cannot be read, or is not a YAML mapping
   */
  public static Problem read(SparkSession spark, String file) {
    return new DraftProblem(ProblemReader.open(HadoopStorage.of(spark), file));
  }

  /** A solver for problems that name a path, table or query, or that have no data. */
  public static Solver solver(SparkSession spark) {
    Storage storage = HadoopStorage.of(spark);
    return SourceSolver.of(SparkSource.of(spark, storage), Draft::spec, storage);
  }

  /** A solver on these rows, which stand in for any path, table or query that a problem names. */
  public static Solver solver(Dataset<Row> rows) {
    return SourceSolver.of(
        SparkSource.of(rows), Draft::specForCallerRows, HadoopStorage.of(rows.sparkSession()));
  }
}
