package dev.tiller.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.local.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadEngineTest {
  private static final int ROWS = 40_000;

  /** Sums a function of the position whose terms differ so in size that their order shows. */
  private record Terms(double cost, int length, boolean runsUserCode, Runnable onBlock)
      implements Job {
    Terms(double cost) {
      this(cost, 1, false, () -> {});
    }

    @Override
    public Accumulator open() {
      return new Accumulator() {
        private double[] sums = new double[length];

        @Override
        public void add(Block block, long serial) {
          onBlock.run();
          for (int row = 0; row < block.rows(); row++) {
            sums[0] += Math.exp(20 * Math.sin((double) block.position(row)));
          }
        }

        @Override
        public double[] drain() {
          double[] drained = sums;
          sums = new double[length];
          return drained;
        }
      };
    }
  }

  private static Engine sortedTable(int rows, long seed) {
    return Tables.of(Map.of("x", IntStream.range(0, rows).asDoubleStream().toArray()), seed)
        .engine();
  }

  /** Each sample's position by its serial; the table's one column must hold that position. */
  private static Map<Long, Long> members(Engine engine, Sample sample, double cost) {
    TreeMap<Long, Long> members = new TreeMap<>();
    BiConsumer<Block, Long> visitor =
        (block, serial) -> {
          for (int row = 0; row < block.rows(); row++) {
            assertThat(members.put(serial + row, block.position(row))).isNull();
            if (block.denseCount() > 0) {
              assertThat(block.dense()[row]).isEqualTo((double) block.position(row));
            }
          }
        };
    assertThat(engine.sum(new Visit(visitor, cost, false), sample)).containsExactly(members.size());
    return members;
  }

  @Test
  void levelsAreNestedRandomQuartersOfASortedTable() {
    try (Engine engine = sortedTable(ROWS, 0)) {
      Set<Long> below = new HashSet<>(members(engine, Sample.WHOLE, 1).values());
      assertThat(below).hasSize(ROWS);
      for (int level = 1; level < engine.levelSizes().length; level++) {
        Set<Long> rows = new HashSet<>(members(engine, new Sample.Level(level), 1).values());
        double expected = ROWS / Math.pow(4, level);
        assertThat(below.containsAll(rows)).isTrue();
        assertThat((long) rows.size()).isEqualTo(engine.levelSizes()[level]);
        assertThat((double) rows.size()).isCloseTo(expected, within(4 * Math.sqrt(expected) + 1));
        assertThat(rows.stream().mapToLong(Long::longValue).average().orElseThrow())
            .isCloseTo(ROWS / 2.0, within(4 * ROWS / Math.sqrt(12.0 * rows.size())));
        below = rows;
      }
      assertThat(engine.sum(new Terms(1), new Sample.Level(Levels.COUNT))).containsExactly(0);
    }
  }

  @Test
  void anotherSeedGivesOtherLevels() {
    try (Engine one = sortedTable(2_000, 1);
        Engine other = sortedTable(2_000, 2)) {
      assertThat(members(one, new Sample.Level(1), 1))
          .isNotEqualTo(members(other, new Sample.Level(1), 1));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 1e4, 1e7})
  void aSampleHasTheSameMembersHoweverItIsDivided(double cost) {
    try (Engine engine = sortedTable(5_000, 0)) {
      for (Sample sample :
          List.of(
              Sample.WHOLE,
              new Sample.Level(2),
              new Sample.Batch(7, 3_001),
              new Sample.Range(9, 1_500))) {
        assertThat(members(engine, sample, cost)).isEqualTo(members(engine, sample, 1));
      }
    }
  }

  @Test
  void aRangeHoldsItsPositions() {
    try (Engine engine = new ThreadEngine(Shelf.NONE)) {
      long first = 1L << 50;
      assertThat(members(engine, new Sample.Range(first, 1_300), 1e3).values())
          .containsExactlyElementsOf(LongStream.range(first, first + 1_300).boxed().toList());
      assertThat(engine.levelSizes()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 400, 100_000})
  void batchesDrawUniformlyWithReplacement(int size) {
    int rows = 1_000;
    int draws = size == 1 ? 20_000 : 100_000;
    double[] counts = new double[rows];
    try (Engine engine = sortedTable(rows, 0)) {
      for (int key = 0; key < draws / size; key++) {
        members(engine, new Sample.Batch(key, size), 1)
            .values()
            .forEach(row -> counts[row.intValue()]++);
      }
    }
    double expected = (double) draws / rows;
    double chiSquare =
        Arrays.stream(counts).map(n -> (n - expected) * (n - expected) / expected).sum();
    assertThat(chiSquare).isCloseTo(rows - 1, within(4 * Math.sqrt(2.0 * (rows - 1))));
  }

  @Test
  void sumsHaveTheSameBitsOnAnyNumberOfThreads() {
    List<Sample> samples =
        List.of(new Sample.Range(0, 100_000), new Sample.Range(5, 3), new Sample.Range(0, 0));
    List<List<double[]>> results = new ArrayList<>();
    for (int threads : new int[] {1, 2, 7}) {
      try (Engine engine = new ThreadEngine(Shelf.NONE, new Crew(threads))) {
        results.add(engine.sum(new Terms(500), samples));
      }
    }
    double plain =
        LongStream.range(0, 100_000).mapToDouble(i -> Math.exp(20 * Math.sin((double) i))).sum();
    assertThat(results.get(0).get(0)[0]).isCloseTo(plain, withinPercentage(1e-10));
    assertThat(results.get(1)).containsExactlyElementsOf(results.get(0));
    assertThat(results.get(2)).containsExactlyElementsOf(results.get(0));
  }

  @Test
  void aSmallRoundStaysOnTheCallingThread() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    try (Engine engine = sortedTable(1_000, 0)) {
      engine.sum(
          new Terms(50, 1, false, () -> threads.add(Thread.currentThread())),
          List.of(Sample.WHOLE, new Sample.Level(1)));
    }
    assertThat(threads).containsExactly(Thread.currentThread());
  }

  @Test
  void aFewSimulatorCallsAreSpreadOverAllWorkers() {
    CountDownLatch together = new CountDownLatch(4);
    Runnable meet =
        () -> {
          together.countDown();
          assertThatCode(() -> assertThat(together.await(30, TimeUnit.SECONDS)).isTrue())
              .doesNotThrowAnyException();
        };
    try (Engine engine = new ThreadEngine(Shelf.NONE, new Crew(4))) {
      engine.sum(new Terms(1, 1, true, meet), new Sample.Range(0, 32));
    }
    assertThat(together.getCount()).isZero();
  }

  @Test
  void longSumsAreDrainedSeldom() {
    List<Sample> million = List.of(new Sample.Range(0, 1_000_000));
    assertThat(Unit.divide(new Terms(200, 1_000_000, false, () -> {}), million, Shelf.NONE))
        .hasSizeLessThan(4);
    assertThat(Unit.divide(new Terms(200), million, Shelf.NONE)).hasSizeGreaterThan(64);
  }

  @Test
  void theSignalEndsARoundAndInterruptsAWaitingSimulator() {
    AtomicBoolean raised = new AtomicBoolean();
    Runnable hang =
        () -> {
          raised.set(true);
          assertThatThrownBy(() -> Thread.sleep(Long.MAX_VALUE))
              .isInstanceOf(InterruptedException.class);
        };
    try (Engine engine = new ThreadEngine(Shelf.NONE)) {
      engine.stopWhen(raised::get);
      assertThatThrownBy(() -> engine.sum(new Terms(1, 1, true, hang), new Sample.Range(0, 1)))
          .isInstanceOf(Stopped.class);
      raised.set(false);
      Job endless = new Terms(10, 1, false, () -> raised.set(true));
      assertThatThrownBy(() -> engine.sum(endless, new Sample.Range(0, 1L << 50)))
          .isInstanceOf(Stopped.class);
    }
  }

  @Test
  void aFailureReachesTheCallerAsItselfAndTheEngineGoesOn() {
    OracleFailure failure = new OracleFailure("the simulator exited");
    Runnable fail =
        () -> {
          throw failure;
        };
    try (Engine engine = new ThreadEngine(Shelf.NONE)) {
      assertThatThrownBy(() -> engine.sum(new Terms(1e4, 1, true, fail), new Sample.Range(0, 999)))
          .isSameAs(failure);
      assertThat(members(engine, new Sample.Range(0, 999), 1e4)).hasSize(999);
    }
  }
}
