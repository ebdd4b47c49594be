package dev.tiller.internal.data.cell;

/** Something that a reader may come upon, and that can be judged only once all rows are read. */
public enum Sign {
  /** A number such as 1.5 or 1,234,567. */
  DECIMAL_POINT,
  /** A number such as 1,5 or 1.234.567. */
  DECIMAL_COMMA,
  /** A number such as 1.234. */
  UNCLEAR_POINT,
  /** A number such as 1,234. */
  UNCLEAR_COMMA,
  /** Text that is not UTF-8. */
  LEGACY_TEXT,
  /** A comment among the rows. */
  COMMENT,
  /** A row that begins like a comment, and has all the cells of a row. */
  HASH_ROW,
  /** A kept row with a label such as "Total". */
  TOTAL_LABEL,
  /** A LIBSVM feature with index zero. */
  INDEX_ZERO,
  /** A row that was skipped for a missing cell. */
  SKIPPED_ROW
}
