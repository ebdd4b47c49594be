package dev.tiller.internal.kernel;

/** How much a pass over the rows finds out. Values are always kept by group. */
public enum Depth {
  VALUES,
  GRADIENTS,
  /** Gradients kept by group too, which shows their noise. */
  GROUPED_GRADIENTS,
  /** Gradients, and for each variable their mean square and slope: for wide models. */
  DIAGONALS;

  /** The random groups of rows. */
  public static final int GROUPS = Loops.LANES;

  /** How many numbers are kept for each derivative. */
  int perDerivative() {
    return switch (this) {
      case VALUES -> 0;
      case GRADIENTS -> 1;
      case GROUPED_GRADIENTS -> GROUPS;
      case DIAGONALS -> 3;
    };
  }
}
