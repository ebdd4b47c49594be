package dev.tiller.internal.data;

import java.util.List;
import java.util.Map;

/**
 * What a load found, for people and for checkpoints.
 *
 * @param source the path, table or query; empty if the problem has no data
 * @param rowsDropped rows that {@code where} left out
 * @param rowsSkipped rows left out because a used cell was missing
 * @param detected facts about the input in the order to show them, such as delimiter: semicolon
 * @param notes whole sentences that the user should see
 * @param contentFingerprint changes with any used cell of a kept row, and is free of partitioning
 * @param partitionFingerprint changes with the order of rows and their division into partitions
 */
public record DataSummary(
    String source,
    long rowsRead,
    long rowsKept,
    long rowsDropped,
    long rowsSkipped,
    Map<String, String> detected,
    List<Column> columns,
    List<String> notes,
    long contentFingerprint,
    long partitionFingerprint) {

  /** The summary of a problem with no data. */
  public static final DataSummary NONE =
      new DataSummary("", 0, 0, 0, 0, Map.of(), List.of(), List.of(), 0, 0);

  /**
   * A used column, over the rows that were kept.
   *
   * @param kind words such as "number", "vector of 50" or "text with 4 levels"
   * @param count the rows that have a value; for a text test, the rows that match
   * @param min NaN for text
   * @param max NaN for text
   */
  public record Column(String name, String kind, long count, double min, double max) {}
}
