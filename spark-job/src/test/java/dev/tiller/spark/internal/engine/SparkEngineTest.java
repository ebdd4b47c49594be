package dev.tiller.spark.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Shelf;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.engine.ThreadEngine;
import dev.tiller.spark.internal.data.Loads;
import dev.tiller.spark.internal.data.RowJob;
import dev.tiller.spark.internal.data.Sessions;
import dev.tiller.spark.internal.data.SparkSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.util.SizeEstimator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

public class SparkEngineTest {
  public static final int ROWS = 20_000;
  public static final AtomicInteger CALLS = new AtomicInteger();

  /** Terms so different in size that the order of adding them shows in the last bits. */
  public static final RowJob.Term UNEVEN =
      (block, row, serial, sums) ->
          sums[0] += Math.exp(20 * Math.sin((double) block.position(row)));

  private static final RowJob.Term FIRST_COLUMN =
      (block, row, serial, sums) -> sums[0] += block.dense()[row];
  private static final RowJob.Term ON_EXECUTOR =
      (block, row, serial, sums) -> sums[0] = TaskContext.get() == null ? 0 : 1;

  private static Engine engine(Dataset<Row> frame, String terms, String solver) {
    return SparkSource.of(frame)
        .load(Loads.callerSpec(terms, solver), LoadListener.SILENT)
        .engine();
  }

  private static Engine numbers(int partitions, String solver) {
    return engine(Sessions.usual().range(0, ROWS, 1, partitions).toDF(), "id", solver);
  }

  private static Engine endless(String solver) {
    return Loads.onSpark(Sessions.usual(), Loads.callerSpec("1", solver)).engine();
  }

  private static int jobsOf(Engine engine, Job job, Sample... samples) {
    int before = engine.sparkJobs();
    engine.sum(job, List.of(samples));
    return engine.sparkJobs() - before;
  }

  @Test
  void smallSamplesStayOnTheDriverAndAListIsOneJob() {
    RowJob job = RowJob.of(UNEVEN);
    try (Engine engine = numbers(4, "")) {
      assertThat(jobsOf(engine, job, new Sample.Level(3))).isZero();
      assertThat(jobsOf(engine, job, new Sample.Level(1), new Sample.Level(2))).isZero();
      assertThat(jobsOf(engine, job, Sample.WHOLE, new Sample.Level(1), new Sample.Batch(1, 9)))
          .isOne();
      assertThat(engine.sum(new RowJob(1, 1, true, ON_EXECUTOR), new Sample.Level(4))[0])
          .isPositive();
      assertThat(System.getProperty("tiller.files")).isNotEmpty();
    }
    try (Engine engine = numbers(4, "driver_samples: 2000")) {
      lose(1);
      assertThat(jobsOf(engine, job, new Sample.Level(2))).as("the copy, by a job").isOne();
      assertThat(jobsOf(engine, job, new Sample.Level(2))).isZero();
      assertThat(jobsOf(engine, job, new Sample.Level(1))).isOne();
    }
    try (Engine engine = numbers(4, "driver_samples: 0")) {
      assertThat(jobsOf(engine, job, new Sample.Level(5))).isOne();
    }
  }

  @Test
  void aLocalDriverReadsALargeCacheItselfToTheBitsOfAJob() {
    RowJob job = RowJob.of(UNEVEN);
    // 48 MB, which is too much to copy.
    Dataset<Row> frame =
        Sessions.usual().range(0, 300_000, 1, 5).selectExpr("array_repeat(id, 20) AS x");
    List<Sample> samples = List.of(new Sample.Batch(3, 9_000), new Sample.Level(1));
    try (Engine engine = engine(frame, "sum(x)", "")) {
      int before = engine.sparkJobs();
      List<double[]> direct = engine.sum(job, samples);
      assertThat(engine.sparkJobs()).isEqualTo(before);
      assertThat(jobsOf(engine, job, Sample.WHOLE)).isOne();
      lose(3);
      assertThat(engine.sum(job, samples)).containsExactlyElementsOf(direct);
      assertThat(engine.sparkJobs()).isEqualTo(before + 2);
    }
  }

