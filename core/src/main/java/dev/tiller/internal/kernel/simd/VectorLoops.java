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
  private static final long ROUNDER_BITS = Double.doubleToRawLongBits(Series.ROUNDER);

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
      DoubleVector x = DoubleVector.fromArray(FOUR, in, i);
      if (!x.abs().compare(VectorOperators.LE, Series.EXP_RANGE).allTrue()) {
        break;
      }
      DoubleVector rounded = x.mul(Series.LOG2_E).add(Series.ROUNDER);
      DoubleVector k = rounded.sub(Series.ROUNDER);
      DoubleVector r = x.sub(k.mul(Series.LN2_HIGH)).sub(k.mul(Series.LN2_LOW));
      DoubleVector r2 = r.mul(r);
      DoubleVector even = r2.mul(1 / 479001600.0).add(1 / 3628800.0);
      even = even.mul(r2).add(1 / 40320.0).mul(r2).add(1 / 720.0).mul(r2).add(1 / 24.0);
      DoubleVector odd = r2.mul(1 / 6227020800.0).add(1 / 39916800.0);
      odd = odd.mul(r2).add(1 / 362880.0).mul(r2).add(1 / 5040.0).mul(r2).add(1 / 120.0);
      DoubleVector sum =
          even.mul(r2).add(0.5).add(odd.mul(r2).add(1 / 6.0).mul(r)).mul(r2).add(r).add(1);
      LongVector scale =
          rounded
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHL, Series.FRACTION_BITS)
              .add(Series.ONE_BITS);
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
      DoubleVector x = DoubleVector.fromArray(FOUR, in, i);
      if (!x.compare(VectorOperators.GE, Double.MIN_NORMAL).allTrue()
          || !x.compare(VectorOperators.LE, Double.MAX_VALUE).allTrue()) {
        break;
      }
      LongVector bits = x.reinterpretAsLongs().add(Series.ONE_BITS - Series.ROOT_HALF_BITS);
      DoubleVector k =
          bits.lanewise(VectorOperators.LSHR, Series.FRACTION_BITS)
              .add(ROUNDER_BITS)
              .reinterpretAsDoubles()
              .sub(Series.ROUNDER + Series.EXPONENT_BIAS);
      DoubleVector f =
          bits.and(Series.FRACTION_MASK).add(Series.ROOT_HALF_BITS).reinterpretAsDoubles().sub(1);
      DoubleVector s = f.div(f.add(2));
      DoubleVector s2 = s.mul(s);
      DoubleVector s4 = s2.mul(s2);
      DoubleVector even = s4.mul(2 / 19.0).add(2 / 15.0).mul(s4).add(2 / 11.0);
      even = even.mul(s4).add(2 / 7.0).mul(s4).add(2 / 3.0);
      DoubleVector odd = s4.mul(2 / 21.0).add(2 / 17.0).mul(s4).add(2 / 13.0);
      odd = odd.mul(s4).add(2 / 9.0).mul(s4).add(2 / 5.0);
      DoubleVector tail = even.mul(s2).add(odd.mul(s4)).sub(f).mul(s).add(k.mul(Series.LN2_LOW));
      tail.add(f).add(k.mul(Series.LN2_HIGH)).intoArray(out, i);
    }
    return i;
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
