package dev.tiller.internal.data.file;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Map;

/**
 * One file of a table.
 *
 * @param location its path as the user knows it, which may be relative to the working folder
 * @param address its path in full, since an executor has a working folder of its own
 * @param keys the columns that its partition folders give it, such as day=2026-01-05
 */
public record DataFile(String location, String address, long size, Map<String, String> keys)
    implements Serializable {

  /** Opens the file at an offset, on any machine. */
  public InputStream open(Storage storage, long offset) throws IOException {
    return storage.open(address, offset);
  }

  /** The error for a failed read. It is not bad input, since another try may succeed. */
  public UncheckedIOException unreadable(IOException fault) {
    return new UncheckedIOException(
        location + ": cannot read the file: " + Faults.reason(fault) + ".", fault);
  }
}
