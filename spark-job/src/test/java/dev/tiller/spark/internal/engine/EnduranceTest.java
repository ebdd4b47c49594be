package dev.tiller.spark.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Sample;
import dev.tiller.spark.internal.data.Loads;
import dev.tiller.spark.internal.data.RowJob;
import dev.tiller.spark.internal.data.Sessions;
import dev.tiller.spark.internal.data.SparkSource;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.BlockId;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Thousands of rounds leave nothing behind on the driver. Their time is printed, not judged. */
@Tag("slow")
class EnduranceTest {
  private static final int ROUNDS = 5_000;

  /** Spark remembers its last 1,000 jobs, so growth is measured from after those. */
  private static final int SETTLED = 2_000;

  /** Large enough to travel as a broadcast: kept, the points would add 240 MB. */
  private static final int VARIABLES = 10_000;

  private static final long NOISE_BYTES = 8 << 20;

  private record Held(int broadcasts, long bytes) {}

  @Test
  void fiveThousandRoundsGrowNeitherBroadcastsNorTheHeap() throws InterruptedException {
    Dataset<Row> rows = Sessions.usual().range(0, 1_000, 1, 2).toDF();
    Table table =
        SparkSource.of(rows).load(Loads.callerSpec("id", "driver_samples: 0"), LoadListener.SILENT);
    try (Engine engine = table.engine()) {
      run(engine, 0, SETTLED / 2);
      run(engine, SETTLED / 2, SETTLED);
      Held early = held();
      run(engine, SETTLED, ROUNDS - 1_000);
      run(engine, ROUNDS - 1_000, ROUNDS);
      Held late = held();

      System.out.println(
          "After " + SETTLED + " rounds: " + early + "; after " + ROUNDS + ": " + late);
      assertThat(engine.sparkJobs()).isGreaterThanOrEqualTo(ROUNDS);
      assertThat(late.broadcasts()).isLessThanOrEqualTo(early.broadcasts());
      assertThat(late.bytes()).isLessThan(early.bytes() + NOISE_BYTES);
    }
  }

  private static void run(Engine engine, int from, int to) {
    long started = System.nanoTime();
    for (int round = from; round < to; round++) {
      double[] point = new double[VARIABLES];
      Arrays.fill(point, round);
      assertThat(
              engine.sum(
                  RowJob.of((block, row, serial, sums) -> sums[0] += point[row]), Sample.WHOLE))
          .containsExactly(1_000.0 * round);
    }
    System.out.printf(
        Locale.ROOT,
        "Rounds %d to %d: %.1f ms each%n",
        from,
        to,
        (System.nanoTime() - started) / 1e6 / (to - from));
  }

  /** Spark drops each job's own broadcast after a collection, so this waits for it to finish. */
  private static Held held() throws InterruptedException {
    int before = Integer.MAX_VALUE;
    int now = broadcasts();
    for (int still = 0; still < 3; still = now == before ? still + 1 : 0) {
      System.gc();
      Thread.sleep(500);
      before = now;
      now = broadcasts();
    }
    return new Held(now, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
  }

  private static int broadcasts() {
    return SparkEnv.get().blockManager().getMatchingBlockIds(BlockId::isBroadcast).size();
  }
}
