package dev.tiller.internal.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Files, wherever they are kept. A location is a plain path or {@code scheme://host/path}, never
 * percent-encoded; {@link Locations} takes them apart. A storage can be sent to Spark tasks.
 */
public interface Storage extends Serializable {
  /**
   * A file or folder.
   *
   * @param modified milliseconds since 1970
   */
  record Entry(String location, boolean folder, long size, long modified) implements Serializable {
    public String name() {
      return Locations.name(location);
    }
  }

  /** Writes the bytes of a file. */
  @FunctionalInterface
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Opens a file for reading from a byte offset. The stream is not buffered. */
  InputStream open(String file, long offset) throws IOException;

  /** What is at a location, if anything. */
  Optional<Entry> find(String location) throws IOException;

  /** The entries of a folder in name order; none if it is not a folder. */
  List<Entry> list(String folder) throws IOException;

  /** The location in full and with its scheme, which is how Spark must be given it. */
  String qualified(String location);

  /** Writes or replaces a file, whole or not at all, and makes its folders. */
  void write(String file, Content content) throws IOException;

  /** Creates a file and its folders, unless it exists; of two callers, one alone gets true. */
  boolean create(String file, byte[] content) throws IOException;

  /** Deletes a file if it exists. */
  void delete(String file) throws IOException;

  /**
   * The entries that match a pattern with {@code * ? [a-z] {a,b}}, in name order. A part that
   * exists as it is written stands for itself, so a folder may have brackets in its name.
   */
  default List<Entry> glob(String pattern) throws IOException {
    return Globs.expand(this, pattern);
  }
}
