package dev.tiller.internal.engine;

import java.io.Serializable;

/** Which samples a round evaluates. The same value always means the same samples. */
public sealed interface Sample extends Serializable {
  /** Every row of the table. */
  Sample WHOLE = new Level(0);

  /**
   * The rows of a table whose level is at least {@code level}: a random share of about 4^-level,
   * which holds the rows of every higher level.
   */
  record Level(int level) implements Sample {}

  /** Rows of a table drawn independently, with replacement; {@code key} seeds the choice. */
  record Batch(long key, long count) implements Sample {}

  /** Endless samples at consecutive positions. They have draws and seeds, and no columns. */
  record Range(long first, long count) implements Sample {}
}
