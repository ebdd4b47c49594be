package dev.tiller.internal.kernel;

/**
 * The loops that the JIT compiler does not vectorise by itself. The plain and the vector
 * implementation do the same operations in the same order, so they give the same bits and one may
 * take over from the other at any moment.
 */
public interface Loops {
  /** Sums are kept apart by row number modulo this. The lanes double as random groups of rows. */
  int LANES = 16;

  /** The columns on each side of {@link #crossProducts}. */
  int LEFT = 4;

  int RIGHT = 2;

  /** Each of its sums is kept apart by row number modulo this. */
  int PARTS = 8;

  /** {@code out[i] = exp(in[i])}; the arrays may be the same. */
  void exp(double[] in, double[] out, int count);

  /** {@code out[i] = log(in[i])}; the arrays may be the same. */
  void log(double[] in, double[] out, int count);

  /** {@code lanes[at + i % LANES] += in[from + i]}. */
  void fold(double[] in, int from, int count, double[] lanes, int at);

  /**
   * {@code lanes[at + j * LANES + i % LANES] += cells[starts[j] + i] * factors[i]}, for j from zero
   * to three.
   */
  void foldFourColumns(
      double[] cells, int[] starts, double[] factors, int count, double[] lanes, int at);

  /** {@code out[i] += Σ weights[j] * cells[starts[j] + i]}, for j from zero to three. */
  void addFourColumns(double[] cells, int[] starts, double[] weights, double[] out, int count);

  /** {@code out[at + i] = a[from + i] * b[i]}. */
  void multiply(double[] a, int from, double[] b, double[] out, int at, int count);

  /**
   * {@code out[(j * RIGHT + k) * PARTS + i % PARTS] = Σ left[j * count + i] * cells[starts[k] +
   * i]}, for j below {@link #LEFT} and k below {@link #RIGHT}.
   */
  void crossProducts(double[] left, double[] cells, int[] starts, int count, double[] out);
}
