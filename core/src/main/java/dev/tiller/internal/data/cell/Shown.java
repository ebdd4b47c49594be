package dev.tiller.internal.data.cell;

import dev.tiller.internal.input.Faults;
import java.util.Collection;
import java.util.stream.Collectors;

/** Puts lists and numbers into messages. */
public final class Shown {
  private static final int MOST_LISTED = 20;

  private Shown() {}

  /** The first few of some texts. */
  public static String list(Collection<String> texts) {
    String first =
        texts.stream().limit(MOST_LISTED).map(Faults::quote).collect(Collectors.joining(", "));
    return texts.size() > MOST_LISTED ? first + " and more" : first;
  }

  /** A number as it would stand in a file: a whole one has no fraction. */
  public static String number(double value) {
    return value == (double) (long) value && Math.abs(value) < 0x1p53
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** A float with its own digits, and not those of the double that it widens to. */
  public static String number(float value) {
    return number(Double.parseDouble(Float.toString(value)));
  }

  /** A count and its noun, such as "1 row" or "12,000 rows". */
  public static String count(long count, String noun) {
    StringBuilder digits = new StringBuilder(Long.toString(count));
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits + " " + noun + (count == 1 ? "" : "s");
  }
}
