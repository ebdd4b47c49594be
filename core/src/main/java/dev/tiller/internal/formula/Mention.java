package dev.tiller.internal.formula;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Text;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One use of a name in a formula.
 *
 * @param comparedWith the text that the name is tested against, or null if it is used as a number
 */
public record Mention(String name, @Nullable String comparedWith, Text formula, int offset)
    implements Serializable {
  /** Whether the name follows a test of equality, where a text may have lost its quotes. */
  public boolean followsEquality() {
    String before = formula.value().substring(0, offset).strip();
    return before.endsWith("==") || before.endsWith("!=");
  }

  /** The error for a fault in this use. */
  public BadInputException error(String message) {
    return formula.error(offset, message);
  }
}
