package dev.tiller.internal.kernel;

import dev.tiller.internal.graph.Op;

/** Values and slopes of the functions of two arguments, over arrays of one length. */
final class Binary {
  private Binary() {}

  static void values(Op op, double[] a, double[] b, double[] out, int count) {
    switch (op) {
      case ADD -> Elementwise.ADD.apply(a, b, out, count);
      case SUBTRACT -> Elementwise.SUBTRACT.apply(a, b, out, count);
      case MULTIPLY -> Elementwise.MULTIPLY.apply(a, b, out, count);
      case DIVIDE -> Elementwise.DIVIDE.apply(a, b, out, count);
      case MAX -> Elementwise.LARGER.apply(a, b, out, count);
      case MIN -> Elementwise.SMALLER.apply(a, b, out, count);
      case FILLET -> fillet(a, b[0], out, count);
      case TIMES_LOG -> {
        Loop.log(b, out, count);
        for (int i = 0; i < count; i++) {
          out[i] = a[i] == 0 ? 0 : a[i] * out[i];
        }
      }
      case POWER -> {
        for (int i = 0; i < count; i++) {
          out[i] = Math.pow(a[i], b[i]);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[i] = holds(op, a[i], b[i]) ? 1 : 0;
        }
      }
    }
  }

  private static boolean holds(Op op, double a, double b) {
    return switch (op) {
      case LESS -> a < b;
      case AT_MOST -> a <= b;
      case EQUAL -> a == b;
      case UNEQUAL -> a != b;
      case AND -> a != 0 && b != 0;
      case OR -> a != 0 || b != 0;
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  private static void fillet(double[] a, double width, double[] out, int count) {
    double factor = width > 0 ? 0.25 / width : 0;
    for (int i = 0; i < count; i++) {
      double inside = Math.max(width - Math.abs(a[i]), 0.0);
      out[i] = inside * (inside * factor);
    }
  }

  /**
   * Writes the slopes for one argument to out, and returns that. A tie counts as a above b in every
   * kinked function, so that a kink and its fillet agree.
   */
  static double[] slopes(
      Op op, boolean first, double[] a, double[] b, double[] values, double[] out, int count) {
    if (op == Op.DIVIDE) {
      quotientSlopes(first, b, values, out, count);
    } else if (op == Op.TIMES_LOG && first) {
      Loop.log(b, out, count);
    } else if (op == Op.MAX || op == Op.MIN) {
      double half = first == (op == Op.MAX) ? 0.5 : -0.5;
      for (int i = 0; i < count; i++) {
        out[i] = 0.5 + half * Math.copySign(1.0, a[i] - b[i] + 0.0);
      }
    } else {
      for (int i = 0; i < count; i++) {
        out[i] = slope(op, first, a[i], b[i], values[i]);
      }
    }
    return out;
  }

  private static void quotientSlopes(
      boolean first, double[] b, double[] values, double[] out, int count) {
    if (first) {
      Elementwise.fill(out, count, 1);
    } else {
      Elementwise.SCALE.apply(values, -1, out, count);
    }
    Elementwise.DIVIDE.apply(out, b, out, count);
  }

  private static double slope(Op op, boolean first, double a, double b, double value) {
    if (op == Op.FILLET) {
      return Math.abs(a) < b ? (a >= 0 ? a - b : a + b) / (2 * b) : 0;
    }
    if (op == Op.TIMES_LOG) {
      return a == 0 ? 0 : a / b;
    }
    if (first) {
      return b == 0 ? 0 : b * Math.pow(a, b - 1);
    }
    return value == 0 ? 0 : value * Math.log(a);
  }
}
