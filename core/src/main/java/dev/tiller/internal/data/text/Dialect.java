package dev.tiller.internal.data.text;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.data.file.TextFile;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.storage.Storage;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the problem says of its text files. With that, it finds the layout of each file.
 *
 * @param expected the names, in their loose form, that the problem expects among the columns
 * @param columns the names for a file with no header
 */
record Dialect(
    Storage storage,
    Format format,
    @Nullable Text encoding,
    @Nullable Delimiter delimiter,
    Set<String> expected,
    List<String> columns)
    implements Serializable {

  /** How Excel announces a delimiter, on a line of its own before all others. */
  private static final String ANNOUNCEMENT = "sep=";

  Head head(DataFile file) {
    return new Head(new TextFile(storage, file, encoding));
  }

  /** Finds the delimiter and the header. The other formats have one cell, the whole line. */
  Header header(Head head) {
    TextFile file = head.file();
    if (format != Format.CSV) {
      return new Header(file, Delimiter.NONE, List.of("line"), 1, 0, file.textOffset(), 1);
    }
    String text = head.latin1();
    Delimiter announced = announced(text);
    Records start = head.records(Delimiter.NONE, file.textOffset(), 1);
    if (announced != null) {
      start.skipLine();
    }
    Delimiter known = delimiter != null ? delimiter : announced;
    Set<String> sought = columns.isEmpty() ? expected : Set.of();
    Reading best = null;
    for (Delimiter candidate : known != null ? List.of(known) : Delimiter.CANDIDATES) {
      if (known != null || occurs(candidate, text)) {
        Reading reading =
            new Reading(
                head, candidate, start.nextOffset(), start.nextLine(), sought, columns.size());
        best = best == null || Reading.BY_MERIT.compare(reading, best) > 0 ? reading : best;
      }
    }
    return requireNonNull(best).header(sought, columns);
  }

  private static boolean occurs(Delimiter candidate, String text) {
    return candidate.equals(Delimiter.NONE)
        || text.indexOf(candidate.symbol()) >= 0
        || (candidate.equals(Delimiter.SPACES) && text.indexOf('\t') >= 0);
  }

  private static @Nullable Delimiter announced(String text) {
    int from = text.startsWith("\"") ? 1 : 0;
    int at = from + ANNOUNCEMENT.length();
    if (!text.regionMatches(true, from, ANNOUNCEMENT, 0, ANNOUNCEMENT.length())
        || at + 1 >= text.length()) {
      return null;
    }
    char symbol = text.charAt(at);
    char after = text.charAt(at + 1);
    boolean alone = after == symbol || "\"\r\n ".indexOf(after) >= 0;
    return alone && Delimiter.canSeparate(symbol) ? new Delimiter(symbol) : null;
  }
}
