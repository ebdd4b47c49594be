package dev.tiller.internal.data.local;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.data.file.DataFiles;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.data.file.TextFile;
import dev.tiller.internal.data.load.Loader;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.text.TextInput;
import dev.tiller.internal.engine.Shelf;
import dev.tiller.internal.engine.ThreadEngine;
import dev.tiller.internal.problem.DataSpec;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.internal.storage.Storage;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Tables that are read and solved in this JVM, with no Spark. */
public final class LocalSource {
  /** Text is cut into partitions of this size whatever the cores, so sums have the same bits. */
  private static final long PARTITION_BYTES = 8 << 20;

  /** More text than this goes to Spark, whatever the heap. */
  private static final long MOST_BYTES = 1L << 30;

  /** "0," takes eight bytes as a double, and the blocks should leave half of the heap free. */
  private static final int HEAP_PER_BYTE = 8;

  /** About how much gzip shrinks tables of numbers. */
  private static final int GZIP_RATIO = 6;

  private LocalSource() {}

  /** Reads delimited text, LIBSVM and JSON Lines. A problem with no data gets endless samples. */
  public static TableSource files(Storage storage) {
    return files(storage, PARTITION_BYTES);
  }

  static TableSource files(Storage storage, long partitionBytes) {
    LocalStore.Divider<TextInput> divider =
        (input, projection, counter) ->
            piecesOf(input.partitions(projection, partitionBytes, counter));
    return (spec, listener) -> {
      DataSpec data = spec.data();
      if (data == null) {
        return new Table(Layout.EMPTY, new ThreadEngine(Shelf.NONE), DataSummary.NONE);
      }
      try {
        return Loader.load(spec, open(spec, data, storage), new LocalStore<>(divider, listener));
      } catch (UncheckedIOException e) {
        throw new BadInputException(String.valueOf(e.getMessage()));
      }
    };
  }

  /**
   * Reads a caller's columns. Each is a {@code double[]}, a {@code double[][]} with a vector for
   * each row, or a {@code String[]}; NaN and null are missing.
   */
  public static TableSource arrays(Map<String, ?> columns) {
    return (spec, listener) ->
        Loader.load(
            spec,
            new ArrayInput(columns),
            new LocalStore<>(
                (input, projection, counter) -> input.partitions(projection), listener));
  }

  /**
   * Whether a problem's data is for Spark: a table, a query, files that are columnar or not on this
   * machine, or text that is large for this JVM's heap. No Spark class is loaded.
   *
   * @throws BadInputException if the files are not there
   */
  public static boolean needsSpark(ProblemSpec spec, Storage storage) {
    DataSpec data = spec.data();
    if (data == null || data.kind() == DataSpec.Kind.CALLER) {
      return false;
    }
    if (data.kind() != DataSpec.Kind.PATH || !LocalStorage.holds(data.location().value())) {
      return true;
    }
    try {
      DataFiles found = DataFiles.find(storage, data.location());
      TextFile first = new TextFile(storage, found.files().get(0), data.encoding());
      long bytes = found.bytes() * (first.isGzip() ? GZIP_RATIO : 1);
      return !Format.of(data, first).isText()
          || bytes > Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE);
    } catch (UncheckedIOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }

  private static TextInput open(ProblemSpec spec, DataSpec data, Storage storage) {
    if (data.kind() != DataSpec.Kind.PATH) {
      throw data.location()
          .error("a table or a query is read by Spark: solve it in a SparkSession.");
    }
    DataFiles found = DataFiles.find(storage, data.location());
    Format format = Format.of(data, new TextFile(storage, found.files().get(0), data.encoding()));
    if (!format.isText()) {
      throw data.location()
          .error(format + " files are read by Spark: solve them in a SparkSession.");
    }
    return TextInput.open(spec, storage, found, format);
  }

  private static List<List<Supplier<RowReader>>> piecesOf(Partitions partitions) {
    List<List<Supplier<RowReader>>> pieces = new ArrayList<>();
    for (int partition = 0; partition < partitions.count(); partition++) {
      pieces.add(partitions.pieces(partition));
    }
    return pieces;
  }
}
