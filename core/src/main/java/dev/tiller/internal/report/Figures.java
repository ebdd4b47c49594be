package dev.tiller.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers and names as people read them, whatever the machine's locale. */
final class Figures {
  /** What stands for a number that does not exist. */
  static final String NONE = "-";

  private Figures() {}

  /** A number to so many significant digits, with an exponent only if it is very large or small. */
  static String digits(double value, int significant) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? NONE : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded =
        new BigDecimal(value).round(new MathContext(significant)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < Math.max(significant, 6)
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** A count with commas between its thousands. */
  static String count(long value) {
    StringBuilder text = new StringBuilder(Long.toString(value));
    for (int at = text.length() - 3; at > 0; at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }

  /** A count with its noun, in the plural unless it is one. */
  static String count(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  static String seconds(double value) {
    return BigDecimal.valueOf(Math.round(value * 100), 2).toPlainString() + " s";
  }

  /** Text with its control characters replaced, so that it cannot steer a terminal. */
  static String printable(String text) {
    StringBuilder shown = new StringBuilder(text);
    for (int i = 0; i < shown.length(); i++) {
      if (Character.isISOControl(shown.charAt(i)) && shown.charAt(i) != '\n') {
        shown.setCharAt(i, ' ');
      }
    }
    return shown.toString();
  }
}
