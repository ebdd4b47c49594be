package dev.tiller.internal.data.cell;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Text;
import java.util.Locale;

/** The character that parts a number's whole from its fraction. */
public enum Mark {
  POINT('.'),
  COMMA(',');

  private final char symbol;

  Mark(char symbol) {
    this.symbol = symbol;
  }

  /** The mark that {@code data.decimal} names. */
  public static Mark named(Text name) {
    for (Mark mark : values()) {
      if (name.value().equals(String.valueOf(mark.symbol))
          || name.value().equalsIgnoreCase(mark.name())) {
        return mark;
      }
    }
    throw name.error(
        "data.decimal must be point or comma, not " + Faults.quote(name.value()) + ".");
  }

  char symbol() {
    return symbol;
  }

  /** The sign of a number that can only be read with this mark. */
  public Sign proof() {
    return this == POINT ? Sign.DECIMAL_POINT : Sign.DECIMAL_COMMA;
  }

  /** The sign of a number in which this mark may as well separate thousands. */
  public Sign doubt() {
    return this == POINT ? Sign.UNCLEAR_POINT : Sign.UNCLEAR_COMMA;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
