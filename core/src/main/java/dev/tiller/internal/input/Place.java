package dev.tiller.internal.input;

import dev.tiller.api.BadInputException;
import java.io.Serializable;

/**
 * Where something stands in the user's input.
 *
 * @param origin a file, or another source such as {@code --set solver.seed}
 * @param line counted from one; zero where the origin has no lines
 * @param column counted from one; zero where it does not apply
 */
public record Place(String origin, int line, int column) implements Serializable {
  /** A whole file or option. */
  public static Place of(String origin) {
    return new Place(origin, 0, 0);
  }

  /** The error for a fault at this place. */
  public BadInputException error(String message) {
    return new BadInputException(this + ": " + message);
  }

  @Override
  public String toString() {
    return origin + (line > 0 ? ":" + line : "") + (line > 0 && column > 0 ? ":" + column : "");
  }
}
