package example;

import dev.tiller.Columns;
import dev.tiller.Tiller;
import dev.tiller.api.Problem;
import dev.tiller.api.Result;
import dev.tiller.api.SampleFunction;
import dev.tiller.api.Status;
import dev.tiller.spark.SparkTiller;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Each way of using Tiller from Java, on synthetic numbers whose answers are known. */
public final class Tour {
  private Tour() {}

  public static void main(String[] arguments) throws IOException {
    Problem line = onArrays();
    fromAFile();
    withJavaCode();
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .getOrCreate()) {
      onSpark(spark, line);
    }
  }

  private static Problem onArrays() {
    Problem line =
        Tiller.problem("line")
            .variable("slope", 0)
            .variable("level", 0)
            .minimize("E[(y - level - slope * x)^2]")
            .subjectTo("gentle", "slope <= 1");
    Columns table =
        Columns.empty()
            .numbers("x", new double[] {0, 1, 2, 3})
            .numbers("y", new double[] {1, 3, 5, 7});
    Result result = Tiller.solver(table).solve(line);
    double level = result.variables().number("level");

    expect(result, level, 2.5);
    return line;
  }

  private static void fromAFile() {
    Problem portfolio = Tiller.read(Path.of("../portfolio.yaml"));
    Result first = Tiller.solver().solve(portfolio);
    AtomicBoolean cancelled = new AtomicBoolean();
    Result capped =
        Tiller.solver()
            .warmStart(first)
            .onProgress(progress -> System.out.println(progress.objective()))
            .cancelWhen(cancelled::get)
            .writeTo("target/capped")
            .solve(portfolio.set("variables.w.upper", "0.4"));

    expect(capped, capped.constraints().number("budget"), 0);
  }

  private static void withJavaCode() {
    SampleFunction miss =
        (x, sample, seed) -> Math.pow(x.number("aim") - new Random(seed).nextGaussian(3, 0.1), 2);
    Problem aim = Tiller.problem("aim").variable("aim", 0).minimize(miss);
    Result result = Tiller.solver().solve(aim);

    expect(result, result.variables().number("aim"), 3);
  }

  private static void onSpark(SparkSession spark, Problem line) {
    Dataset<Row> rows = spark.range(10_000).selectExpr("id % 4 as x", "1 + 2 * (id % 4) as y");
    Result result = SparkTiller.solver(rows).solve(line);

    expect(result, result.variables().number("level"), 2.5);
  }

  private static void expect(Result result, double found, double known) {
    System.out.println(result);
    if (result.status() != Status.OPTIMAL || !(Math.abs(found - known) < 0.01)) {
      throw new IllegalStateException("Expected " + known + ", but found " + found + ".");
    }
  }
}
