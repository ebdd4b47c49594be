package dev.tiller.internal.data.load;

import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.plan.Schema;
import java.util.Map;
import java.util.Optional;

/**
 * A table that is ready to be read.
 *
 * @param <I> the implementing type
 */
public interface Input<I extends Input<I>> extends Schema {
  /** Facts about the input in the order to show them, such as its format. */
  Map<String, String> detected(Tally tally);

  /** The decimal mark that the input's first rows and its dialect speak for, if any. */
  default Optional<Mark> likelyMark() {
    return Optional.empty();
  }

  /** Whether 1.234 may well be a whole number here, as in a file with semicolons. */
  default boolean mayGroupWithPoints() {
    return false;
  }

  /** The input to read instead, if the rows have shown that this one assumed something false. */
  default Optional<I> revised(Tally tally) {
    return Optional.empty();
  }
}
