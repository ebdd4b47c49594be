package dev.tiller.internal.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.data.file.TextFile;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;

/** The first lines of a file, from which its dialect is told. */
final class Head {
  private static final int FIRST_BYTES = 1 << 15;

  /** Enough lines to outnumber any title. */
  private static final int ENOUGH_LINES = 100;

  /** With lines so long that these bytes hold only a few, two of them must do. */
  private static final int ENOUGH_BYTES = 1 << 21;

  private final TextFile file;
  private final byte[] bytes;
  private final boolean whole;

  Head(TextFile file) {
    this.file = file;
    int size = FIRST_BYTES;
    byte[] read = file.head(size);
    while (read.length == size
        && size < 2 * Limits.LINE_BYTES
        && filledLines(read) < (size < ENOUGH_BYTES ? ENOUGH_LINES : 2)) {
      size *= 4;
      read = file.head(size);
    }
    this.bytes = read;
    this.whole = read.length < size;
    refuseBinary();
  }

  /** The complete lines that are neither empty nor comments, counted only as far as matters. */
  private static int filledLines(byte[] bytes) {
    int lines = 0;
    int start = 0;
    for (int at = 0; at < bytes.length && lines < ENOUGH_LINES; at++) {
      if (Cells.isLineEnd(bytes[at])) {
        lines += at > start && bytes[start] != '#' ? 1 : 0;
        start = at + 1;
      }
    }
    return lines;
  }

  private void refuseBinary() {
    int probed = Math.min(bytes.length, FIRST_BYTES / 32);
    int controls = 0;
    for (int at = 0; at < probed; at++) {
      controls += bytes[at] >= 0 && bytes[at] < '\t' && bytes[at] != 1 ? 1 : 0;
    }
    // Random bytes have three in a hundred; text has at most a stray one.
    if (controls > 2 + probed / 100) {
      throw Place.of(file.location())
          .error(
              "this is not a text file. Tiller reads delimited text, LIBSVM, Parquet, ORC and JSON"
                  + " Lines, one format at a time. If it is text, set data.encoding.");
    }
  }

  TextFile file() {
    return file;
  }

  /** The bytes, one to a character. */
  String latin1() {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  /** Whether the bytes are valid UTF-8, but perhaps for a character that their end cuts. */
  boolean isUtf8() {
    return !UTF_8
        .newDecoder()
        .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(bytes.length), whole)
        .isError();
  }

  /** The records from an offset and line of the file. */
  Records records(Delimiter delimiter, long offset, long line) {
    int skipped = (int) Math.min(bytes.length, offset - file.textOffset());
    InputStream in = new ByteArrayInputStream(bytes, skipped, bytes.length - skipped);
    return new Records(file, in, delimiter, offset, line);
  }

  /** Moves to the next record, unless there is none or the end of the head may have cut it. */
  boolean next(Records records) {
    return records.next() && (whole || records.nextOffset() < file.textOffset() + bytes.length);
  }
}
