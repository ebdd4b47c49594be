package dev.tiller.internal.kernel;

/** Sums over stretches of arrays. */
final class Elements {
  private Elements() {}

  static void addScaled(double[] a, int from, double factor, double[] out, int at, int count) {
    for (int i = 0; i < count; i++) {
      out[at + i] += a[from + i] * factor;
    }
  }

  static double sum(double[] a, int from, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += a[from + i];
    }
    return sum;
  }
}
