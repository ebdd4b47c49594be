package dev.tiller.internal.kernel;

/** The loops in plain Java. */
public final class PlainLoops implements Loops {
  @Override
  public void exp(double[] in, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = exp(in[i]);
    }
  }

  /** exp(k ln 2 + r) = 2^k exp(r), with Taylor's series to r¹³ for |r| ≤ ½ ln 2. */
  public static double exp(double x) {
    if (!(Math.abs(x) <= Series.EXP_RANGE)) {
      return x < -2 * Series.EXP_RANGE ? 0 : StrictMath.exp(x);
    }
    double rounded = x * Series.LOG2_E + Series.ROUNDER;
    double k = rounded - Series.ROUNDER;
    double r = x - k * Series.LN2_HIGH - k * Series.LN2_LOW;
    double r2 = r * r;
    double even = r2 * (1 / 479001600.0) + 1 / 3628800.0;
    even = ((even * r2 + 1 / 40320.0) * r2 + 1 / 720.0) * r2 + 1 / 24.0;
    double odd = r2 * (1 / 6227020800.0) + 1 / 39916800.0;
    odd = ((odd * r2 + 1 / 362880.0) * r2 + 1 / 5040.0) * r2 + 1 / 120.0;
    double sum = ((even * r2 + 0.5) + (odd * r2 + 1 / 6.0) * r) * r2 + r + 1;
    long scale = (Double.doubleToRawLongBits(rounded) << Series.FRACTION_BITS) + Series.ONE_BITS;
    return sum * Double.longBitsToDouble(scale);
  }

  @Override
  public void log(double[] in, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = log(in[i]);
    }
  }

  /** log(2^k (1 + f)) = k ln 2 + 2 atanh(s), for s = f / (2 + f), with the series to s²¹. */
  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x) + (Series.ONE_BITS - Series.ROOT_HALF_BITS);
    double k = (int) (bits >>> Series.FRACTION_BITS) - Series.EXPONENT_BIAS;
    double f = Double.longBitsToDouble((bits & Series.FRACTION_MASK) + Series.ROOT_HALF_BITS) - 1;
    double s = f / (f + 2);
    double s2 = s * s;
    double s4 = s2 * s2;
    double even = (((s4 * (2 / 19.0) + 2 / 15.0) * s4 + 2 / 11.0) * s4 + 2 / 7.0) * s4 + 2 / 3.0;
    double odd = (((s4 * (2 / 21.0) + 2 / 17.0) * s4 + 2 / 13.0) * s4 + 2 / 9.0) * s4 + 2 / 5.0;
    double tail = (even * s2 + odd * s4 - f) * s + k * Series.LN2_LOW;
    return tail + f + k * Series.LN2_HIGH;
  }

  @Override
  public void fold(double[] in, int from, int count, double[] lanes, int at) {
    for (int i = 0; i < count; i++) {
      lanes[at + (i & (LANES - 1))] += in[from + i];
    }
  }

  @Override
  public void foldFourColumns(
      double[] cells, int[] starts, double[] factors, int count, double[] lanes, int at) {
    foldFourColumns(cells, starts, factors, 0, count, lanes, at);
  }

  /** The same for the rows from {@code from} on, which is a multiple of the lanes. */
  public static void foldFourColumns(
      double[] cells, int[] starts, double[] factors, int from, int count, double[] lanes, int at) {
    int a = starts[0];
    int b = starts[1];
    int c = starts[2];
    int d = starts[3];
    for (int lane = 0; lane < Math.min(LANES, count - from); lane++) {
      double first = lanes[at + lane];
      double second = lanes[at + LANES + lane];
      double third = lanes[at + 2 * LANES + lane];
      double fourth = lanes[at + 3 * LANES + lane];
      for (int i = from + lane; i < count; i += LANES) {
        first += cells[a + i] * factors[i];
        second += cells[b + i] * factors[i];
        third += cells[c + i] * factors[i];
        fourth += cells[d + i] * factors[i];
      }
      lanes[at + lane] = first;
      lanes[at + LANES + lane] = second;
      lanes[at + 2 * LANES + lane] = third;
      lanes[at + 3 * LANES + lane] = fourth;
    }
  }

  @Override
  public void addFourColumns(
      double[] cells, int[] starts, double[] weights, double[] out, int count) {
    addFourColumns(cells, starts, weights, out, 0, count);
  }

  @Override
  public void multiply(double[] a, int from, double[] b, double[] out, int at, int count) {
    for (int i = 0; i < count; i++) {
      out[at + i] = a[from + i] * b[i];
    }
  }

  @Override
  public void crossProducts(double[] left, double[] cells, int[] starts, int count, double[] out) {
    int whole = count - count % PARTS;
    for (int pair = 0; pair < LEFT * RIGHT; pair++) {
      for (int part = 0; part < PARTS; part += 4) {
        fourParts(
            left,
            pair / RIGHT * count + part,
            cells,
            starts[pair % RIGHT] + part,
            whole,
            out,
            pair * PARTS + part);
      }
    }
    finishCrossProducts(left, cells, starts, count, out);
  }

  private static void fourParts(
      double[] a, int i, double[] b, int k, int count, double[] out, int at) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (int r = 0; r < count; r += PARTS) {
      first += a[i + r] * b[k + r];
      second += a[i + r + 1] * b[k + r + 1];
      third += a[i + r + 2] * b[k + r + 2];
      fourth += a[i + r + 3] * b[k + r + 3];
    }
    out[at] = first;
    out[at + 1] = second;
    out[at + 2] = third;
    out[at + 3] = fourth;
  }

  /** Adds the last rows of {@link #crossProducts}, which do not fill all parts. */
  public static void finishCrossProducts(
      double[] left, double[] cells, int[] starts, int count, double[] out) {
    for (int i = count - count % PARTS; i < count; i++) {
      for (int pair = 0; pair < LEFT * RIGHT; pair++) {
        out[pair * PARTS + i % PARTS] +=
            left[pair / RIGHT * count + i] * cells[starts[pair % RIGHT] + i];
      }
    }
  }

  /** {@link #addFourColumns} for the rows from {@code from} on. */
  public static void addFourColumns(
      double[] cells, int[] starts, double[] weights, double[] out, int from, int count) {
    int a = starts[0];
    int b = starts[1];
    int c = starts[2];
    int d = starts[3];
    double wa = weights[0];
    double wb = weights[1];
    double wc = weights[2];
    double wd = weights[3];
    for (int i = from; i < count; i++) {
      out[i] += (cells[a + i] * wa + cells[b + i] * wb) + (cells[c + i] * wc + cells[d + i] * wd);
    }
  }
}
