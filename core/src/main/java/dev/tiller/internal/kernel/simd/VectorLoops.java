package dev.tiller.internal.kernel.simd;

import dev.tiller.internal.kernel.Loops;
import dev.tiller.internal.kernel.PlainLoops;
import dev.tiller.internal.kernel.Series;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The twin of {@link PlainLoops} on the Vector API, four or eight numbers at a time. */
public final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() < 8
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_512;
  private static final int WIDTH = SPECIES.length();

  /** Whether the lanes fill four vectors rather than two. The compiler drops the other branch. */
  private static final boolean NARROW = WIDTH == 4;

  // A number in place of a vector inlines so much more code that the compiler gives up, and boxes.
  private static final DoubleVector ZERO = all(0);
  private static final DoubleVector ONE = all(1);
  private static final DoubleVector TWO = all(2);
  private static final DoubleVector LEAST = all(Double.MIN_NORMAL);
  private static final DoubleVector MOST = all(Double.MAX_VALUE);
  private static final DoubleVector EXP_RANGE = all(Series.EXP_RANGE);
  private static final DoubleVector LOG2_E = all(Series.LOG2_E);
  private static final DoubleVector ROUNDER = all(Series.ROUNDER);
  private static final DoubleVector LN2_HIGH = all(Series.LN2_HIGH);
  private static final DoubleVector LN2_LOW = all(Series.LN2_LOW);
  private static final DoubleVector BIASED_ROUNDER = all(Series.ROUNDER + Series.EXPONENT_BIAS);
  private static final LongVector ONE_BITS = bits(Series.ONE_BITS);
  private static final LongVector FRACTION_MASK = bits(Series.FRACTION_MASK);
  private static final LongVector ROOT_HALF_BITS = bits(Series.ROOT_HALF_BITS);
  private static final LongVector ROOT_HALF_TO_ONE = bits(Series.ONE_BITS - Series.ROOT_HALF_BITS);
  private static final LongVector ROUNDER_BITS = bits(Double.doubleToRawLongBits(Series.ROUNDER));

  // The coefficients of each power: 1/k! for the exponential, and 2/k for the logarithm.
  private static final DoubleVector E2 = all(1 / 2.0);
  private static final DoubleVector E3 = all(1 / 6.0);
  private static final DoubleVector E4 = all(1 / 24.0);
  private static final DoubleVector E5 = all(1 / 120.0);
  private static final DoubleVector E6 = all(1 / 720.0);
  private static final DoubleVector E7 = all(1 / 5040.0);
  private static final DoubleVector E8 = all(1 / 40320.0);
  private static final DoubleVector E9 = all(1 / 362880.0);
  private static final DoubleVector E10 = all(1 / 3628800.0);
  private static final DoubleVector E11 = all(1 / 39916800.0);
  private static final DoubleVector E12 = all(1 / 479001600.0);
  private static final DoubleVector E13 = all(1 / 6227020800.0);
  private static final DoubleVector L3 = all(2 / 3.0);
  private static final DoubleVector L5 = all(2 / 5.0);
  private static final DoubleVector L7 = all(2 / 7.0);
  private static final DoubleVector L9 = all(2 / 9.0);
  private static final DoubleVector L11 = all(2 / 11.0);
  private static final DoubleVector L13 = all(2 / 13.0);
  private static final DoubleVector L15 = all(2 / 15.0);
  private static final DoubleVector L17 = all(2 / 17.0);
  private static final DoubleVector L19 = all(2 / 19.0);
  private static final DoubleVector L21 = all(2 / 21.0);

  /** Refuses a processor with narrower registers, on which the API is slower than plain loops. */
  public VectorLoops() {
    if (DoubleVector.SPECIES_PREFERRED.length() < WIDTH) {
      throw new UnsupportedOperationException("The processor has no 256-bit vectors.");
    }
  }

  @Override
  public void exp(double[] in, double[] out, int count) {
    int i = 0;
    while (i < count) {
      i = expInRange(in, out, i, count);
      for (int end = Math.min(i + WIDTH, count); i < end; i++) {
        out[i] = PlainLoops.exp(in[i]);
      }
    }
  }

  /** Works until it meets an extreme argument, and returns how far it came. */
  private static int expInRange(double[] in, double[] out, int from, int count) {
    int i = from;
    for (; i <= count - WIDTH; i += WIDTH) {
      DoubleVector x = load(in, i);
      if (!x.abs().compare(VectorOperators.LE, EXP_RANGE).allTrue()) {
        break;
      }
      DoubleVector rounded = x.mul(LOG2_E).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = x.sub(k.mul(LN2_HIGH)).sub(k.mul(LN2_LOW));
      DoubleVector r2 = r.mul(r);
      DoubleVector even = r2.mul(E12).add(E10).mul(r2).add(E8).mul(r2).add(E6).mul(r2).add(E4);
      DoubleVector odd = r2.mul(E13).add(E11).mul(r2).add(E9).mul(r2).add(E7).mul(r2).add(E5);
      DoubleVector sum =
          even.mul(r2).add(E2).add(odd.mul(r2).add(E3).mul(r)).mul(r2).add(r).add(ONE);
      LongVector scale =
          rounded
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHL, Series.FRACTION_BITS)
              .add(ONE_BITS);
      sum.mul(scale.reinterpretAsDoubles()).intoArray(out, i);
    }
    return i;
  }

  @Override
  public void log(double[] in, double[] out, int count) {
    int i = 0;
    while (i < count) {
      i = logInRange(in, out, i, count);
      for (int end = Math.min(i + WIDTH, count); i < end; i++) {
        out[i] = PlainLoops.log(in[i]);
      }
    }
  }

  private static int logInRange(double[] in, double[] out, int from, int count) {
    int i = from;
    for (; i <= count - WIDTH; i += WIDTH) {
      DoubleVector x = load(in, i);
      if (!x.compare(VectorOperators.GE, LEAST).allTrue()
          || !x.compare(VectorOperators.LE, MOST).allTrue()) {
        break;
      }
      LongVector bits = x.reinterpretAsLongs().add(ROOT_HALF_TO_ONE);
      DoubleVector k =
          bits.lanewise(VectorOperators.LSHR, Series.FRACTION_BITS)
              .add(ROUNDER_BITS)
              .reinterpretAsDoubles()
              .sub(BIASED_ROUNDER);
      DoubleVector f = bits.and(FRACTION_MASK).add(ROOT_HALF_BITS).reinterpretAsDoubles().sub(ONE);
      DoubleVector s = f.div(f.add(TWO));
      DoubleVector s2 = s.mul(s);
      DoubleVector s4 = s2.mul(s2);
      DoubleVector even = s4.mul(L19).add(L15).mul(s4).add(L11).mul(s4).add(L7).mul(s4).add(L3);
      DoubleVector odd = s4.mul(L21).add(L17).mul(s4).add(L13).mul(s4).add(L9).mul(s4).add(L5);
      DoubleVector tail = even.mul(s2).add(odd.mul(s4)).sub(f).mul(s).add(k.mul(LN2_LOW));
      tail.add(f).add(k.mul(LN2_HIGH)).intoArray(out, i);
    }
    return i;
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  private static LongVector bits(long value) {
    return LongVector.broadcast(SPECIES.withLanes(long.class), value);
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  @Override
  public void fold(double[] in, int from, int count, double[] lanes, int at) {
    DoubleVector s0 = load(lanes, at);
    DoubleVector s1 = load(lanes, at + WIDTH);
    DoubleVector s2 = NARROW ? load(lanes, at + 8) : ZERO;
    DoubleVector s3 = NARROW ? load(lanes, at + 12) : ZERO;
    int i = 0;
    for (; i <= count - LANES; i += LANES) {
      s0 = s0.add(load(in, from + i));
      s1 = s1.add(load(in, from + i + WIDTH));
      if (NARROW) {
        s2 = s2.add(load(in, from + i + 8));
        s3 = s3.add(load(in, from + i + 12));
      }
    }
    s0.intoArray(lanes, at);
    s1.intoArray(lanes, at + WIDTH);
    if (NARROW) {
      s2.intoArray(lanes, at + 8);
      s3.intoArray(lanes, at + 12);
    }
    for (int lane = at; i < count; i++) {
      lanes[lane++] += in[from + i];
    }
  }

  @Override
  public void foldFourColumns(
      double[] cells, int[] starts, double[] factors, int count, double[] lanes, int at) {
    int whole = count - count % LANES;
    for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
      foldTwoVectors(cells, starts, factors, lane, whole, lanes, at + lane);
    }
    PlainLoops.foldFourColumns(cells, starts, factors, whole, count, lanes, at);
  }

  private static void foldTwoVectors(
      double[] cells, int[] starts, double[] factors, int from, int count, double[] lanes, int at) {
    int a = starts[0];
    int b = starts[1];
    int c = starts[2];
    int d = starts[3];
    DoubleVector a0 = load(lanes, at);
    DoubleVector a1 = load(lanes, at + WIDTH);
    DoubleVector b0 = load(lanes, at + LANES);
    DoubleVector b1 = load(lanes, at + LANES + WIDTH);
    DoubleVector c0 = load(lanes, at + 2 * LANES);
    DoubleVector c1 = load(lanes, at + 2 * LANES + WIDTH);
    DoubleVector d0 = load(lanes, at + 3 * LANES);
    DoubleVector d1 = load(lanes, at + 3 * LANES + WIDTH);
    for (int i = from; i < count; i += LANES) {
      DoubleVector x = load(factors, i);
      DoubleVector y = load(factors, i + WIDTH);
      a0 = a0.add(load(cells, a + i).mul(x));
      a1 = a1.add(load(cells, a + i + WIDTH).mul(y));
      b0 = b0.add(load(cells, b + i).mul(x));
      b1 = b1.add(load(cells, b + i + WIDTH).mul(y));
      c0 = c0.add(load(cells, c + i).mul(x));
      c1 = c1.add(load(cells, c + i + WIDTH).mul(y));
      d0 = d0.add(load(cells, d + i).mul(x));
      d1 = d1.add(load(cells, d + i + WIDTH).mul(y));
    }
    a0.intoArray(lanes, at);
    a1.intoArray(lanes, at + WIDTH);
    b0.intoArray(lanes, at + LANES);
    b1.intoArray(lanes, at + LANES + WIDTH);
    c0.intoArray(lanes, at + 2 * LANES);
    c1.intoArray(lanes, at + 2 * LANES + WIDTH);
    d0.intoArray(lanes, at + 3 * LANES);
    d1.intoArray(lanes, at + 3 * LANES + WIDTH);
  }

  @Override
  public void addFourColumns(
      double[] cells, int[] starts, double[] weights, double[] out, int count) {
    int a = starts[0];
    int b = starts[1];
    int c = starts[2];
    int d = starts[3];
    DoubleVector wa = DoubleVector.broadcast(SPECIES, weights[0]);
    DoubleVector wb = DoubleVector.broadcast(SPECIES, weights[1]);
    DoubleVector wc = DoubleVector.broadcast(SPECIES, weights[2]);
    DoubleVector wd = DoubleVector.broadcast(SPECIES, weights[3]);
    int i = 0;
    for (; i <= count - WIDTH; i += WIDTH) {
      DoubleVector first = load(cells, a + i).mul(wa).add(load(cells, b + i).mul(wb));
      DoubleVector second = load(cells, c + i).mul(wc).add(load(cells, d + i).mul(wd));
      load(out, i).add(first.add(second)).intoArray(out, i);
    }
    PlainLoops.addFourColumns(cells, starts, weights, out, i, count);
  }

  @Override
  public void multiply(double[] a, int from, double[] b, double[] out, int at, int count) {
    int i = 0;
    for (; i <= count - WIDTH; i += WIDTH) {
      load(a, from + i).mul(load(b, i)).intoArray(out, at + i);
    }
    for (; i < count; i++) {
      out[at + i] = a[from + i] * b[i];
    }
  }

  @Override
  public void crossProducts(double[] left, double[] cells, int[] starts, int count, double[] out) {
    // Sums that start from a constant vector would be boxed in every turn of the loop.
    Arrays.fill(out, 0, LEFT * RIGHT * PARTS, 0);
    for (int part = 0; part < PARTS; part += WIDTH) {
      crossProducts(left, cells, starts, count, out, part);
    }
    PlainLoops.finishCrossProducts(left, cells, starts, count, out);
  }

  private static void crossProducts(
      double[] left, double[] cells, int[] starts, int count, double[] out, int part) {
    int first = starts[0];
    int second = starts[1];
    int whole = count - count % PARTS;
    DoubleVector a0 = load(out, part);
    DoubleVector a1 = load(out, part + PARTS);
    DoubleVector b0 = load(out, part + 2 * PARTS);
    DoubleVector b1 = load(out, part + 3 * PARTS);
    DoubleVector c0 = load(out, part + 4 * PARTS);
    DoubleVector c1 = load(out, part + 5 * PARTS);
    DoubleVector d0 = load(out, part + 6 * PARTS);
    DoubleVector d1 = load(out, part + 7 * PARTS);
    for (int i = part; i < whole; i += PARTS) {
      DoubleVector x = load(cells, first + i);
      DoubleVector y = load(cells, second + i);
      DoubleVector a = load(left, i);
      DoubleVector b = load(left, count + i);
      DoubleVector c = load(left, 2 * count + i);
      DoubleVector d = load(left, 3 * count + i);
      a0 = a0.add(a.mul(x));
      a1 = a1.add(a.mul(y));
      b0 = b0.add(b.mul(x));
      b1 = b1.add(b.mul(y));
      c0 = c0.add(c.mul(x));
      c1 = c1.add(c.mul(y));
      d0 = d0.add(d.mul(x));
      d1 = d1.add(d.mul(y));
    }
    a0.intoArray(out, part);
    a1.intoArray(out, part + PARTS);
    b0.intoArray(out, part + 2 * PARTS);
    b1.intoArray(out, part + 3 * PARTS);
    c0.intoArray(out, part + 4 * PARTS);
    c1.intoArray(out, part + 5 * PARTS);
    d0.intoArray(out, part + 6 * PARTS);
    d1.intoArray(out, part + 7 * PARTS);
  }
}
