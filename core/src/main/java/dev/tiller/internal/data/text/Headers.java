package dev.tiller.internal.data.text;

import dev.tiller.internal.data.file.DataFile;
import java.io.Serializable;

/** Gives the layout of any file of a table; the first file's is already known. */
record Headers(Dialect dialect, Header first) implements Serializable {
  Header of(DataFile file) {
    return file.location().equals(first.file().location())
        ? first
        : dialect.header(dialect.head(file));
  }
}
