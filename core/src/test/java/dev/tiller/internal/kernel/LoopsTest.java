package dev.tiller.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.solve.Case;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LoopsTest {
  private static final double[] EXTREMES = {
    0,
    -0.0,
    1,
    -1,
    708,
    -708,
    709.7,
    -745,
    1e308,
    -1e308,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };

  private final Loops plain = new PlainLoops();

  private static double[] numbers(Random random, int count) {
    return Vectors.of(
        count,
        i ->
            random.nextInt(20) == 0
                ? EXTREMES[random.nextInt(EXTREMES.length)]
                : random.nextGaussian() * Math.pow(10, random.nextInt(-4, 3)));
  }

  @Test
  void exponentialAndLogarithmAreWithinTwoLastBitsOfTheJdks() {
    for (double x : numbers(new Random(1), 200_000)) {
      assertClose(PlainLoops.exp(x), StrictMath.exp(x));
      assertClose(PlainLoops.log(x), StrictMath.log(x));
      assertClose(PlainLoops.log(1 + x), StrictMath.log(1 + x));
    }
  }

  private static void assertClose(double found, double expected) {
    if (Double.compare(found, expected) != 0) {
      assertThat(found).isCloseTo(expected, within(2 * Math.ulp(expected)));
    }
  }

  @Test
  void theVectorLoopsGiveThePlainLoopsBits() {
    Optional<Loops> vector = LoopChoice.vector();
    assumeTrue(vector.isPresent(), "this processor has no 256-bit vectors");
    for (int count = 0; count < 100; count++) {
      assertThat(Arrays.toString(runAll(vector.get(), count)))
          .isEqualTo(Arrays.toString(runAll(plain, count)));
    }
  }

  private static double[] runAll(Loops loops, int count) {
    Random random = new Random(count);
    double[] wild = numbers(random, count);
    double[] tame = Case.normals(random, 4 * count + 10);
    double[][] out = Matrices.of(7, k -> Vectors.filled(count + 70, 0.5));
    loops.exp(wild, out[0], count);
    loops.log(Vectors.of(count, i -> i % 31 == 0 ? wild[i] : Math.abs(wild[i])), out[1], count);
    loops.fold(tame, 3, count, out[2], 2);
    loops.foldFourColumns(tame, new int[] {5, 1, 8, 3}, tame, count, out[3], 1);
    loops.multiply(tame, 6, tame, out[5], 2, count);
    loops.crossProducts(tame, tame, new int[] {9, 4}, count, out[6]);
    loops.addFourColumns(tame, new int[] {7, 0, 2, 9}, tame, out[4], count);
    return Arrays.stream(out).flatMapToDouble(Arrays::stream).toArray();
  }
}
