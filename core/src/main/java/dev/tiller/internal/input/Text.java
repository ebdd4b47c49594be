package dev.tiller.internal.input;

import dev.tiller.api.BadInputException;
import java.io.Serializable;
import java.util.List;

/**
 * Text that the user wrote, with the place of its first character.
 *
 * @param lines for text that spans lines of its file, where each of them begins
 */
public record Text(String value, Place place, List<Line> lines) implements Serializable {
  /** Characters shown on each side of a fault, so that a long formula gives a short message. */
  private static final int CONTEXT = 45;

  /** The character of the text with which a line begins, and its place. */
  public record Line(int offset, Place place) implements Serializable {}

  /** Text that stands on one line. */
  public Text(String value, Place place) {
    this(value, place, List.of());
  }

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

  /** The place of one character. */
  public Place at(int offset) {
    Line holder = new Line(0, place);
    for (Line line : lines) {
      if (line.offset() <= offset) {
        holder = line;
      }
    }
    Place start = holder.place();
    return new Place(start.origin(), start.line(), start.column() + offset - holder.offset());
  }
}
