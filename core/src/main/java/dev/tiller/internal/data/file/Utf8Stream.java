package dev.tiller.internal.data.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;

/** The text of a reader as UTF-8 bytes, so that one tokeniser serves every encoding. */
final class Utf8Stream extends InputStream {
  private static final int CHARACTERS = 1 << 14;

  private final Reader reader;
  private final char[] characters = new char[CHARACTERS + 1];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Utf8Stream(Reader reader) {
    this.reader = reader;
  }

  @Override
  public int read() throws IOException {
    return refill() ? Byte.toUnsignedInt(pending.get()) : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !refill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(into, offset, count);
    return count;
  }

  private boolean refill() throws IOException {
    if (!pending.hasRemaining()) {
      int count = Math.max(0, reader.read(characters, 0, CHARACTERS));
      if (count > 0 && Character.isHighSurrogate(characters[count - 1])) {
        count += Math.max(0, reader.read(characters, count, 1));
      }
      pending = ByteBuffer.wrap(new String(characters, 0, count).getBytes(UTF_8));
    }
    return pending.hasRemaining();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