  @Test
  void endlessSamplesHaveTheBitsOfTheThreadEngineAndTheLargestRunsOnSpark() {
    RowJob job = new RowJob(1, 300, false, UNEVEN);
    List<Sample> samples = List.of(new Sample.Range(7, 50_000), new Sample.Range(0, 3));
    try (Engine spark = endless("");
        Engine threads = new ThreadEngine(Shelf.NONE)) {
      assertThat(spark.sum(job, samples)).containsExactlyElementsOf(threads.sum(job, samples));
      assertThat(jobsOf(spark, job, new Sample.Range(0, 10))).isZero();
      assertThat(jobsOf(spark, job, new Sample.Range(0, 60_000))).isOne();
    }
  }

  @Test
  void aFewSimulatorCallsOnOnePartitionAreSpreadOverTheCores() {
    RowJob byTask =
        new RowJob(2, 1, true, (block, row, serial, sums) -> sums[TaskContext.getPartitionId()]++);
    try (Engine engine = engine(Sessions.usual().range(0, 32, 1, 1).toDF(), "id", "")) {
      assertThat(engine.sum(byTask, Sample.WHOLE)).containsExactly(16, 16);
    }
  }

  @Test
  void aRetriedTaskAndALostPartitionChangeNoBit() {
    RowJob failingOnce =
        RowJob.of(
            (block, row, serial, sums) -> {
              UNEVEN.add(block, row, serial, sums);
              // Each core's task fails after it has summed some of its partitions.
              if (TaskContext.get().attemptNumber() == 0
                  && block.position(row) > ROWS * 2 / 3
                  && row == 100) {
                CALLS.incrementAndGet();
                throw new IllegalStateException("a passing fault");
              }
            });
    List<Sample> samples = List.of(Sample.WHOLE, new Sample.Batch(3, 9_000));
    try (Engine engine = numbers(7, "driver_samples: 0")) {
      List<double[]> first = engine.sum(RowJob.of(UNEVEN), samples);
      CALLS.set(0);
      assertThat(engine.sum(failingOnce, samples)).containsExactlyElementsOf(first);
      assertThat(CALLS).hasValue(2);
      lose(3);
      assertThat(engine.sum(failingOnce, samples)).containsExactlyElementsOf(first);
      assertThat(CALLS).as("over the RDD too").hasValue(4);
    }
  }

  private static void lose(int partition) {
    int rdd = Sessions.usual().sparkContext().getPersistentRDDs().values().head().id();
    SparkEnv.get().blockManager().removeBlock(new RDDBlockId(rdd, partition), true);
  }

