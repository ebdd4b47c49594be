package dev.tiller.internal.kernel;

/**
 * Arithmetic on the leading elements of arrays, in loops that the JIT compiler vectorises. Each is
 * reached by a call that the compiler cannot see through, and so is compiled once. Copied into
 * every caller, they took it seconds.
 */
enum Elementwise {
  ADD {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] + b[i];
      }
    }
  },
  SUBTRACT {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] - b[i];
      }
    }
  },
  MULTIPLY {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] * b[i];
      }
    }
  },
  /** A product in which zero wins over NaN and infinity. */
  MULTIPLY_CAREFULLY {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] == 0 || b[i] == 0 ? 0 : a[i] * b[i];
      }
    }
  },
  DIVIDE {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] / b[i];
      }
    }
  },
  LARGER {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.max(a[i], b[i]);
      }
    }
  },
  SMALLER {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.min(a[i], b[i]);
      }
    }
  },
  SCALE {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] * number;
      }
    }
  },
  SHIFT {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] + number;
      }
    }
  },
  FILL {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = number;
      }
    }
  },
  INVERT {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = number / a[i];
      }
    }
  },
  SCALE_MAGNITUDE {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.abs(a[i]) * number;
      }
    }
  },
  /** 1 / (1 + b) or b / (1 + b) by the sign of a, for b = exp(-|a|), with no branch. */
  SIGMOID {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.max(b[i], Math.min(a[i] * Double.MAX_VALUE, 1.0)) / (1 + b[i]);
      }
    }
  },
  /** The slope of the sigmoid of t, for a = exp(-|t|). */
  BELL {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] / ((1 + a[i]) * (1 + a[i]));
      }
    }
  },
  /** Adds max(a, 0) to log(1 + b), for b = exp(-|a|), and the rounding of 1 + b. */
  FINISH_SOFTPLUS {
    @Override
    void loop(double[] a, double[] b, double number, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = out[i] + (b[i] - ((1 + b[i]) - 1)) / (1 + b[i]) + Math.max(a[i], 0.0);
      }
    }
  };

  private static final Elementwise[] ALL = values();

  abstract void loop(double[] a, double[] b, double number, double[] out, int count);

  /** Applies an operation on two arrays. */
  final void apply(double[] a, double[] b, double[] out, int count) {
    call(a, b, 0, out, count);
  }

  /** Applies an operation on an array and a number. */
  final void apply(double[] a, double number, double[] out, int count) {
    call(a, a, number, out, count);
  }

  /** Sets the leading elements to a number. */
  static void fill(double[] out, int count, double number) {
    FILL.call(out, out, number, out, count);
  }

  @SuppressWarnings("EnumOrdinal") // The way through the array hides which loop this is.
  private void call(double[] a, double[] b, double number, double[] out, int count) {
    ALL[ordinal()].loop(a, b, number, out, count);
  }
}
