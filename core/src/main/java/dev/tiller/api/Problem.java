package dev.tiller.api;

/**
 * A problem to solve: the keys of a problem file, set from Java. Get one from {@code Tiller}.
 *
 * <p>It is immutable: each method returns a changed copy, and a later setting of a name replaces an
 * earlier one. It is checked when it is solved. Tiller alone implements this interface.
 */
public interface Problem {
  /** Declares a scalar variable with no bounds. */
  Problem variable(String name, double start);

  /** Declares a vector variable with no bounds, of its start's size. */
  Problem variable(String name, double[] start);

  /**
   * Declares a variable with the size and labels of a vector of the data, and one start for all.
   */
  Problem variableLike(String name, String vector, double start);

  /** Bounds every component of a declared variable; an infinite bound is none. */
  Problem bounds(String variable, double lower, double upper);

  /** Bounds each component of a declared variable. */
  Problem bounds(String variable, double[] lower, double[] upper);

  /** Declares a number. */
  Problem constant(String name, double value);

  /** Declares a vector. */
  Problem constant(String name, double[] values);

  /** Declares a matrix by its rows. */
  Problem constant(String name, double[][] rows);

  /** Makes a vector of columns. An entry is a column, a range, a glob or {@code onehot(column)}. */
  Problem vector(String name, String... entries);

  /** Names a formula, for use in others. */
  Problem let(String name, String formula);

  /** Sets the objective to a formula, to be made least. */
  Problem minimize(String formula);

  /**
   * Sets the objective to the mean of Java code, to be made least. Only its values are used unless
   * {@code solver.oracle} is set to {@code gradient}.
   */
  Problem minimize(SampleFunction function);

  /** Sets the objective to a formula, to be made greatest. */
  Problem maximize(String formula);

  /** Like {@link #minimize(SampleFunction)}, for a mean to be made greatest. */
  Problem maximize(SampleFunction function);

  /** Adds a constraint such as {@code sum(w) == 1}. */
  Problem subjectTo(String name, String relation);

  /** Adds the constraint that Java code is zero. */
  Problem subjectToZero(String name, ConstraintFunction function);

  /** Adds the constraint that Java code is at most zero. */
  Problem subjectToAtMostZero(String name, ConstraintFunction function);

  /**
   * Sets any key of a problem file by its dotted path, as {@code --set} does: for example {@code
   * set("solver.seed", "7")} or {@code set("random.z", "{distribution: normal}")}.
   */
  Problem set(String key, String value);
}
