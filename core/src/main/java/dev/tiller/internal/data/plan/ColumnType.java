package dev.tiller.internal.data.plan;

/**
 * What a column of the input holds. Numbers can be used as text, and text as numbers.
 *
 * @param width a vector's components; zero if that is known only once every row is read
 * @param name the source's own word for the type
 */
public record ColumnType(Kind kind, int width, String name) {
  /** A column of numbers. */
  public static final ColumnType NUMBER = new ColumnType(Kind.NUMBER, 1, "number");

  /** A column of text. */
  public static final ColumnType TEXT = new ColumnType(Kind.TEXT, 1, "text");

  /** The kinds of column. */
  public enum Kind {
    NUMBER,
    TEXT,
    DENSE,
    SPARSE,
    UNUSABLE
  }

  /** A column of vectors. */
  public static ColumnType vector(int width, boolean sparse) {
    return new ColumnType(sparse ? Kind.SPARSE : Kind.DENSE, width, "vector");
  }

  boolean isVector() {
    return kind == Kind.DENSE || kind == Kind.SPARSE;
  }
}
