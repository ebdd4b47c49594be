package dev.tiller.internal.data.text;

import dev.tiller.internal.input.Limits;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Cuts one record of delimited text into trimmed cells, without copying them.
 *
 * <p>Quotes follow RFC 4180, and may also be escaped with a backslash, as Spark writes them. A
 * quote that does not begin a cell is an ordinary character.
 */
final class Cells {
  /** The record may go on past the bytes that have been read. */
  static final int INCOMPLETE = -1;

  /** A quote is not closed, or has more text after it. */
  static final int MALFORMED = -2;

  private static final int FIRST_CAPACITY = 64;
  private static final byte QUOTE = '"';

  private final byte separator;

  /** For each byte, whether it ends a cell. */
  private final boolean[] stops = new boolean[1 << Byte.SIZE];

  private final boolean runs;
  private final BitSet escaped = new BitSet();
  private int[] starts = new int[FIRST_CAPACITY];
  private int[] ends = new int[FIRST_CAPACITY];
  private int count;
  private int innerLines;

  Cells(Delimiter delimiter) {
    runs = delimiter.symbol() == ' ';
    separator = (byte) delimiter.symbol();
    for (char stop : new char[] {delimiter.symbol(), runs ? '\t' : '\n', '\n', '\r'}) {
      stops[stop] = true;
    }
  }

  /** How many cells there are; more than the limit on columns means that the rest are not kept. */
  int count() {
    return count;
  }

  int start(int cell) {
    return starts[cell];
  }

  int end(int cell) {
    return ends[cell];
  }

  /** Whether a cell holds escaped quotes. */
  boolean isEscaped(int cell) {
    return escaped.get(cell);
  }

  /** The line breaks inside quoted cells. */
  int innerLines() {
    return innerLines;
  }

  /**
   * Cuts the record that begins at {@code from}.
   *
   * @param bytes has a line feed at {@code limit}, which spares the loops a test of their bounds
   * @return the place of the record's line end, which is the limit if it has none; or a fault
   */
  int split(byte[] bytes, int from, int limit, boolean quotes) {
    count = 0;
    innerLines = 0;
    escaped.clear();
    for (int at = from; ; at++) {
      at = bytes[at] > ' ' ? at : afterPadding(bytes, at);
      if (runs && isLineEnd(bytes[at]) && count > 0) {
        return at;
      }
      at = quotes && bytes[at] == QUOTE ? quoted(bytes, at, limit) : plain(bytes, at);
      if (at < 0 || isLineEnd(bytes[at])) {
        return at;
      }
    }
  }

  private int plain(byte[] bytes, int start) {
    int at = start;
    while (!stops[bytes[at] & 0xff]) {
      at++;
    }
    add(bytes, start, at);
    return at;
  }

  private int quoted(byte[] bytes, int opening, int limit) {
    boolean escapes = false;
    boolean insideBackslashed = false;
    boolean simple = true;
    for (int at = opening + 1; at < limit; at++) {
      byte b = bytes[at];
      if (b != QUOTE) {
        simple &= !endsCell(b);
        innerLines += b == '\n' || (b == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
        continue;
      }
      int after = runs ? at + 1 : afterPadding(bytes, at + 1);
      boolean doubled = bytes[at + 1] == QUOTE;
      boolean closes = endsCell(bytes[after]);
      if (bytes[at - 1] == '\\' && (insideBackslashed || !(doubled || closes))) {
        insideBackslashed = !insideBackslashed;
      } else if (doubled) {
        at++;
      } else if (closes) {
        escaped.set(Math.min(count, Limits.COLUMNS), escapes);
        add(bytes, opening + 1, at);
        return after;
      } else {
        return simple ? plain(bytes, opening) : MALFORMED;
      }
      escapes = true;
    }
    return INCOMPLETE;
  }

  private void add(byte[] bytes, int from, int to) {
    if (count > Limits.COLUMNS) {
      return;
    }
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    int start = from;
    int end = to;
    while (start < end && isBlank(bytes[end - 1])) {
      end--;
    }
    while (start < end && isBlank(bytes[start])) {
      start++;
    }
    starts[count] = start;
    ends[count++] = end;
  }

  private int afterPadding(byte[] bytes, int from) {
    int at = from;
    while (isBlank(bytes[at]) && !isLineEnd(bytes[at]) && (runs || bytes[at] != separator)) {
      at++;
    }
    return at;
  }

  boolean endsCell(byte b) {
    return stops[b & 0xff];
  }

  static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  static boolean isBlank(byte b) {
    return (b & 0xff) <= ' ';
  }
}
