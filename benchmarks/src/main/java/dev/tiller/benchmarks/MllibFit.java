package dev.tiller.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Fits MLlib's logistic regression, and prints figures in the shape of Tiller's result file.
 *
 * <p>MLlib caches its own blocks, so the input is left uncached, as its manual advises. That cache
 * fills during its first pass of the loss: the pass counts as load, to MLlib's advantage on solve
 * time.
 */
public final class MllibFit {
  private MllibFit() {}

  /** Takes the table, the ridge, and whether the coefficients are bounded below by zero. */
  public static void main(String[] arguments) throws TimeoutException {
    // As for Tiller, the load begins with the start of Spark.
    long start = System.currentTimeMillis();
    SparkSession spark = SparkSession.builder().getOrCreate();
    List<Long> ends = Collections.synchronizedList(new ArrayList<>());
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onJobEnd(SparkListenerJobEnd end) {
                ends.add(end.time());
              }
            });
    Dataset<Row> table = spark.read().parquet(arguments[0]);
    LogisticRegression regression =
        new LogisticRegression()
            .setRegParam(Double.parseDouble(arguments[1]))
            .setStandardization(false)
            .setMaxIter(1000);
    if (Boolean.parseBoolean(arguments[2])) {
      regression.setLowerBoundsOnCoefficients(Matrices.zeros(1, SyntheticTables.COLUMNS));
    }
    double[] history = regression.fit(table).summary().objectiveHistory();
    long end = System.currentTimeMillis();
    spark.sparkContext().listenerBus().waitUntilEmpty();
    // The first three jobs read the schema, take the moments and fill the cache.
    long loaded = ends.get(2);
    Figures.line(
        "{\"objective\": %s, \"work\": {\"load_seconds\": %s, \"solve_seconds\": %s, \"passes\": %d, \"spark_jobs\": %d}}",
        history[history.length - 1],
        (loaded - start) / 1e3,
        (end - loaded) / 1e3,
        ends.size() - 2,
        ends.size());
    spark.stop();
  }
}
