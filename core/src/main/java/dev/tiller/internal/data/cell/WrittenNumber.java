package dev.tiller.internal.data.cell;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell taken apart as a number, before it is known which mark is the decimal one.
 *
 * @param body the digits with their marks and separators
 * @param exponent the power of ten, with that of a per cent sign in it
 * @param scientific whether an exponent was written, which rules out thousands separators
 */
record WrittenNumber(boolean negative, String body, int exponent, boolean scientific) {
  private static final Pattern FORM =
      Pattern.compile("([-+]?) ?([0-9.,][0-9.,' ]*?)(?:[eE]([-+]?[0-9]{1,6}))? ?(%?)");

  /** The minus sign, and the dashes that word processors put in its place. */
  private static final String MINUSES = "\u2212\u2010\u2011\u2012\u2013\uFE63";

  private static final int GROUP = 3;

  /** The parts of a cell, or null if it is not shaped like a number. */
  static @Nullable WrittenNumber of(String cell) {
    char[] plain = cell.toCharArray();
    for (int i = 0; i < plain.length; i++) {
      if (plain[i] > '~') {
        plain[i] = plainForm(plain[i]);
      }
    }
    Matcher parts = FORM.matcher(new String(plain));
    if (!parts.matches()) {
      return null;
    }
    String exponent = parts.group(3);
    return new WrittenNumber(
        parts.group(1).equals("-"),
        parts.group(2),
        (exponent == null ? 0 : Integer.parseInt(exponent)) - (parts.group(4).isEmpty() ? 0 : 2),
        exponent != null);
  }

  private static char plainForm(char c) {
    if (MINUSES.indexOf(c) >= 0) {
      return '-';
    }
    if (c >= '\uFF01' && c <= '\uFF5E') {
      // The full-width forms of East Asian text.
      return (char) (c - '\uFF01' + '!');
    }
    if (c == '\u2019') {
      return '\'';
    }
    return Character.isSpaceChar(c) ? ' ' : c;
  }

  /** The value if the given mark is the decimal one, or NaN if it cannot be. */
  double value(Mark mark) {
    int at = body.indexOf(mark.symbol());
    String whole = withoutSeparators(at < 0 ? body : body.substring(0, at));
    String fraction = at < 0 ? "" : body.substring(at + 1);
    if (whole == null
        || firstOther(fraction, 0) < fraction.length()
        || (whole.isEmpty() && fraction.isEmpty())) {
      return Double.NaN;
    }
    double value = JavaDoubleParser.parseDouble(whole + "." + fraction + "e" + exponent);
    return negative ? -value : value;
  }

  /** The digits, if they are ungrouped, in threes, or in the Indian twos and a last three. */
  private @Nullable String withoutSeparators(String whole) {
    int at = firstOther(whole, 0);
    if (at == whole.length()) {
      return whole;
    }
    if (scientific || at == 0 || at > GROUP || whole.charAt(0) == '0') {
      return null;
    }
    char separator = whole.charAt(at);
    while (at < whole.length()) {
      int next = firstOther(whole, at + 1);
      int digits = next - at - 1;
      boolean indian = digits == 2 && separator == ',' && next < whole.length();
      if (whole.charAt(at) != separator || (digits != GROUP && !indian)) {
        return null;
      }
      at = next;
    }
    return whole.replace(String.valueOf(separator), "");
  }

  private static int firstOther(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
