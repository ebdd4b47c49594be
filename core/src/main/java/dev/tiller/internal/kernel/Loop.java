package dev.tiller.internal.kernel;

/**
 * The kernel's way to each of the {@link Loops}, in the form that is chosen for it now. As with
 * {@link Elementwise}, the JIT compiler cannot see through the call: a vector loop is compiled
 * once, and no caller is compiled again when it takes over.
 */
@SuppressWarnings("ImmutableEnumChecker") // The choice belongs to the whole JVM.
enum Loop {
  EXP {
    @Override
    void run(
        Loops loops,
        double[] a,
        int from,
        double[] b,
        int[] starts,
        double[] out,
        int at,
        int count) {
      loops.exp(a, out, count);
    }
  },
  LOG {
    @Override
    void run(
        Loops loops,
        double[] a,
        int from,
        double[] b,
        int[] starts,
        double[] out,
        int at,
        int count) {
      loops.log(a, out, count);
    }
  },
  FOLD {
    @Override
    void run(
        Loops loops,
        double[] a,
        int from,
        double[] b,
        int[] starts,
        double[] out,
        int at,
        int count) {
      loops.fold(a, from, count, out, at);
    }
  },
  FOLD_FOUR_COLUMNS {
    @Override
    void run(
        Loops loops,
        double[] a,
        int from,
        double[] b,
        int[] starts,
        double[] out,
        int at,
        int count) {
      loops.foldFourColumns(a, starts, b, count, out, at);
    }
  },
  ADD_FOUR_COLUMNS {
    @Override
    void run(
        Loops loops,
        double[] a,
        int from,
        double[] b,
        int[] starts,
        double[] out,
        int at,
        int count) {
      loops.addFourColumns(a, starts, b, out, count);
    }
  },
  MULTIPLY {
    @Override
    void run(
        Loops loops,
        double[] a,
        int from,
        double[] b,
        int[] starts,
        double[] out,
        int at,
        int count) {
      loops.multiply(a, from, b, out, at, count);
    }
  },
  CROSS_PRODUCTS {
    @Override
    void run(
        Loops loops,
        double[] a,
        int from,
        double[] b,
        int[] starts,
        double[] out,
        int at,
        int count) {
      loops.crossProducts(a, b, starts, count, out);
    }
  };

  private static final Loop[] ALL = values();
  private static final int[] NONE = {};

  private volatile Loops chosen = new PlainLoops();

  abstract void run(
      Loops loops, double[] a, int from, double[] b, int[] starts, double[] out, int at, int count);

  /** Makes these loops the ones that run this one from now on. */
  final void choose(Loops loops) {
    chosen = loops;
  }

  @SuppressWarnings("EnumOrdinal") // The way through the array hides which loop this is.
  final void call(
      Loops loops,
      double[] a,
      int from,
      double[] b,
      int[] starts,
      double[] out,
      int at,
      int count) {
    ALL[ordinal()].run(loops, a, from, b, starts, out, at, count);
  }

  static void exp(double[] in, double[] out, int count) {
    EXP.call(EXP.chosen, in, 0, in, NONE, out, 0, count);
  }

  static void log(double[] in, double[] out, int count) {
    LOG.call(LOG.chosen, in, 0, in, NONE, out, 0, count);
  }

  static void fold(double[] in, int from, int count, double[] lanes, int at) {
    FOLD.call(FOLD.chosen, in, from, in, NONE, lanes, at, count);
  }

  static void foldFourColumns(
      double[] cells, int[] starts, double[] factors, int count, double[] lanes, int at) {
    FOLD_FOUR_COLUMNS.call(FOLD_FOUR_COLUMNS.chosen, cells, 0, factors, starts, lanes, at, count);
  }

  static void addFourColumns(
      double[] cells, int[] starts, double[] weights, double[] out, int count) {
    ADD_FOUR_COLUMNS.call(ADD_FOUR_COLUMNS.chosen, cells, 0, weights, starts, out, 0, count);
  }

  static void multiply(double[] a, int from, double[] b, double[] out, int at, int count) {
    MULTIPLY.call(MULTIPLY.chosen, a, from, b, NONE, out, at, count);
  }

  static void crossProducts(double[] left, double[] cells, int[] starts, int count, double[] out) {
    CROSS_PRODUCTS.call(CROSS_PRODUCTS.chosen, left, 0, cells, starts, out, 0, count);
  }
}
