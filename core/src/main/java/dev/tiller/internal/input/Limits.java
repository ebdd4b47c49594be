package dev.tiller.internal.input;

/** The sizes past which input is refused. Each is far above real use, and listed in the manual. */
public final class Limits {
  /** Bytes in a problem file. */
  public static final int PROBLEM_BYTES = 16 << 20;

  /** Keys and values in a problem file, each counted again wherever an alias repeats it. */
  public static final int PROBLEM_VALUES = 2_000_000;

  /** Keys in a problem file, each of which costs far more memory than a number does. */
  public static final int PROBLEM_KEYS = 100_000;

  /** Lists and mappings inside one another in a problem file. */
  public static final int PROBLEM_DEPTH = 20;

  /** Characters in all the formulas of a problem together. */
  public static final int FORMULA_CHARACTERS = 2_000_000;

  /** Names, numbers and operations in all the formulas of a problem together. */
  public static final int FORMULA_PARTS = 300_000;

  /** Brackets, calls and {@code let}s inside one another. */
  public static final int FORMULA_DEPTH = 200;

  /** Components of one vector, and variables in all. */
  public static final int VECTOR_SIZE = 20_000_000;

  /** Components of all constraints together. */
  public static final int CONSTRAINTS = 5_000;

  /** Components of all the expectations that depend on the variables. */
  public static final int EXPECTATIONS = 2_000;

  /** Bytes in one row of a text file, with any line breaks in its quoted cells. */
  public static final int LINE_BYTES = 16 << 20;

  /** Columns of a delimited file, and columns listed in one vector. */
  public static final int COLUMNS = 250_000;

  /** Different values of a column under {@code onehot}. */
  public static final int ONEHOT_LEVELS = 1_000_000;

  private Limits() {}
}
