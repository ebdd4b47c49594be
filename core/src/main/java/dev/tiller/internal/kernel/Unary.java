package dev.tiller.internal.kernel;

import dev.tiller.internal.graph.Op;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.LogGamma;

/** Values and slopes of the functions of one argument, over arrays. */
final class Unary {
  private static final double ROOT_HALF = Math.sqrt(0.5);
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  private Unary() {}

  /** Computes a slot's value. */
  static void values(Slot slot) {
    Op op = slot.op;
    double[] a = slot.arguments[0].value;
    double[] out = slot.value;
    int count = slot.size();
    switch (op) {
      case NEGATE -> Elementwise.SCALE.apply(a, -1, out, count);
      case SQUARE -> Elementwise.MULTIPLY.apply(a, a, out, count);
      case EXP -> Loop.exp(a, out, count);
      case LOG -> Loop.log(a, out, count);
      case SIGMOID -> {
        decay(a, slot.kept, count);
        Elementwise.SIGMOID.apply(a, slot.kept, out, count);
      }
      case SOFTPLUS -> {
        decay(a, slot.kept, count);
        Elementwise.SHIFT.apply(slot.kept, 1, out, count);
        Loop.log(out, out, count);
        Elementwise.FINISH_SOFTPLUS.apply(a, slot.kept, out, count);
      }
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

  /** Returns an array with the slopes of a slot that has been computed: its values, or out. */
  static double[] slopes(Slot slot, double[] out) {
    Op op = slot.op;
    double[] a = slot.arguments[0].value;
    double[] values = slot.value;
    int count = slot.size();
    switch (op) {
      case EXP -> {
        return values;
      }
      case SQUARE -> Elementwise.SCALE.apply(a, 2, out, count);
      case LOG -> Elementwise.INVERT.apply(a, 1, out, count);
      case SOFTPLUS -> Elementwise.SIGMOID.apply(a, slot.kept, out, count);
      case SIGMOID -> Elementwise.BELL.apply(slot.kept, 0, out, count);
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

  /** exp(-|a|). */
  private static void decay(double[] a, double[] out, int count) {
    Elementwise.SCALE_MAGNITUDE.apply(a, -1, out, count);
    Loop.exp(out, out, count);
  }
}
