package dev.tiller.internal.engine;

import dev.tiller.internal.random.Hash;
import java.util.Arrays;

/**
 * Gives each row a level from a hash of the seed and its position, so that the rows from some level
 * up are a random sample even of a sorted table. A row's <em>rank</em> is its place when the rows
 * are ordered from the highest level down, and by position within a level.
 */
public final class Levels {
  /** The highest level then holds about a thousand rows of a table of 10^12. */
  public static final int COUNT = 16;

  /** Keeps the levels independent of the draws, which hash the same seed and positions. */
  private static final long PURPOSE = 0x6c6576656cL;

  private final long key;

  /** The levels under one seed. */
  public Levels(long seed) {
    key = Hash.of(PURPOSE, seed);
  }

  /** The level of a row: at least k with chance 4^-k. */
  public int of(long position) {
    return Math.min(COUNT - 1, Long.numberOfTrailingZeros(Hash.of(key, position)) / 2);
  }

  /** From the rows at each level, the rows at each level or above, up to the last that has any. */
  public static long[] sizes(long[] rowsAtLevel) {
    int count = rowsAtLevel.length;
    while (count > 0 && rowsAtLevel[count - 1] == 0) {
      count--;
    }
    long[] sizes = Arrays.copyOf(rowsAtLevel, count);
    for (int level = count - 2; level >= 0; level--) {
      sizes[level] += sizes[level + 1];
    }
    return sizes;
  }

  /** How many samples there are in a sample of a table with these level sizes. */
  public static long count(Sample sample, long[] sizes) {
    if (sample instanceof Sample.Level level) {
      return level.level() < sizes.length ? sizes[level.level()] : 0;
    }
    return sample instanceof Sample.Batch batch ? batch.count() : ((Sample.Range) sample).count();
  }
}
