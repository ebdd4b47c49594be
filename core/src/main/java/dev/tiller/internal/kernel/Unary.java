package dev.tiller.internal.kernel;

import dev.tiller.internal.graph.Op;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Values and slopes of the functions of one argument, over arrays. Each loop has a method of its
 * own, so that the JIT compiler vectorises it early and by itself.
 */
final class Unary {
  private static final double ROOT_HALF = Math.sqrt(0.5);
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  private Unary() {}

  /** Writes op(a) to out, and may overwrite the scratch array. */
  static void values(Op op, Loops loops, double[] a, double[] out, double[] scratch, int count) {
    switch (op) {
      case NEGATE -> Elements.scale(a, -1, out, count);
      case SQUARE -> Elements.multiply(a, a, out, count);
      case EXP -> loops.exp(a, out, count);
      case LOG -> loops.log(a, out, count);
      case SIGMOID -> sigmoid(loops, a, out, count);
      case SOFTPLUS -> softplus(loops, a, out, scratch, count);
      default -> {
        for (int i = 0; i < count; i++) {
          out[i] = value(op, a[i]);
        }
      }
    }
  }

  private static double value(Op op, double a) {
    return switch (op) {
      case ABS -> Math.abs(a);
      case SQRT -> Math.sqrt(a);
      case LOG1P -> Math.log1p(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ATAN -> Math.atan(a);
      case TANH -> Math.tanh(a);
      case ERF -> Erf.value(a);
      case NORMCDF -> Erfc.value(-a * ROOT_HALF) / 2;
      case LOG_NORMCDF ->
          a < 0
              ? Math.log(Erfcx.value(-a * ROOT_HALF) / 2) - a * a / 2
              : Math.log1p(-Erfc.value(a * ROOT_HALF) / 2);
      case LGAMMA -> LogGamma.value(a);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  /** Returns an array with the slopes at a, given the values there: the values, or out. */
  static double[] slopes(Op op, Loops loops, double[] a, double[] values, double[] out, int count) {
    switch (op) {
      case EXP -> {
        return values;
      }
      case SQUARE -> Elements.scale(a, 2, out, count);
      case LOG -> reciprocals(a, 0, out, count);
      case SOFTPLUS -> sigmoid(loops, a, out, count);
      case SIGMOID -> {
        decay(loops, a, out, count);
        bell(out, count);
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[i] = slope(op, a[i], values[i]);
        }
      }
    }
    return out;
  }

  private static double slope(Op op, double a, double value) {
    return switch (op) {
      case ABS -> a >= 0 ? 1 : -1;
      case SQRT -> 0.5 / value;
      case LOG1P -> 1 / (1 + a);
      case SIN -> Math.cos(a);
      case COS -> -Math.sin(a);
      case TAN -> 1 + value * value;
      case ATAN -> 1 / (1 + a * a);
      case TANH -> PlainLoops.exp(-2 * Math.abs(a)) * Math.pow(1 + Math.abs(value), 2);
      case ERF -> 2 / Math.sqrt(Math.PI) * PlainLoops.exp(-a * a);
      case NORMCDF -> PlainLoops.exp(-a * a / 2) / ROOT_TWO_PI;
      case LOG_NORMCDF -> 2 / ROOT_TWO_PI / Erfcx.value(-a * ROOT_HALF);
      case LGAMMA -> Digamma.value(a);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  private static void sigmoid(Loops loops, double[] a, double[] out, int count) {
    Elements.scale(a, -1, out, count);
    loops.exp(out, out, count);
    reciprocals(out, 1, out, count);
  }

  /** max(a, 0) + log(1 + t) for t = exp(-|a|), with the rounding of 1 + t added back. */
  private static void softplus(Loops loops, double[] a, double[] out, double[] t, int count) {
    decay(loops, a, t, count);
    Elements.shift(t, 1, out, count);
    loops.log(out, out, count);
    finishSoftplus(a, t, out, count);
  }

  private static void finishSoftplus(double[] a, double[] t, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      double sum = 1 + t[i];
      out[i] = out[i] + (t[i] - (sum - 1)) / sum + Math.max(a[i], 0.0);
    }
  }

  /** exp(-|a|). */
  private static void decay(Loops loops, double[] a, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = -Math.abs(a[i]);
    }
    loops.exp(out, out, count);
  }

  private static void bell(double[] t, int count) {
    for (int i = 0; i < count; i++) {
      t[i] = t[i] / ((1 + t[i]) * (1 + t[i]));
    }
  }

  private static void reciprocals(double[] a, double shift, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = 1 / (a[i] + shift);
    }
  }
}
