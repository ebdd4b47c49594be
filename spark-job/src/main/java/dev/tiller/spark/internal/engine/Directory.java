package dev.tiller.spark.internal.engine;

import dev.tiller.internal.data.load.Codes;
import dev.tiller.internal.engine.Levels;
import java.io.Serializable;

/**
 * What tasks need to know of the whole cached table.
 *
 * @param firstRanks for each partition and level, the rank of its first row; and a last line for a
 *     partition after all others
 * @param contents the fingerprint of each partition
 */
record Directory(long rows, long[][] firstRanks, long[] contents, Codes codes)
    implements Serializable {

  static Directory of(long[][] rowsAtLevel, long[] contents, Codes codes) {
    long[][] firstRanks = new long[rowsAtLevel.length + 1][Levels.COUNT];
    long rank = 0;
    for (int level = Levels.COUNT - 1; level >= 0; level--) {
      for (int partition = 0; partition < rowsAtLevel.length; partition++) {
        firstRanks[partition][level] = rank;
        rank += rowsAtLevel[partition][level];
      }
      firstRanks[rowsAtLevel.length][level] = rank;
    }
    return new Directory(rank, firstRanks, contents, codes);
  }
}
