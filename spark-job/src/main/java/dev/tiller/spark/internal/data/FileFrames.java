package dev.tiller.spark.internal.data;

import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.DataFiles;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.storage.Storage;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Opens Parquet or ORC files as a DataFrame. */
final class FileFrames {
  private FileFrames() {}

  static Dataset<Row> open(SparkSession session, Storage storage, DataFiles found, Format format) {
    // The files have been listed already, and a name may hold a character of a pattern.
    DataFrameReader reader =
        session.read().format(format.toString()).option("__globPaths__", false);
    if (found.wholeFolder()) {
      return reader.load(storage.qualified(found.base()));
    }
    if (!found.files().get(0).keys().isEmpty()) {
      reader = reader.option("basePath", storage.qualified(found.base()));
    }
    return reader.load(found.files().stream().map(DataFile::address).toArray(String[]::new));
  }
}
