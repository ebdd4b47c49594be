package dev.tiller.internal.input;

/** The sizes past which input is refused. Each is far above real use, and listed in the manual. */
public final class Limits {
  /** Brackets, calls and {@code let}s inside one another. */
  public static final int FORMULA_DEPTH = 200;

  /** Components of one vector, and variables in all. */
  public static final int VECTOR_SIZE = 20_000_000;

  /** Components of all constraints together. */
  public static final int CONSTRAINTS = 5_000;

  /** Components of all the expectations that depend on the variables. */
  public static final int EXPECTATIONS = 2_000;

  private Limits() {}
}
