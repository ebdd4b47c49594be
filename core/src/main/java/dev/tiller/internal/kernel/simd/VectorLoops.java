package dev.tiller.internal.kernel.simd;

import dev.tiller.internal.kernel.Loops;
import dev.tiller.internal.kernel.PlainLoops;
import dev.tiller.internal.kernel.Series;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The twin of {@link PlainLoops} on the Vector API, four numbers at a time. */
public final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;

  // A number in place of a vector inlines so much more code that the compiler gives up, and boxes.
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
    if (DoubleVector.SPECIES_PREFERRED.length() < FOUR.length()) {
      throw new UnsupportedOperationException("The processor has no 256-bit vectors.");
    }
  }

  @Override
  public void exp(double[] in, double[] out, int count) {
    int i = 0;
    while (i < count) {
      i = expInRange(in, out, i, count);
      for (int end = Math.min(i + 4, count); i < end; i++) {
        out[i] = PlainLoops.exp(in[i]);
      }
    }
  }

  /** Works until it meets an extreme argument, and returns how far it came. */
  private static int expInRange(double[] in, double[] out, int from, int count) {
    int i = from;
    for (; i <= count - 4; i += 4) {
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
      for (int end = Math.min(i + 4, count); i < end; i++) {
        out[i] = PlainLoops.log(in[i]);
      }
    }
  }

  private static int logInRange(double[] in, double[] out, int from, int count) {
    int i = from;
    for (; i <= count - 4; i += 4) {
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
    return DoubleVector.broadcast(FOUR, value);
  }

  private static LongVector bits(long value) {
    return LongVector.broadcast(LongVector.SPECIES_256, value);
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(FOUR, array, at);
  }

  @Override
  public void fold(double[] in, int from, int count, double[] lanes, int at) {
    DoubleVector s0 = load(lanes, at);
    DoubleVector s1 = load(lanes, at + 4);
    DoubleVector s2 = load(lanes, at + 8);
    DoubleVector s3 = load(lanes, at + 12);
    int i = 0;
    for (; i <= count - LANES; i += LANES) {
      s0 = s0.add(load(in, from + i));
      s1 = s1.add(load(in, from + i + 4));
      s2 = s2.add(load(in, from + i + 8));
      s3 = s3.add(load(in, from + i + 12));
    }
    s0.intoArray(lanes, at);
    s1.intoArray(lanes, at + 4);
    s2.intoArray(lanes, at + 8);
    s3.intoArray(lanes, at + 12);
    for (int lane = at; i < count; i++) {
      lanes[lane++] += in[from + i];
    }
  }

  @Override
  public void foldProducts(double[] a, int from, double[] b, int count, double[] lanes, int at) {
    DoubleVector s0 = load(lanes, at);
    DoubleVector s1 = load(lanes, at + 4);
    DoubleVector s2 = load(lanes, at + 8);
    DoubleVector s3 = load(lanes, at + 12);
    int i = 0;
    for (; i <= count - LANES; i += LANES) {
      s0 = s0.add(load(a, from + i).mul(load(b, i)));
      s1 = s1.add(load(a, from + i + 4).mul(load(b, i + 4)));
      s2 = s2.add(load(a, from + i + 8).mul(load(b, i + 8)));
      s3 = s3.add(load(a, from + i + 12).mul(load(b, i + 12)));
    }
    s0.intoArray(lanes, at);
    s1.intoArray(lanes, at + 4);
    s2.intoArray(lanes, at + 8);
    s3.intoArray(lanes, at + 12);
    for (int lane = at; i < count; i++) {
      lanes[lane++] += a[from + i] * b[i];
    }
  }

  @Override
  public void addFourColumns(
      double[] cells, int[] starts, double[] weights, int at, double[] out, int count) {
    int a = starts[0];
    int b = starts[1];
    int c = starts[2];
    int d = starts[3];
    DoubleVector wa = DoubleVector.broadcast(FOUR, weights[at]);
    DoubleVector wb = DoubleVector.broadcast(FOUR, weights[at + 1]);
    DoubleVector wc = DoubleVector.broadcast(FOUR, weights[at + 2]);
    DoubleVector wd = DoubleVector.broadcast(FOUR, weights[at + 3]);
    int i = 0;
    for (; i <= count - 4; i += 4) {
      DoubleVector first = load(cells, a + i).mul(wa).add(load(cells, b + i).mul(wb));
      DoubleVector second = load(cells, c + i).mul(wc).add(load(cells, d + i).mul(wd));
      load(out, i).add(first.add(second)).intoArray(out, i);
    }
    PlainLoops.addFourColumns(cells, starts, weights, at, out, i, count);
  }
}
