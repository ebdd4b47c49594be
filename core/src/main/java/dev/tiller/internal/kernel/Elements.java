package dev.tiller.internal.kernel;

/** Arithmetic on the leading elements of arrays, in loops that the JIT compiler vectorises. */
final class Elements {
  private Elements() {}

  static void add(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] + b[i];
    }
  }

  static void subtract(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] - b[i];
    }
  }

  static void multiply(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** A product in which zero wins over NaN and infinity. */
  static void multiplyCarefully(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] == 0 || b[i] == 0 ? 0 : a[i] * b[i];
    }
  }

  static void divide(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] / b[i];
    }
  }

  static void scale(double[] a, double factor, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * factor;
    }
  }

  static void shift(double[] a, double amount, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] + amount;
    }
  }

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
