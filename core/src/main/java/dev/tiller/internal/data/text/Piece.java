package dev.tiller.internal.data.text;

import dev.tiller.internal.data.file.DataFile;
import java.io.Serializable;

/**
 * The rows of a file that begin from one offset up to another.
 *
 * @param from {@link #START} for the file's first row
 * @param to {@link #END} to read to the end of the file
 * @param position the position of the first row in the whole input
 * @param line the line at {@code from}, unless that is the start
 */
record Piece(DataFile file, long from, long to, long position, long line) implements Serializable {
  static final long START = -1;
  static final long END = Long.MAX_VALUE;

  Records open(Header header) {
    return from == START
        ? Records.open(header.file(), header.delimiter(), header.rowsOffset(), header.rowsLine())
        : Records.open(header.file(), header.delimiter(), from, line);
  }

  long bytes() {
    return Math.min(to, file.size()) - Math.max(from, 0);
  }
}
