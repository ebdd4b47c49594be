package dev.tiller.spark.internal.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.DataFiles;
import dev.tiller.internal.data.load.PartitionLoader;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.plan.Planner;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.spark.internal.engine.Partitioning;
import dev.tiller.spark.internal.engine.SparkJobs;
import dev.tiller.spark.internal.parquet.ParquetInput;
import dev.tiller.spark.internal.parquet.Unsupported;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tiller's decoder of Parquet must give what Spark's own reader does. */
class ParquetTest {
  private static final String KEYS =
      "missing: skip, vectors: {v: [%s, onehot(word), onehot(flag), onehot(tenth), onehot(huge)]}";
  private static final List<String> PLAIN_COLUMNS =
      List.of("few", "noisy", "single", "flag", "xs", "ns", "digits");
  private static final String[] SYNTHETIC = {
    "id",
    "if(id % 11 = 0 or id between 900 and 1700, null, int(id % 5) - 2) AS few",
    "if(id % 13 = 0, null, randn(1)) AS noisy",
    "float(rand(2)) AS single",
    "float(id % 3 / 10) AS tenth",
    "9007199254740993 + id % 2 AS huge",
    "if(id % 17 = 0, null, rand(3) < 0.3) AS flag",
    "if(id % 19 = 0, null, concat('wört', id % 6)) AS word",
    "string(id * 3) AS digits",
    "if(id % 23 = 0, null, transform(sequence(1, 37), i -> if(id % 29 = i, null, sin(id * i)))) AS xs",
    "array(int(id % 4), 7) AS ns"
  };

  @TempDir Path folder;
  private final SparkSession session = Sessions.usual();

  private Path write(int files, String options) {
    Dataset<Row> frame = session.range(0, 4_000, 1, files).selectExpr(SYNTHETIC);
    DataFrameWriter<Row> writer =
        frame.write().option("parquet.block.size", 200_000).option("parquet.page.size", 3_000);
    for (String option : options.split(" ", -1)) {
      writer = writer.option(option.split("=", 2)[0], option.split("=", 2)[1]);
    }
    writer.parquet(folder.resolve("t").toString());
    return folder.resolve("t");
  }

  /**
   * Loads the files, checks them against Spark's reading, and returns whether Tiller decoded them.
   */
  private boolean agreesWithSpark(Path path, String keys, String terms) {
    session.read().parquet(path.toString()).createOrReplaceTempView("stored");
    ProblemSpec spec = Loads.spec(path, keys, terms);
    Table own = Loads.inPartitions(session, spec, 500_000);
    Table sparks =
        Loads.onSpark(session, Loads.spec("table: stored, " + keys, terms, "driver_samples: 0"));
    assertThat(own.layout()).isEqualTo(sparks.layout());
    assertThat(own.summary().columns()).isEqualTo(sparks.summary().columns());
    Loads.assertSameSamples(own, sparks);
    List<DataFile> files = DataFiles.find(new LocalStorage(), spec.data().location()).files();
    try {
      ParquetInput input = new ParquetInput(new LocalStorage(), files, "t");
      Projection projection = Planner.plan(spec, spec.data(), input, Decimals.USUAL).projection();
      return input
              .partitions(
                  projection,
                  new SparkJobs(session.sparkContext(), () -> false),
                  new Partitioning(2, 1 << 20))
              .count()
          > 0;
    } catch (Unsupported e) {
      return false;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "compression=snappy, true",
    "compression=zstd parquet.enable.dictionary=false, true",
    "compression=gzip parquet.dictionary.page.size=500, true",
    "compression=none, true",
    "compression=snappy parquet.writer.version=v2, false"
  })
  void everyCodecAndEncodingGivesSparksCells(String options, boolean decoded) {
    assertThat(
            agreesWithSpark(
                write(2, options), KEYS.formatted(String.join(", ", PLAIN_COLUMNS)), "sum(v)"))
        .isEqualTo(decoded);
  }

  @Test
  void pagesOfTheSecondVersionAreDecodedWhereTheirEncodingsAreTheUsual() {
    Path path = write(1, "parquet.writer.version=v2");
    assertThat(agreesWithSpark(path, KEYS.formatted("few, noisy, flag, xs, ns"), "sum(v)"))
        .isTrue();
  }

  @Test
  void manyFilesWithListsInTheOldLayoutAreDecoded() {
    session.conf().set("spark.sql.parquet.writeLegacyFormat", true);
    assertThat(
            agreesWithSpark(
                write(34, "compression=snappy"), KEYS.formatted("id, xs, ns"), "sum(v)"))
        .isTrue();
  }

  @Test
  void damagedBytesGiveTheSameRowsOrACleanError() throws IOException {
    ProblemSpec spec =
        Loads.spec(
            write(1, "compression=snappy"),
            KEYS.formatted(String.join(", ", PLAIN_COLUMNS)),
            "id + sum(v)");
    DataFile file = DataFiles.find(new LocalStorage(), spec.data().location()).files().get(0);
    byte[] whole = Files.readAllBytes(Path.of(file.location()));
    long content = contentOf(spec, file);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 100; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] ^= (byte) (1 + random.nextInt(255));
      Files.write(Path.of(file.location()), damaged);
      try {
        assertThat(contentOf(spec, file)).isEqualTo(content);
      } catch (BadInputException | Unsupported clean) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  private long contentOf(ProblemSpec spec, DataFile file) {
    ParquetInput input = new ParquetInput(new LocalStorage(), List.of(file), "t");
    Projection projection = Planner.plan(spec, spec.data(), input, Decimals.USUAL).projection();
    Partitions one =
        input.partitions(
            projection,
            new SparkJobs(session.sparkContext(), () -> false),
            new Partitioning(1, 1 << 30));
    try (PartitionLoader loader = new PartitionLoader(projection, 0, one.pieces(0), () -> false)) {
      assertThat(Stream.generate(loader::next).takeWhile(Objects::nonNull).count()).isPositive();
      return loader.tally().content();
    }
  }
}
