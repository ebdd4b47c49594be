package dev.tiller.spark.internal.parquet;

import com.github.luben.zstd.Zstd;
import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.internal.storage.Storage;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.xerial.snappy.Snappy;

/**
 * Streams the pages of column chunks through two buffers that it reuses. An IOException means that
 * the content is damaged; a failed read is unchecked.
 */
final class Pages {
  static final Set<CompressionCodec> CODECS =
      EnumSet.of(
          CompressionCodec.UNCOMPRESSED,
          CompressionCodec.SNAPPY,
          CompressionCodec.ZSTD,
          CompressionCodec.GZIP);

  /** A header is short, unless its statistics quote long texts. */
  private static final int USUAL_HEADER_BYTES = 1 << 10;

  /** How far to read ahead on a file system where each request is slow. */
  private static final int REMOTE_READ_BYTES = 1 << 23;

  private final Storage storage;
  private final DataFile file;
  private final int readAhead;
  private ColumnMetaData chunk = new ColumnMetaData();
  private byte[] window = {};
  private byte[] page = {};
  private int at;
  private int limit;
  private long fileOffset;
  private long unread;

  Pages(Storage storage, DataFile file) {
    this.storage = storage;
    this.file = file;
    this.readAhead = LocalStorage.holds(file.location()) ? USUAL_HEADER_BYTES : REMOTE_READ_BYTES;
  }

  /** Moves to the start of a chunk. */
  void start(ColumnMetaData next) {
    chunk = next;
    long dictionary = next.getDictionary_page_offset();
    long data = next.getData_page_offset();
    fileOffset = dictionary > 0 && dictionary < data ? dictionary : data;
    unread = next.getTotal_compressed_size();
    at = 0;
    limit = 0;
  }

  /** The content of the last page, with room after it for a read of eight bytes at its end. */
  byte[] content() {
    return page;
  }

  /** Reads and unpacks the next page. */
  PageHeader next() throws IOException {
    PageHeader header = header();
    int stored = header.getCompressed_page_size();
    int size = header.getUncompressed_page_size();
    if (stored < 0 || size < 0 || size > chunk.getTotal_uncompressed_size() || !holds(stored)) {
      throw new IOException("a page is larger than its chunk");
    }
    if (header.isSetCrc()) {
      CRC32 sum = new CRC32();
      sum.update(window, at, stored);
      if ((int) sum.getValue() != header.getCrc()) {
        throw new IOException("a page's checksum is wrong");
      }
    }
    if (page.length < size + Long.BYTES) {
      page = new byte[size + size / 8 + Long.BYTES];
    }
    int plain = plainBytes(header);
    System.arraycopy(window, at, page, 0, plain);
    if (plain < size && unpack(at + plain, stored - plain, plain, size - plain) != size - plain) {
      throw new IOException("a page has the wrong size");
    }
    at += stored;
    return header;
  }

  /** The bytes at the start of a page that are not compressed. */
  private int plainBytes(PageHeader header) {
    DataPageHeaderV2 second = header.getData_page_header_v2();
    if (chunk.getCodec() == CompressionCodec.UNCOMPRESSED
        || (second != null && !second.isIs_compressed())) {
      return header.getUncompressed_page_size();
    }
    return second == null
        ? 0
        : second.getRepetition_levels_byte_length() + second.getDefinition_levels_byte_length();
  }

  private long unpack(int from, int stored, int target, int size) throws IOException {
    if (chunk.getCodec() == CompressionCodec.SNAPPY) {
      // The native code trusts that the output has room.
      return Snappy.uncompressedLength(window, from, stored) == size
          ? Snappy.uncompress(window, from, stored, page, target)
          : -1;
    }
    if (chunk.getCodec() == CompressionCodec.ZSTD) {
      return Zstd.decompressByteArray(page, target, size, window, from, stored);
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(window, from, stored))) {
      return in.readNBytes(page, target, size);
    }
  }

  private PageHeader header() throws IOException {
    for (int wanted = USUAL_HEADER_BYTES; ; wanted *= 8) {
      boolean more = holds(wanted);
      InputStream in = new ByteArrayInputStream(window, at, limit - at);
      try {
        PageHeader header = Util.readPageHeader(in);
        at = limit - in.available();
        return header;
      } catch (IOException cutShort) {
        if (!more || wanted > REMOTE_READ_BYTES) {
          throw cutShort;
        }
      }
    }
  }

  /** Brings so many bytes into the window, and tells whether the chunk had them. */
  private boolean holds(int bytes) throws IOException {
    int rest = limit - at;
    if (rest < bytes && unread > 0) {
      int count =
          (int)
              Math.min(Math.min(unread, file.size() - fileOffset), (long) bytes - rest + readAhead);
      byte[] target = window.length < rest + count ? new byte[rest + count + count / 8] : window;
      System.arraycopy(window, at, target, 0, rest);
      window = target;
      at = 0;
      limit = rest + read(rest, count);
      fileOffset += count;
      unread -= count;
      if (limit < rest + count) {
        throw new EOFException();
      }
    }
    return limit - at >= bytes;
  }

  private int read(int offset, int count) {
    try (InputStream in = file.open(storage, fileOffset)) {
      return in.readNBytes(window, offset, count);
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }
}
