package dev.tiller.internal.kernel;

/**
 * The loops that the JIT compiler does not vectorise by itself. The plain and the vector
 * implementation do the same operations in the same order, so they give the same bits and one may
 * take over from the other at any moment.
 */
public interface Loops {
  /** Sums are kept apart by row number modulo this. The lanes double as random groups of rows. */
  int LANES = 16;

  /** {@code out[i] = exp(in[i])}; the arrays may be the same. */
  void exp(double[] in, double[] out, int count);

  /** {@code out[i] = log(in[i])}; the arrays may be the same. */
  void log(double[] in, double[] out, int count);

  /** {@code lanes[at + i % LANES] += in[from + i]}. */
  void fold(double[] in, int from, int count, double[] lanes, int at);

  /** {@code lanes[at + i % LANES] += a[from + i] * b[i]}. */
  void foldProducts(double[] a, int from, double[] b, int count, double[] lanes, int at);

  /** {@code out[i] += Σ weights[at + j] * cells[starts[j] + i]}, for j from zero to three. */
  void addFourColumns(
      double[] cells, int[] starts, double[] weights, int at, double[] out, int count);
}
