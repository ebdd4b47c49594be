package dev.tiller.internal.data.cell;

import java.util.Locale;
import java.util.Set;

/** How cells say that they are missing, and what counts as space around them. */
public final class Spellings {
  /** Exact, because "Na" and "None" are real values of some text columns. */
  private static final Set<String> MISSING_TEXT =
      Set.of("", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "#N/A", "#NA", "<NA>", "\\N");

  /** In lower case. A dash is not among them, since accountants write it for zero. */
  private static final Set<String> MISSING_NUMBER =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "null", "#n/a", "#na", "<na>", "\\n", "none",
          "nil", "missing", ".");

  private Spellings() {}

  /** Whether a trimmed cell of a text column is missing in one of the usual spellings. */
  public static boolean isMissingText(String cell) {
    return MISSING_TEXT.contains(cell);
  }

  /** Whether a trimmed cell that should hold a number is missing in one of the usual spellings. */
  public static boolean isMissingNumber(String cell) {
    return MISSING_NUMBER.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** The text without the spaces of any kind around it, invisible ones included. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** Whether a character is a space of any kind, a control character or invisible. */
  public static boolean isSpace(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
  }
}
