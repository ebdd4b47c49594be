package dev.tiller.internal.data.cell;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers as people write them, correctly rounded and whatever the machine's locale. It gives
 * NaN for anything else. One parser serves one thread.
 */
public final class NumberParser {
  /** So many digits are exact in a double, and so is their quotient by a power of ten. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** Longer than the exact decimal expansion of any double. */
  private static final int LONGEST_NUMBER = 1_200;

  private static final int GROUP = 3;

  private final Decimals decimals;
  private final byte mark;
  private final Sign proof;
  private final Sign doubt;
  private final Set<Sign> reported = EnumSet.noneOf(Sign.class);
  private @Nullable Sign news;

  /** A parser that settles unclear numbers in the given way. */
  public NumberParser(Decimals decimals) {
    this.decimals = decimals;
    this.mark = (byte) decimals.mark().symbol();
    this.proof = decimals.mark().proof();
    this.doubt = decimals.mark().doubt();
  }

  /** What the last number showed of its decimal mark, the first time that any showed this. */
  public @Nullable Sign takeNews() {
    Sign sign = news;
    news = null;
    return sign;
  }

  /**
   * Reads the plain form alone, fast: a sign, digits around the expected mark, and an exponent. NaN
   * means that the cell must be tried as text.
   */
  public double parsePlain(byte[] bytes, int from, int to) {
    boolean signed = from < to && (bytes[from] == '-' || bytes[from] == '+');
    int first = signed ? from + 1 : from;
    int markAt = -1;
    long digits = 0;
    int at = first;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (bytes[at] == mark && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    int count = at - first - (markAt < 0 ? 0 : 1);
    if (count == 0 || (at < to && !isExponent(bytes, at, to)) || to - from > LONGEST_NUMBER) {
      return Double.NaN;
    }
    int places = markAt < 0 ? 0 : at - markAt - 1;
    if (markAt >= 0) {
      boolean unclear =
          places == GROUP
              && at == to
              && count <= 2 * GROUP
              && markAt > first
              && bytes[first] != '0';
      notice(unclear ? doubt : proof);
    }
    if (at == to && count <= EXACT_DIGITS) {
      double value = digits / POWERS_OF_TEN[places];
      return bytes[from] == '-' ? -value : value;
    }
    if (markAt < 0 || mark == '.') {
      return JavaDoubleParser.parseDouble(bytes, from, to - from);
    }
    byte[] withPoint = Arrays.copyOfRange(bytes, from, to);
    withPoint[markAt - from] = '.';
    return JavaDoubleParser.parseDouble(withPoint);
  }

  private static boolean isExponent(byte[] bytes, int from, int to) {
    int at = from + 1;
    if (at < to && (bytes[at] == '-' || bytes[at] == '+')) {
      at++;
    }
    boolean digits = at < to;
    for (; at < to; at++) {
      digits &= bytes[at] >= '0' && bytes[at] <= '9';
    }
    return digits && (bytes[from] == 'e' || bytes[from] == 'E');
  }

  /** Reads a trimmed cell in any form, with thousands separators, a percentage, true or false. */
  public double parse(String cell) {
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return cell.equalsIgnoreCase("true") ? 1 : 0;
    }
    WrittenNumber written = cell.length() > LONGEST_NUMBER ? null : WrittenNumber.of(cell);
    if (written == null) {
      return Double.NaN;
    }
    double withPoint = written.value(Mark.POINT);
    double withComma = written.value(Mark.COMMA);
    if (!decimals.declared() && Double.isNaN(withPoint) != Double.isNaN(withComma)) {
      notice(Double.isNaN(withComma) ? Sign.DECIMAL_POINT : Sign.DECIMAL_COMMA);
      return Double.isNaN(withComma) ? withPoint : withComma;
    }
    if (Double.compare(withPoint, withComma) != 0) {
      notice(cell.indexOf('.') >= 0 ? Sign.UNCLEAR_POINT : Sign.UNCLEAR_COMMA);
    }
    return decimals.mark() == Mark.POINT ? withPoint : withComma;
  }

  private void notice(Sign sign) {
    if (!reported.contains(sign)) {
      reported.add(sign);
      news = sign;
    }
  }
}
