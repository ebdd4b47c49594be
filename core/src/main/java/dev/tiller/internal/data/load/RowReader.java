package dev.tiller.internal.data.load;

/** Reads one piece of an input, a few hundred rows at a time. */
public interface RowReader extends AutoCloseable {
  /**
   * Replaces the batch with the next rows. Until it does so, the batch still shows the rows from
   * the call before, and which of them were kept.
   *
   * @return false if there are no more rows
   * @throws dev.tiller.api.BadInputException if the input is malformed
   */
  boolean fill(RawRows batch);

  /** Where a row of the current batch stands, such as "sales.csv:12". */
  String place(int row);

  /** A sentence, after a space, to add to a complaint about a row of the current batch. */
  default String remark(int row) {
    return "";
  }

  @Override
  default void close() {}
}
