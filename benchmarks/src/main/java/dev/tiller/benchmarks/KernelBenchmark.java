package dev.tiller.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.tiller.benchmarks.simd.HandWrittenLogistic;
import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.LoopChoice;
import dev.tiller.internal.kernel.Loops;
import dev.tiller.internal.kernel.Outer;
import dev.tiller.internal.kernel.PassJob;
import dev.tiller.internal.kernel.PlainLoops;
import dev.tiller.internal.kernel.Plan;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.random.Stream64;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The logistic loss and its gradient for each row of 50 columns: the formula kernel beside a
 * hand-written loop.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBenchmark.BLOCKS * Block.CAPACITY)
@Fork(3)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
public class KernelBenchmark {
  /** 13 MB in all, which the last cache holds: the arithmetic is measured, not the memory. */
  static final int BLOCKS = 64;

  private static final int COLUMNS = SyntheticTables.COLUMNS;

  private final Block[] blocks = new Block[BLOCKS];
  private final double[] x = Vectors.of(COLUMNS + 1, j -> 0.3 * Math.sin(j));
  private final HandWrittenLogistic byHand = new HandWrittenLogistic(Block.CAPACITY);
  private final Loops vector = LoopChoice.vector().orElseThrow();
  private final Loops plain = new PlainLoops();
  private final Job.Accumulator kernel;

  /** Makes the synthetic blocks, and compiles the formula. */
  public KernelBenchmark() {
    Stream64 random = new Stream64(0);
    int rows = Block.CAPACITY;
    Arrays.setAll(
        blocks,
        b ->
            new Block(
                rows,
                Vectors.of(
                    (COLUMNS + 1) * rows,
                    i -> i < COLUMNS * rows ? random.nextNormal() : random.nextInt(2)),
                new SparseRows[0],
                0,
                new int[rows]));
    Layout.Field features =
        new Layout.Field(
            true,
            List.of(new Layout.Dense(IntStream.range(0, COLUMNS).boxed().toList())),
            List.of());
    Layout layout =
        new Layout(
            Map.of("features", features, "label", Layout.Field.column(COLUMNS)), Map.of(), null);
    Model model = Model.of(ProblemReader.read(Races.logistic("unread", "", "")), layout);
    Plan plan = Plan.of(List.of(model.results().get(0).node()));
    kernel =
        new PassJob(
                plan,
                Depth.GROUPED_GRADIENTS,
                new double[][][] {new Outer(plan).parameters(x, new double[0])})
            .open();
  }

  /** The hand-written loop. */
  @Benchmark
  public double handWritten() {
    double[] gradient = new double[x.length];
    double loss = 0;
    for (Block block : blocks) {
      loss += byHand.add(block.dense(), x, gradient);
    }
    return loss + Arrays.stream(gradient).sum();
  }

  /** The formula kernel on vector loops. */
  @Benchmark
  public double vectorKernel() {
    return formula(vector);
  }

  /** The formula kernel on plain loops. */
  @Benchmark
  public double plainKernel() {
    return formula(plain);
  }

  private double formula(Loops loops) {
    LoopChoice.pin(loops);
    for (Block block : blocks) {
      kernel.add(block, 0);
    }
    return Arrays.stream(kernel.drain()).sum() - BLOCKS * Block.CAPACITY;
  }

  /** Checks that the loops agree, runs them, and prints the ratios. */
  public static void main(String[] arguments) throws RunnerException {
    KernelBenchmark check = new KernelBenchmark();
    if (!(Math.abs(check.handWritten() / check.vectorKernel() - 1) < 1e-10)) {
      throw new IllegalStateException("The hand-written loop and the kernel disagree.");
    }
    Map<String, Double> times = new HashMap<>();
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include(KernelBenchmark.class.getName())
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run()) {
      times.put(result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore());
    }
    double byHand = requireNonNull(times.get("handWritten"));
    new TreeMap<>(times)
        .forEach(
            (name, time) -> Figures.line("%-14s %6.1f ns a row  %.2fx", name, time, time / byHand));
  }
}
