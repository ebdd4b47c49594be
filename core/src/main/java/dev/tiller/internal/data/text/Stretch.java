package dev.tiller.internal.data.text;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.engine.Stopped;
import java.io.Serializable;
import java.util.function.BooleanSupplier;

/**
 * A range of a file's bytes whose rows are to be counted. A row's level and draws depend on its
 * position in the whole input, so each piece must know how many rows come before it.
 */
public final class Stretch implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The stop signal is polled once in so many records. */
  private static final int RECORDS_PER_POLL = 4_096;

  private final Headers headers;
  private final DataFile file;
  private final long from;
  private final long to;
  private final boolean exact;

  /**
   * What a stretch holds.
   *
   * @param start the offset of its first record
   * @param end the offset of the first record after it, or {@link #FAULTY}
   * @param lines its lines; for the first stretch of a file, the number of the line after it
   */
  public record Count(long start, long end, long rows, long lines) implements Serializable {
    /** The text cannot be read. The load itself will say why, with the right line. */
    static final long FAULTY = -2;
  }

  /**
   * A stretch between offsets as a {@link Piece} has them.
   *
   * @param exact whether a record is known to begin at {@code from}; if not, the next line is taken
   *     to begin one, which is wrong if a quoted cell holds that line break
   */
  Stretch(Headers headers, DataFile file, long from, long to, boolean exact) {
    this.headers = headers;
    this.file = file;
    this.from = from;
    this.to = to;
    this.exact = exact;
  }

  /** Counts the rows, by the same rules as the readers. */
  public Count count(BooleanSupplier stop) {
    long start = from;
    try {
      Header header = headers.of(file);
      try (Records records = new Piece(file, exact ? from : from - 1, to, 0, 0).open(header)) {
        if (!exact) {
          records.skipLine();
          start = records.nextOffset();
        }
        long firstLine = from == Piece.START ? 0 : records.nextLine();
        long rows = 0;
        for (long seen = 0; records.nextOffset() < to; seen++) {
          if (records.skipPlainRow()) {
            rows++;
          } else if (records.next()) {
            rows += header.isRow(records) ? 1 : 0;
          } else {
            break;
          }
          if (seen % RECORDS_PER_POLL == 0 && stop.getAsBoolean()) {
            throw new Stopped();
          }
        }
        return new Count(start, records.nextOffset(), rows, records.nextLine() - firstLine);
      }
    } catch (BadInputException fault) {
      return new Count(start, Count.FAULTY, 0, 0);
    }
  }

  DataFile file() {
    return file;
  }

  long from() {
    return from;
  }

  long to() {
    return to;
  }
}
