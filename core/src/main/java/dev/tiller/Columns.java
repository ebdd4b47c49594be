package dev.tiller;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A table in arrays, with its columns in the order added. All must have the same number of rows.
 *
 * <p>Each method returns a longer copy of the table. The arrays themselves are not copied: leave
 * them unchanged until the solve has returned. NaN and null are missing cells.
 */
public final class Columns {
  private final Map<String, Object> arrays;

  private Columns(Map<String, Object> arrays) {
    this.arrays = arrays;
  }

  /** A table with no columns yet. */
  public static Columns empty() {
    return new Columns(Map.of());
  }

  /** Adds a column of numbers. */
  public Columns numbers(String name, double[] cells) {
    return with(name, cells);
  }

  /** Adds a column that holds a vector in each row; {@code rows[i]} is that of row i. */
  public Columns vectors(String name, double[][] rows) {
    return with(name, rows);
  }

  /** Adds a column of text, for {@code onehot} and for tests such as {@code group == "a"}. */
  public Columns text(String name, String[] cells) {
    return with(name, cells);
  }

  private Columns with(String name, Object cells) {
    Map<String, Object> longer = new LinkedHashMap<>(arrays);
    if (longer.put(name, requireNonNull(cells, name)) != null) {
      throw new IllegalArgumentException("There is already a column '" + name + "'.");
    }
    return new Columns(longer);
  }

  Map<String, Object> arrays() {
    return arrays;
  }
}
