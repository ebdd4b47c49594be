package dev.tiller.spark.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.local.LocalSource;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.spark.internal.engine.Partitioning;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Loads tables on either engine, and compares them. */
public final class Loads {
  private static final List<Sample> SAMPLES =
      List.of(
          Sample.WHOLE,
          new Sample.Level(1),
          new Sample.Level(3),
          new Sample.Batch(1, 5),
          new Sample.Batch(2, 3_000));

  private Loads() {}

  /** A problem with the given keys under {@code data} and {@code solver}. */
  public static ProblemSpec spec(String data, String terms, String solver) {
    return ProblemReader.read(
        "data: {%s}\nvariables: {t: 0}\nsolver: {%s}\nminimize: |-\n  E[t + %s]\n"
            .formatted(data, solver, terms));
  }

  /** A problem on files, all of whose rounds run on Spark. */
  public static ProblemSpec spec(Path path, String keys, String terms) {
    return spec("path: '%s', %s".formatted(path, keys), terms, "driver_samples: 0");
  }

  /** A problem on a caller's rows. */
  public static ProblemSpec callerSpec(String terms, String solver) {
    return ProblemReader.read(
        "variables: {t: 0}\nsolver: {%s}\nminimize: E[t + %s]".formatted(solver, terms));
  }

  public static Table onSpark(SparkSession session, ProblemSpec spec) {
    return SparkSource.of(session, new LocalStorage()).load(spec, LoadListener.SILENT);
  }

  /** Loads in partitions of a few thousand bytes, so that a small file has many. */
  static Table inPartitions(SparkSession session, ProblemSpec spec, int bytes) {
    return SparkSource.of(
            session.sparkContext(), () -> session, new LocalStorage(), new Partitioning(2, bytes))
        .load(spec, LoadListener.SILENT);
  }

  static Table inProcess(ProblemSpec spec) {
    return LocalSource.files(new LocalStorage()).load(spec, LoadListener.SILENT);
  }

  /** Asserts that two tables give the same samples, row for row, and closes them. */
  static void assertSameSamples(Table actual, Table expected) {
    try (Engine one = actual.engine();
        Engine other = expected.engine()) {
      assertThat(one.levelSizes()).isEqualTo(other.levelSizes());
      assertThat(one.sum(RowJob.digest(actual.layout()), SAMPLES))
          .containsExactlyElementsOf(other.sum(RowJob.digest(expected.layout()), SAMPLES));
      assertThat(actual.summary().rowsSkipped()).isEqualTo(expected.summary().rowsSkipped());
      assertThat(actual.summary().rowsDropped()).isEqualTo(expected.summary().rowsDropped());
    }
  }
}
