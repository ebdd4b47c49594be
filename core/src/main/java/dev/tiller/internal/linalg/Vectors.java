package dev.tiller.internal.linalg;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on arrays of one length. A method changes an argument only where it says so. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  /** The Euclidean length, safe from overflow and underflow. */
  public static double norm(double[] a) {
    double square = dot(a, a);
    if (square > 1e-200 && square < 1e200) {
      return Math.sqrt(square);
    }
    double largest = largest(a);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double[] scaled = of(a.length, i -> a[i] / largest);
    return largest * Math.sqrt(dot(scaled, scaled));
  }

  /** The largest magnitude; zero for no elements, and NaN if any is NaN. */
  public static double largest(double[] a) {
    // Magnitudes are ordered as their bits are, with NaN last, and whole numbers compare far
    // faster.
    long largest = 0;
    for (double value : a) {
      long bits = Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
      largest = bits > largest ? bits : largest;
    }
    return Double.longBitsToDouble(largest);
  }

  /** The largest |a[i] x b[i]|. */
  public static double largestProduct(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] * b[i]));
    }
    return largest;
  }

  /** The largest |a[i]| x b[i]². */
  public static double largestBend(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] * (b[i] * b[i])));
    }
    return largest;
  }

  /** Σ a[i] x b[i] x weights[i]. */
  public static double dot(double[] a, double[] b, double[] weights) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i] * weights[i];
    }
    return sum;
  }

  /** The largest |a[i]| / b[i]. */
  public static double largestRatio(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = a[i] == 0 ? largest : Math.max(largest, Math.abs(a[i]) / b[i]);
    }
    return largest;
  }

  public static boolean finite(double[] a) {
    return Double.isFinite(largest(a));
  }

  /** a + factor x b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    if (factor == 0) {
      return a.clone();
    }
    double[] sum = new double[a.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  public static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  /** Adds factor x b to the target. */
  public static void addTo(double[] target, double factor, double[] b) {
    if (factor != 0) {
      for (int i = 0; i < target.length; i++) {
        target[i] += factor * b[i];
      }
    }
  }

  /** Multiplies the target element by element. */
  public static void scale(double[] target, double[] factors) {
    for (int i = 0; i < target.length; i++) {
      target[i] *= factors[i];
    }
  }

  public static double[] times(double factor, double[] a) {
    double[] product = new double[a.length];
    addTo(product, factor, a);
    return product;
  }

  /** The product element by element. */
  public static double[] times(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  /** A matrix, given by its rows, times a vector. */
  public static double[] times(double[][] rows, double[] a) {
    return of(rows.length, i -> dot(rows[i], a));
  }

  /** start + Σ factors[i] x rows[i]. */
  public static double[] combine(double[] start, double[] factors, double[][] rows) {
    double[] sum = start.clone();
    for (int i = 0; i < rows.length; i++) {
      addTo(sum, factors[i], rows[i]);
    }
    return sum;
  }

  /** The nearest point within bounds. */
  public static double[] clip(double[] a, double[] low, double[] high) {
    double[] inside = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      inside[i] = Math.max(low[i], Math.min(high[i], a[i]));
    }
    return inside;
  }

  public static double[] of(int length, IntToDoubleFunction element) {
    double[] a = new double[length];
    for (int i = 0; i < length; i++) {
      a[i] = element.applyAsDouble(i);
    }
    return a;
  }

  /**
   * The magnitude of each element, with one for a zero: the units of a point where none better are
   * known.
   */
  public static double[] magnitudes(double[] a) {
    return of(a.length, i -> a[i] == 0 ? 1 : Math.abs(a[i]));
  }

  public static double[] filled(int length, double value) {
    double[] a = new double[length];
    Arrays.fill(a, value);
    return a;
  }

  /** One at an index, and zero elsewhere. */
  public static double[] unit(int length, int index) {
    double[] a = new double[length];
    a[index] = 1;
    return a;
  }
}
