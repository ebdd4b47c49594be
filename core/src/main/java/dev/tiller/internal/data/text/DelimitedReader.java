package dev.tiller.internal.data.text;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.ColumnNames;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import java.util.List;

/** Reads the used cells of one piece of a delimited file. */
final class DelimitedReader implements RowReader {
  private final Header header;
  private final Piece piece;
  private final Slot[] slots;
  private final int[] cellOfSlot;
  private final Records records;
  private final TotalsWatch totals;
  private final long[] lines = new long[Block.CAPACITY];
  private long position;
  private long lastLine;
  private boolean lastHasBlank;

  record Opening() implements Contents.Opener {
    @Override
    public RowReader open(Header header, Piece piece, List<Slot> slots) {
      return new DelimitedReader(header, piece, slots);
    }
  }

  private DelimitedReader(Header header, Piece piece, List<Slot> wanted) {
    this.header = header;
    this.piece = piece;
    this.slots = wanted.toArray(new Slot[0]);
    this.cellOfSlot = new int[slots.length];
    ColumnNames names = new ColumnNames(header.names());
    for (int i = 0; i < slots.length && !header.names().isEmpty(); i++) {
      cellOfSlot[i] = cellOf(slots[i], names);
    }
    this.totals = new TotalsWatch(wanted);
    this.position = piece.position();
    this.records = piece.open(header);
  }

  /** Files may order their columns differently, so each is searched by name. */
  private int cellOf(Slot slot, ColumnNames names) {
    List<Integer> found = names.matching(slot.name());
    Place place = new Place(piece.file().location(), (int) header.line(), 0);
    if (found.size() > 1) {
      throw place.error(names.ambiguity(slot.name()));
    }
    if (found.isEmpty()) {
      throw place.error(
          "this file lacks the column "
              + Faults.quote(slot.name())
              + ", which the first file has. Its columns are "
              + Shown.list(header.names())
              + ". If it is not part of the data, leave it out with a pattern in data.path.");
    }
    return found.get(0);
  }

  @Override
  public boolean fill(RawRows batch) {
    totals.review(batch);
    batch.begin(position);
    int row = 0;
    while (row < batch.capacity() && hasRows() && records.next()) {
      lines[row] = records.line();
      if (!header.isRow(records)) {
        if (records.beginsWithHash()) {
          batch.sight(Sign.COMMENT, row, place(row), "");
        }
      } else {
        checkShape();
        readRow(batch, row++);
      }
    }
    position += row;
    if (row == 0 && piece.to() == Piece.END) {
      totals.finish(records.place(lastLine), lastHasBlank);
    }
    return batch.end(row);
  }

  private boolean hasRows() {
    return records.nextOffset() < piece.to() && !header.names().isEmpty();
  }

  private void checkShape() {
    if (records.isMalformed()) {
      throw records.error(
          "a quote opens a cell here and is not closed at the cell's end. Close it, and double any"
              + " quote inside the cell.");
    }
    if (header.fits(records) && records.cells().count() <= Limits.COLUMNS) {
      return;
    }
    int cells = records.cells().count();
    int expected = header.names().size();
    String remedy =
        cells < expected
            ? " Complete the row, or remove it if it is a note."
            : " Put quotes around a cell that holds the delimiter.";
    throw records.error(
        "this row has "
            + (cells > Limits.COLUMNS ? "too many cells" : Shown.count(cells, "cell"))
            + ", but "
            + (header.line() > 0
                ? "the header on line " + header.line() + " has "
                : "data.columns lists ")
            + expected
            + "."
            + remedy
            + " The delimiter was taken to be "
            + header.delimiter()
            + "; data.delimiter sets another.");
  }

  private void readRow(RawRows batch, int row) {
    Cells cells = records.cells();
    byte[] bytes = records.bytes();
    for (int i = 0; i < slots.length; i++) {
      Slot slot = slots[i];
      int cell = cellOfSlot[i];
      if (slot.form() == Slot.Form.TEXT) {
        batch.texts(slot)[row] = text(batch, cell, row);
      } else if (!batch.parsePlain(slot, row, bytes, cells.start(cell), cells.end(cell), this)) {
        batch.parse(slot, row, text(batch, cell, row), this);
      }
    }
    if (records.beginsWithHash() && !Spellings.isMissingText(records.text(0))) {
      batch.sight(Sign.HASH_ROW, row, place(row), "");
    }
    totals.inspect(records, row);
    lastLine = records.line();
    lastHasBlank = records.isEmpty(0) || records.isEmpty(header.names().size() - 1);
  }

  private String text(RawRows batch, int cell, int row) {
    String text = records.text(cell);
    if (records.guessedEncoding()) {
      batch.sight(Sign.LEGACY_TEXT, row, place(row), text);
    }
    return text;
  }

  @Override
  public String place(int row) {
    return records.place(lines[row]);
  }

  @Override
  public String remark(int row) {
    return totals.remark(row);
  }

  @Override
  public void close() {
    records.close();
  }
}
