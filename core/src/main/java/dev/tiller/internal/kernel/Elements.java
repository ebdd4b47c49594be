package dev.tiller.internal.kernel;

/** Sums over stretches of arrays. */
final class Elements {
  private Elements() {}

  static void addScaled(double[] a, int from, double factor, double[] out, int at, int count) {
    for (int i = 0; i < count; i++) {
      out[at + i] += a[from + i] * factor;
    }
  }

  /** In pairs, so that no addition waits for more than two others. */
  static double sumOfEight(double[] a, int from) {
    return ((a[from] + a[from + 1]) + (a[from + 2] + a[from + 3]))
        + ((a[from + 4] + a[from + 5]) + (a[from + 6] + a[from + 7]));
  }

  static double sum(double[] a, int from, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += a[from + i];
    }
    return sum;
  }
}
