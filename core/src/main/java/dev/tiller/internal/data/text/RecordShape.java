package dev.tiller.internal.data.text;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.data.plan.ColumnNames;
import java.util.HashSet;
import java.util.Set;

/**
 * What matters of a record in the search for a header.
 *
 * @param cells its cells in all
 * @param reach its cells up to the last that is filled
 * @param matches how many of the expected names it has
 * @param numeric whether any cell begins like a number
 */
record RecordShape(
    long offset,
    long line,
    int cells,
    int reach,
    int filled,
    int matches,
    boolean hash,
    boolean numeric) {

  /** The shape of the current record, which is not blank and begins at the given offset. */
  static RecordShape of(Records record, long offset, Delimiter delimiter, Set<String> expected) {
    int reach = record.filledWidth();
    int filled = 0;
    boolean numeric = false;
    Set<String> found = new HashSet<>();
    for (int cell = 0; cell < reach; cell++) {
      filled += record.isEmpty(cell) ? 0 : 1;
      numeric |= record.beginsLikeNumber(cell);
      if (!expected.isEmpty()) {
        String name = ColumnNames.loosely(name(record, cell));
        name = cell == 0 && !expected.contains(name) ? withoutHash(name) : name;
        if (expected.contains(name)) {
          found.add(name);
        }
      }
    }
    boolean hash = record.beginsWithHash();
    // Between spaces, the '#' of "# x y" would count as a cell.
    int extra = hash && delimiter.equals(Delimiter.SPACES) && name(record, 0).equals("#") ? 1 : 0;
    int cells = record.cells().count() - extra;
    return new RecordShape(
        offset, record.line(), cells, reach - extra, filled - extra, found.size(), hash, numeric);
  }

  /** Whether it is a comment that cannot be the header. */
  boolean isPlainComment() {
    return hash && matches == 0;
  }

  /** A cell as a name. Bytes that are invalid in a declared encoding do not make one. */
  static String name(Records record, int cell) {
    try {
      return record.text(cell);
    } catch (BadInputException invalid) {
      return "";
    }
  }

  static String withoutHash(String name) {
    return name.startsWith("#") ? Spellings.trim(name.substring(1)) : name;
  }
}
