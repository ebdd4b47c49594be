package dev.tiller.internal.data.text;

import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Slot;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the files of one text format hold, as far as the first file's first lines show. */
interface Contents {
  List<String> names();

  ColumnType type(int column);

  /** Sentences, each after a space, on why a column might not have been found. */
  String advice();

  /** Facts about the format, in the order to show them. */
  Map<String, String> detected(Tally tally);

  /** How a worker reads a piece. */
  Opener opener();

  /** The decimal mark that the first rows speak for, if any. */
  default Optional<Mark> likelyMark() {
    return Optional.of(Mark.POINT);
  }

  /** What to assume instead, if the rows have shown that something assumed here is false. */
  default Optional<Contents> revised(Tally tally) {
    return Optional.empty();
  }

  /** Opens the reader of a piece, which delivers the given slots. */
  @FunctionalInterface
  interface Opener extends Serializable {
    RowReader open(Header header, Piece piece, List<Slot> slots);
  }
}
