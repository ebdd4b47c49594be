package dev.tiller.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.Tiller;
import dev.tiller.api.BadInputException;
import dev.tiller.api.Problem;
import dev.tiller.api.Result;
import dev.tiller.api.SampleFunction;
import dev.tiller.api.Solver;
import dev.tiller.api.Status;
import dev.tiller.spark.internal.data.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparkTillerTest {
  /** y takes 0, 1, 2 and 3 equally often, so the objective is 1.25 + (1.5 - a)^2. */
  private static final Problem CAPPED =
      Tiller.problem("capped")
          .variable("a", 0)
          .minimize("E[(y - a)^2]")
          .subjectTo("cap", "a <= 1")
          .set("solver.driver_samples", "0");

  private static Dataset<Row> rows(SparkSession spark) {
    return spark.range(0, 4_000, 1, 3).selectExpr("id % 4 as y");
  }

  private static void assertSolved(Result result) {
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(1.5, within(1e-6));
  }

  private static int cached(SparkSession spark) {
    return spark.sparkContext().getPersistentRDDs().size();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eitherSerialiserWorksAndTheSessionIsLeftAsItWas(boolean kryo) {
    SparkSession spark = kryo ? Sessions.usual() : Sessions.with(Map.of());
    Object settings = spark.conf().getAll();
    int cachedBefore = cached(spark);
    SampleFunction inJava = (x, sample, seed) -> Math.pow(sample.number("y") - x.number("a"), 2);

    assertSolved(SparkTiller.solver(rows(spark)).solve(CAPPED));
    assertSolved(SparkTiller.solver(rows(spark)).solve(CAPPED.minimize(inJava)));

    assertThat(cached(spark)).isEqualTo(cachedBefore);
    assertThat(spark.conf().getAll()).isEqualTo(settings);
    assertThat(rows(spark).count()).isEqualTo(4_000);
  }

  @Test
  void neitherCancellingNorBadInputLeavesAnythingCached() {
    SparkSession spark = Sessions.usual();
    int cachedBefore = cached(spark);
    AtomicBoolean begun = new AtomicBoolean();
    Solver solver = SparkTiller.solver(rows(spark));

    Result cancelled =
        solver.onProgress(progress -> begun.set(true)).cancelWhen(begun::get).solve(CAPPED);

    assertThat(cancelled.status()).isEqualTo(Status.INTERRUPTED);
    assertThatThrownBy(() -> solver.solve(CAPPED.minimize("y - a")))
        .isInstanceOf(BadInputException.class);
    assertThat(cached(spark)).isEqualTo(cachedBefore);
  }

  @Test
  void theProblemItsDataAndItsResultsMayBeOnAnotherFileSystem(@TempDir Path folder)
      throws IOException {
    SparkSession spark = Sessions.usual();
    spark.conf().set("fs.viewfs.mounttable.test.link./jobs", folder.toUri().toString());
    Files.writeString(folder.resolve("y 1.csv"), "y\n0\n1\n2\n3\n");
    Files.writeString(folder.resolve("p.yaml"), "data: {path: y*.csv}\n" + CAPPED);
    Problem problem =
        SparkTiller.read(spark, "viewfs://test/jobs/p.yaml").set("solver.checkpoint_seconds", "0");
    Solver solver = SparkTiller.solver(spark).resumeIn("viewfs://test/jobs/out");

    assertSolved(solver.solve(problem));
    Result again = solver.solve(problem);

    assertSolved(again);
    assertThat(again.notes()).anyMatch(note -> note.startsWith("Resumed from"));
    assertThat(folder.resolve("out/result.json")).content().contains("Resumed from");
    assertThat(folder.resolve("out").toFile().list())
        .noneMatch(name -> name.contains("lock") || name.contains(".tmp"));
  }

  @Test
  void aFileSystemThatHadoopDoesNotKnowIsBadInput() {
    assertThatThrownBy(() -> SparkTiller.read(Sessions.usual(), "nosuch:///p.yaml"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("No FileSystem for scheme");
  }
}
