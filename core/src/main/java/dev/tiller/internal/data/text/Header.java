package dev.tiller.internal.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.data.file.TextFile;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How one file is laid out, and where its rows begin.
 *
 * @param names the columns up to the last that has a name; none if the file has no records
 * @param width the header's cells, with any empty ones at its end
 * @param line the header's line, or zero if the file has none
 */
record Header(
    TextFile file,
    Delimiter delimiter,
    List<String> names,
    int width,
    long line,
    long rowsOffset,
    long rowsLine)
    implements Serializable {

  /** Whether a record has a cell for every name, and beyond the header only empty ones. */
  static boolean fits(int cells, int filledCells, int names, int width) {
    return cells >= names && (cells <= width || filledCells <= names);
  }

  boolean fits(Records record) {
    int cells = record.cells().count();
    return cells == width || fits(cells, record.filledWidth(), names.size(), width);
  }

  /** Whether a record counts as a row: it is neither blank nor a comment. */
  boolean isRow(Records record) {
    return record.beginsWithHash() ? isRowAfterAll(record) : record.filledWidth() > 0;
  }

  /** A cell may begin with '#', so such a record is a row if it has the cells of one. */
  private boolean isRowAfterAll(Records record) {
    Cells cells = record.cells();
    int firstLength = cells.end(0) - cells.start(0);
    if (record.isMalformed() || (firstLength == 1 && delimiter.equals(Delimiter.SPACES))) {
      return false;
    }
    if (Spellings.isMissingText(new String(record.bytes(), cells.start(0), firstLength, UTF_8))) {
      return true;
    }
    return fits(record) && IntStream.range(1, cells.count()).anyMatch(record::beginsLikeNumber);
  }
}
