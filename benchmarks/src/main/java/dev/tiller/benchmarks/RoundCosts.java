package dev.tiller.benchmarks;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.LoopChoice;
import dev.tiller.internal.kernel.Loops;
import dev.tiller.internal.kernel.PlainLoops;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.spark.TillerKryoRegistrator;
import dev.tiller.spark.internal.data.SparkSource;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Measures single rounds on a cached table, within one Spark session. */
public final class RoundCosts {
  private RoundCosts() {}

  /** Takes what to measure (pass, partitions or csv), and the table. */
  public static void main(String[] arguments) {
    SparkSession.Builder builder =
        SparkSession.builder()
            .config("spark.kryo.registrator", TillerKryoRegistrator.class.getName());
    boolean split = arguments[0].equals("partitions");
    if (split) {
      // Each file is then a partition, and each partition a task that is sent to another process.
      builder.config("spark.sql.files.maxPartitionBytes", 1).master(Launcher.SEPARATE_EXECUTOR);
    }
    SparkSession spark = builder.getOrCreate();
    if (arguments[0].equals("csv")) {
      String schema =
          IntStream.rangeClosed(0, SyntheticTables.COLUMNS)
              .mapToObj(j -> "c" + j + " double")
              .collect(Collectors.joining(","));
      Figures.line(
          "%s",
          Figures.seconds(() -> spark.read().schema(schema).csv(arguments[1]).cache().count()));
    } else {
      ProblemSpec spec =
          ProblemReader.read(Races.logistic(arguments[1], "", "") + "solver: {driver_samples: 0}");
      long before = heapInUse();
      Table table = SparkSource.of(spark, new LocalStorage()).load(spec, LoadListener.SILENT);
      try (Engine engine = table.engine()) {
        measure(spark, Model.of(spec, table.layout()), engine, split ? 5 : 30);
        if (!split) {
          double raw = 8.0 * (SyntheticTables.COLUMNS + 1) * engine.levelSizes()[0];
          Figures.line("the heap has grown by %.3fx the raw doubles", (heapInUse() - before) / raw);
        }
      }
    }
    spark.stop();
  }

  private static long heapInUse() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static void measure(SparkSession spark, Model model, Engine engine, int repeats) {
    Oracle oracle = new Oracles(model, new Rounds(engine)).all();
    double[] x = Vectors.filled(model.start().length, 1e-3);
    double[][] times = new double[3][repeats];
    for (int i = -repeats; i < repeats; i++) {
      times[0][Math.max(i, 0)] =
          Figures.seconds(() -> oracle.read(x, Sample.WHOLE, Depth.GROUPED_GRADIENTS));
      times[1][Math.max(i, 0)] = Figures.seconds(() -> engine.sum(new CellSum(), Sample.WHOLE));
      times[2][Math.max(i, 0)] =
          Figures.seconds(() -> oracle.read(x, new Sample.Level(6), Depth.GROUPED_GRADIENTS));
    }
    Figures.line(
        "%d partitions: value and gradient %.3f s, sum of the cells %.3f s: %.2fx; a round on next to no rows %.3f s",
        spark.sparkContext().getRDDStorageInfo()[0].numPartitions(),
        Figures.median(times[0]),
        Figures.median(times[1]),
        Figures.median(times[0]) / Figures.median(times[1]),
        Figures.median(times[2]));
  }

  /**
   * Reads every cell with vector instructions and does nothing else: the limit that memory sets.
   */
  private record CellSum() implements Job {
    @Override
    public int length() {
      return Loops.LANES;
    }

    @Override
    public double cost() {
      return SyntheticTables.COLUMNS;
    }

    @Override
    public Accumulator open() {
      Loops loops = LoopChoice.vector().orElseGet(PlainLoops::new);
      return new Accumulator() {
        private double[] lanes = new double[Loops.LANES];

        @Override
        public void add(Block block, long serial) {
          loops.fold(block.dense(), 0, block.dense().length, lanes, 0);
        }

        @Override
        public double[] drain() {
          double[] done = lanes;
          lanes = new double[done.length];
          return done;
        }
      };
    }
  }
}