  @Test
  void aLostPartitionOfAFileThatHasChangedFailsTheRun(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("d.csv"), "x\n1\n2\n");
    try (Engine engine = Loads.onSpark(Sessions.usual(), Loads.spec(file, "", "x")).engine()) {
      Files.writeString(file, "x\n1\n3\n");
      assertThat(engine.sum(RowJob.of(FIRST_COLUMN), Sample.WHOLE)).containsExactly(3);
      lose(0);
      assertThatThrownBy(() -> engine.sum(RowJob.of(FIRST_COLUMN), Sample.WHOLE))
          .isInstanceOf(OracleFailure.class)
          .hasMessageContaining("data changed");
    }
  }

  @Test
  void anOracleFailureArrivesAsItselfWithNoRetry() {
    RowJob failing =
        RowJob.of(
            (block, row, serial, sums) -> {
              CALLS.incrementAndGet();
              throw new OracleFailure("the simulator exited");
            });
    RowJob broken =
        RowJob.of(
            (block, row, serial, sums) -> {
              throw new IllegalStateException("no disk");
            });
    try (Engine engine = numbers(1, "driver_samples: 0")) {
      CALLS.set(0);
      assertThatThrownBy(() -> engine.sum(failing, Sample.WHOLE))
          .isInstanceOf(OracleFailure.class)
          .hasMessage("the simulator exited");
      assertThat(CALLS).hasValue(1);
      assertThatThrownBy(() -> engine.sum(broken, Sample.WHOLE))
          .isInstanceOf(OracleFailure.class)
          .hasMessage("A Spark job failed: no disk");
    }
  }

  @Test
  void theSignalCancelsAJobAndFreesItsCores() {
    RowJob counting =
        RowJob.of((block, row, serial, sums) -> sums[0] += CALLS.incrementAndGet() == 0 ? 0 : 1);
    try (Engine engine = endless("driver_samples: 0")) {
      CALLS.set(0);
      engine.stopWhen(() -> CALLS.get() != 0);
      assertThatThrownBy(() -> engine.sum(counting, new Sample.Range(0, 1L << 50)))
          .isInstanceOf(Stopped.class);
      engine.stopWhen(() -> false);
      assertThat(engine.sum(counting, new Sample.Range(0, 5))).containsExactly(5);
    }
  }

  @Test
  void aTreeAddsRunsOfPartitionsInOrder() {
    SparkJobs jobs = new SparkJobs(Sessions.usual().sparkContext(), () -> false);
    RDD<byte[]> replies = new NumberedRdd<>(jobs.context(), byte[].class, 40, new Parts());
    Map<Integer, double[]> runs = new TreeMap<>();
    jobs.run(
        "test",
        SumTree.reduce(replies, 16, 50),
        (run, reply) -> runs.put(run, Wire.decodeSums(reply, 0, 2)));
    double[][] expected = new double[3][2];
    for (int part = 0; part < 40; part++) {
      expected[part / 16][0] += Math.exp(20 * Math.sin(part));
      expected[part / 16][1] += part;
    }
    assertThat(runs.values()).containsExactly(expected);
  }

  private record Parts() implements NumberedRdd.Maker<byte[]> {
    @Override
    public Iterator<byte[]> make(int part, TaskContext task) {
      return List.of(Wire.encodeSums(List.of(new double[] {Math.exp(20 * Math.sin(part)), part})))
          .iterator();
    }
  }

  @Test
  @Tag("slow")
  void aThousandPartitionsGiveTheRightSum() {
    try (Engine engine = numbers(1_000, "driver_samples: 0")) {
      assertThat(engine.sum(RowJob.of(FIRST_COLUMN), Sample.WHOLE))
          .containsExactly(ROWS * (ROWS - 1.0) / 2);
    }
  }

  @Test
  void aDenseTableIsCachedInLittleMoreThanItsDoubles() {
    SparkSession session = Sessions.usual();
    try (Engine engine =
        engine(
            session.range(0, 50_000, 1, 2).selectExpr("array_repeat(id, 20) AS x"), "sum(x)", "")) {
      RDD<?> cached = session.sparkContext().getPersistentRDDs().values().head();
      long measured =
          cached
              .toJavaRDD()
              .map(
                  element ->
                      SizeEstimator.estimate(
                          element instanceof SizedBlock sized ? sized.block() : element))
              .reduce(Long::sum);
      assertThat(measured / (8.0 * 20 * engine.levelSizes()[0])).isBetween(1.0, 1.1);
    }
  }

  static Stream<Map<String, String>> serialisers() {
    return Stream.of(Sessions.STRICT_KRYO, Map.of());
  }

  @ParameterizedTest
  @MethodSource("serialisers")
  void aTableLargerThanMemorySpillsUnderEitherSerialiserAndLeavesNothing(
      Map<String, String> serialiser) {
    Map<String, String> settings = new HashMap<>(serialiser);
    settings.putAll(Map.of("spark.testing.memory", "8000000", "spark.testing.reservedMemory", "0"));
    SparkSession session = Sessions.with(settings);
    int rows = 100_000;
    session
        .range(0, rows, 1, 2)
        .selectExpr("array_repeat(id, 20) AS x", "id % 3 AS k")
        .createOrReplaceTempView("big");
    Table table =
        Loads.onSpark(
            session, Loads.spec("table: big, vectors: {v: [x, onehot(k)]}", "sum(v)", ""));
    Layout.Field field = table.layout().fields().get("v");
    RowJob last =
        RowJob.of(
            (block, row, serial, sums) ->
                sums[0] += Arrays.stream(RowJob.cells(field, block, row), 19, 22).sum());
    int rdd = session.sparkContext().getPersistentRDDs().values().head().id();
    BlockId first = new RDDBlockId(rdd, 0);
    try (Engine engine = table.engine()) {
      assertThat(SparkEnv.get().blockManager().getStatus(first).get().diskSize()).isPositive();
      assertThat(engine.sum(last, Sample.WHOLE)).containsExactly(rows * (rows - 1.0) / 2 + 66_666);
    }
    assertThat(SparkEnv.get().blockManager().getStatus(first).isEmpty()).isTrue();
    assertThat(session.sparkContext().getPersistentRDDs().isEmpty()).isTrue();
  }
}
