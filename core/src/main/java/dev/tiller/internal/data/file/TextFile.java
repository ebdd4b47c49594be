package dev.tiller.internal.data.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.storage.Storage;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A file as a stream of bytes in which ASCII means itself: gzip is undone, and UTF-16 and the like
 * become UTF-8. Offsets count bytes of that stream.
 */
public final class TextFile implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The bytes from which the compression, the encoding and the format are told. */
  private static final int START_BYTES = 1 << 13;

  private static final int GZIP_BUFFER = 1 << 16;

  /** The characters that a binary format's signature and the bytes after it take. */
  private static final int MAGIC_LENGTH = 32;

  /** What a file is that begins so, and has control characters. */
  private static final Map<String, String> UNREADABLE =
      Map.of(
          "PK\3\4", "an Excel workbook or a zip archive. Save the sheet as CSV, or unpack it",
          "\u00D0\u00CF\21\u00E0", "an Excel workbook. Save the sheet as CSV",
          "BZh91AY", "compressed with bzip2. Unpack it, or use gzip",
          "\u00FD7zXZ", "compressed with xz. Unpack it, or use gzip",
          "(\u00B5/\u00FD", "compressed with Zstandard. Unpack it, or use gzip");

  private final Storage storage;
  private final DataFile file;
  private final boolean gzip;
  private final String magic;

  /** The name of the encoding, or null for UTF-8 in which other text is taken as Windows-1252. */
  private final @Nullable String encoding;

  private final boolean transcoded;
  private final boolean marked;

  /** Looks at the start of a file. A byte-order mark comes before the declared encoding. */
  public TextFile(Storage storage, DataFile file, @Nullable Text declared) {
    this.storage = storage;
    this.file = file;
    Charset named = declared == null ? null : Encodings.named(declared);
    byte[] start = start(false);
    this.gzip = start.length > 1 && start[0] == 0x1f && start[1] == (byte) 0x8b;
    start = gzip ? start(true) : start;
    this.magic =
        new String(start, 0, Math.min(start.length, MAGIC_LENGTH), StandardCharsets.ISO_8859_1);
    Charset charset = Encodings.marked(magic);
    this.marked = charset != null;
    if (charset == null && (named == null || named.equals(StandardCharsets.UTF_16))) {
      charset = Encodings.unmarkedUtf16(start);
    }
    charset = charset == null ? named : charset;
    this.encoding = charset == null ? null : charset.name();
    this.transcoded = charset != null && !Encodings.isAsciiCompatible(charset);
  }

  private byte[] start(boolean unzipped) {
    try (InputStream raw = file.open(storage, 0);
        InputStream in = unzipped ? new GZIPInputStream(raw) : raw) {
      return in.readNBytes(START_BYTES);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public DataFile file() {
    return file;
  }

  public String location() {
    return file.location();
  }

  public boolean isGzip() {
    return gzip;
  }

  /** The encoding that was declared or found, if any was. */
  public Optional<String> encoding() {
    return Optional.ofNullable(encoding);
  }

  /** Whether it can be read from the middle, and so by several workers. */
  public boolean isSplittable() {
    return !gzip && !transcoded;
  }

  /** The offset of the first character, after any byte-order mark. */
  public int textOffset() {
    return marked ? "\uFEFF".getBytes(UTF_8).length : 0;
  }

  /** The encoding of the bytes that {@link #open} gives; null if it is to be guessed. */
  public @Nullable Charset streamCharset() {
    if (encoding == null) {
      return null;
    }
    return transcoded ? UTF_8 : Charset.forName(encoding);
  }

  /** The first bytes, one to a character. */
  String magic() {
    return magic;
  }

  /** The start of the text, without leading space, and right only in its ASCII characters. */
  public String firstText() {
    return new String(head(START_BYTES), StandardCharsets.ISO_8859_1).stripLeading();
  }

  /**
   * Up to so many bytes from the first character.
   *
   * @throws BadInputException if the file is not text
   */
  public byte[] head(int bytes) {
    for (Map.Entry<String, String> kind : UNREADABLE.entrySet()) {
      if (magic.startsWith(kind.getKey())) {
        throw Place.of(location()).error("this file is " + kind.getValue() + ".");
      }
    }
    try (InputStream in = open(textOffset())) {
      return in.readNBytes(bytes);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Opens the stream at an offset. */
  public InputStream open(long offset) throws IOException {
    if (isSplittable()) {
      return file.open(storage, offset);
    }
    InputStream in = file.open(storage, 0);
    try {
      in = gzip ? new GZIPInputStream(new BufferedInputStream(in, GZIP_BUFFER), GZIP_BUFFER) : in;
      if (transcoded) {
        in = new Utf8Stream(new InputStreamReader(in, Charset.forName(encoding).newDecoder()));
      }
      in.skipNBytes(offset);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /**
   * The error for a failed read: bad input if the content is at fault, and otherwise an {@link
   * UncheckedIOException}, since another try may succeed.
   */
  public RuntimeException failure(IOException fault) {
    Place place = Place.of(location());
    if (fault instanceof CharacterCodingException) {
      return place.error("this is not valid " + encoding + ". Set data.encoding to the right one.");
    }
    if (fault instanceof ZipException || fault instanceof EOFException) {
      return place.error("the file is damaged or cut short (" + Faults.reason(fault) + ").");
    }
    return file.unreadable(fault);
  }
}
