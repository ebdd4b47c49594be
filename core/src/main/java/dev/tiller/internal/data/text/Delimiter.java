package dev.tiller.internal.data.text;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Text;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/** What stands between the cells of a row: one ASCII character, runs of spaces, or nothing. */
record Delimiter(char symbol) implements Serializable {
  static final Delimiter TAB = new Delimiter('\t');
  static final Delimiter SEMICOLON = new Delimiter(';');
  static final Delimiter BAR = new Delimiter('|');
  static final Delimiter COMMA = new Delimiter(',');

  /** Any run of spaces and tabs. */
  static final Delimiter SPACES = new Delimiter(' ');

  /** Each row is one cell. */
  static final Delimiter NONE = new Delimiter('\n');

  /** Those that detection tries; of two that fit equally, the earlier is rarer inside a cell. */
  static final List<Delimiter> CANDIDATES = List.of(TAB, SEMICOLON, BAR, COMMA, SPACES, NONE);

  /** The delimiter that {@code data.delimiter} names. */
  static Delimiter named(Text name) {
    String word = name.value().toLowerCase(Locale.ROOT);
    return switch (word) {
      case "tab", "\\t" -> TAB;
      case "semicolon" -> SEMICOLON;
      case "bar", "pipe" -> BAR;
      case "comma" -> COMMA;
      case "space", "spaces", "whitespace" -> SPACES;
      default -> {
        if (word.length() != 1 || !canSeparate(name.value().charAt(0))) {
          throw name.error(
              "data.delimiter must be comma, semicolon, tab, bar, spaces or one ASCII character"
                  + " other than a quote, not "
                  + Faults.quote(name.value())
                  + ".");
        }
        yield new Delimiter(name.value().charAt(0));
      }
    };
  }

  static boolean canSeparate(char c) {
    return c > 0 && c <= '~' && c != '"' && c != '\n' && c != '\r';
  }

  @Override
  public String toString() {
    return switch (symbol) {
      case '\t' -> "tab";
      case ';' -> "semicolon";
      case '|' -> "bar";
      case ',' -> "comma";
      case ' ' -> "spaces";
      case '\n' -> "none (one column)";
      default -> Faults.quote(String.valueOf(symbol));
    };
  }
}
