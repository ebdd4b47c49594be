package dev.tiller.internal.data.text;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;

/** Reads one piece of a file in which every row is a line. */
abstract class LineReader implements RowReader {
  final Records records;
  private final Header header;
  private final Piece piece;
  private final long[] lines = new long[Block.CAPACITY];
  private long position;

  LineReader(Header header, Piece piece) {
    this.header = header;
    this.piece = piece;
    this.position = piece.position();
    this.records = piece.open(header);
  }

  /** Puts the present record into a row of the batch. */
  abstract void readRow(RawRows batch, int row);

  @Override
  public final boolean fill(RawRows batch) {
    batch.begin(position);
    int row = 0;
    while (row < batch.capacity() && records.nextOffset() < piece.to() && records.next()) {
      if (header.isRow(records)) {
        lines[row] = records.line();
        readRow(batch, row++);
      }
    }
    position += row;
    return batch.end(row);
  }

  @Override
  public final String place(int row) {
    return records.place(lines[row]);
  }

  @Override
  public final void close() {
    records.close();
  }
}
