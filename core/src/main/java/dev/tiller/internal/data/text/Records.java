package dev.tiller.internal.data.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.data.file.TextFile;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import org.jspecify.annotations.Nullable;

/** Steps through the records of delimited text, and knows the line and offset of each. */
final class Records implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final char REPLACEMENT = '\uFFFD';

  private final TextFile file;
  private final InputStream in;
  private final Cells cells;
  private final @Nullable Charset charset;
  private byte[] bytes = new byte[BUFFER_BYTES + 1];
  private long bufferOffset;
  private int next;
  private int limit;
  private boolean exhausted;
  private long line;
  private long nextLine;
  private boolean malformed;
  private boolean hash;
  private boolean guessed;

  /** Reads a stream that stands at the given offset and line of a file. */
  Records(TextFile file, InputStream in, Delimiter delimiter, long offset, long line) {
    this.file = file;
    this.in = in;
    this.cells = new Cells(delimiter);
    this.charset = file.streamCharset();
    this.bufferOffset = offset;
    this.nextLine = line;
  }

  static Records open(TextFile file, Delimiter delimiter, long offset, long line) {
    try {
      return new Records(file, file.open(offset), delimiter, offset, line);
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Moves to the next record, which may be blank, and tells whether there is one. */
  boolean next() {
    return next(true);
  }

  /** Moves past the next line end, whatever quotes stand before it. */
  void skipLine() {
    next(false);
  }

  /**
   * Moves past the next record without cutting it, if it is plainly a row: one line with no quotes
   * that begins with a sign, a digit or a letter. This is several times faster than {@link #next}.
   */
  boolean skipPlainRow() {
    byte first = bytes[next];
    if (next >= limit || first <= '#' || cells.endsCell(first)) {
      return false;
    }
    ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = next; at + Long.BYTES < limit; ) {
      long word = words.getLong(at);
      // The top bit is set in the first byte that is below '#', as line ends and the quote are.
      long low = (word - EACH_BYTE * '#') & ~word & (EACH_BYTE << (Byte.SIZE - 1));
      at += Long.numberOfTrailingZeros(low) / Byte.SIZE;
      if (low == 0) {
        continue;
      }
      if (Cells.isLineEnd(bytes[at])) {
        next = at + (bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1);
        nextLine++;
        return true;
      }
      if (bytes[at++] == '"') {
        break;
      }
    }
    return false;
  }

  private boolean next(boolean quotes) {
    line = nextLine;
    malformed = false;
    while (next < limit || !exhausted) {
      int end = next < limit ? cells.split(bytes, next, limit, quotes && !malformed) : limit;
      boolean atLongest = limit - next > Limits.LINE_BYTES;
      if (end == Cells.MALFORMED || (end == Cells.INCOMPLETE && (exhausted || atLongest))) {
        malformed = true;
      } else if (end >= 0 && (end + 1 < limit || exhausted)) {
        hash = cells.start(0) < cells.end(0) && bytes[cells.start(0)] == '#' && bytes[next] != '"';
        boolean crlf = bytes[end] == '\r' && bytes[end + 1] == '\n';
        next = Math.min(limit, end + (crlf ? 2 : 1));
        nextLine += 1 + cells.innerLines();
        return true;
      } else if (atLongest) {
        throw error("this line is longer than " + (Limits.LINE_BYTES >> 20) + " MB, the limit.");
      } else {
        refill();
      }
    }
    return false;
  }

  private void refill() {
    int rest = limit - next;
    byte[] target =
        rest > bytes.length / 2
            ? new byte[Math.min(2 * bytes.length, Limits.LINE_BYTES + BUFFER_BYTES)]
            : bytes;
    System.arraycopy(bytes, next, target, 0, rest);
    bytes = target;
    bufferOffset += next;
    next = 0;
    try {
      limit = rest + in.readNBytes(bytes, rest, bytes.length - 1 - rest);
    } catch (IOException e) {
      throw file.failure(e);
    }
    exhausted = limit < bytes.length - 1;
    bytes[limit] = '\n';
  }

  /** The offset of the next record. */
  long nextOffset() {
    return bufferOffset + next;
  }

  long nextLine() {
    return nextLine;
  }

  long line() {
    return line;
  }

  byte[] bytes() {
    return bytes;
  }

  Cells cells() {
    return cells;
  }

  /** Whether the record's quotes do not pair up. It has then been cut as if it had none. */
  boolean isMalformed() {
    return malformed;
  }

  boolean beginsWithHash() {
    return hash;
  }

  /** How many cells there are up to the last that is not empty. */
  int filledWidth() {
    int width = cells.count();
    while (width > 0 && isEmpty(width - 1)) {
      width--;
    }
    return width;
  }

  boolean isEmpty(int cell) {
    return cells.start(cell) == cells.end(cell);
  }

  /** Whether a cell's first character is one that a number can begin with. */
  boolean beginsLikeNumber(int cell) {
    byte first = isEmpty(cell) ? (byte) ' ' : bytes[cells.start(cell)];
    return (first >= '0' && first <= '9') || first == '-' || first == '+' || first == '.';
  }

  /** A cell as trimmed text. */
  String text(int cell) {
    int start = cells.start(cell);
    int length = cells.end(cell) - start;
    String text = new String(bytes, start, length, charset == null ? UTF_8 : charset);
    guessed = false;
    if (text.indexOf(REPLACEMENT) >= 0 && !isValid(start, length)) {
      if (charset != null) {
        throw error(
            Faults.quote(text)
                + " is not valid "
                + charset
                + ". Set data.encoding to the right one.");
      }
      guessed = true;
      text = mixed(start, length);
    }
    return Spellings.trim(cells.isEscaped(cell) ? unescaped(text) : text);
  }

  /** Whether the last text was not UTF-8, and was taken as Windows-1252. */
  boolean guessedEncoding() {
    return guessed;
  }

  private boolean isValid(int start, int length) {
    try {
      (charset == null ? UTF_8 : charset)
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, start, length));
      return true;
    } catch (CharacterCodingException invalid) {
      return false;
    }
  }

  /** Keeps what is valid UTF-8, so that one stray byte does not garble the letters around it. */
  private String mixed(int start, int length) {
    Charset legacy = Charset.forName("windows-1252");
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer source = ByteBuffer.wrap(bytes, start, length);
    CharBuffer text = CharBuffer.allocate(length);
    while (decoder.decode(source, text, true).isError()) {
      text.put(new String(new byte[] {source.get()}, legacy));
    }
    return text.flip().toString();
  }

  private static String unescaped(String text) {
    boolean allDoubled = !text.replace("\"\"", "").contains("\"");
    return text.replace(allDoubled ? "\"\"" : "\\\"", "\"");
  }

  String place(long atLine) {
    return file.location() + ":" + atLine;
  }

  /** The error for a fault in the current record. */
  BadInputException error(String message) {
    return new BadInputException(place(line) + ": " + message);
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }
}
