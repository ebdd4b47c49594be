package dev.tiller.internal.input;

import dev.tiller.api.BadInputException;
import java.io.Serializable;

/** Text that the user wrote, with the place of its first character. */
public record Text(String value, Place place) implements Serializable {
  /** Characters shown on each side of a fault, so that a long formula gives a short message. */
  private static final int CONTEXT = 45;

  /** The error for a fault in the text as a whole. */
  public BadInputException error(String message) {
    return place.error(message);
  }

  /** The error for a fault at one character, with a pointer into the text. */
  public BadInputException error(int offset, String message) {
    int from = Math.max(0, offset - CONTEXT);
    int to = Math.min(value.length(), offset + CONTEXT);
    String lead = from > 0 ? "..." : "";
    String shown = lead + value.substring(from, to).replaceAll("\\s|\\p{Cntrl}", " ");
    String pointer = " ".repeat(lead.length() + offset - from) + "^";
    return at(offset)
        .error(
            message + "\n    " + shown + (to < value.length() ? "..." : "") + "\n    " + pointer);
  }

  /** The place of one character, taking the text to stand on one line. */
  public Place at(int offset) {
    return new Place(place.origin(), place.line(), place.column() + offset);
  }
}
