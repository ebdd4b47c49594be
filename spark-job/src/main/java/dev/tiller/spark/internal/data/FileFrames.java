package dev.tiller.spark.internal.data;

import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.DataFiles;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.storage.Storage;
import dev.tiller.spark.internal.engine.SparkFaults;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.types.StructType;

/** Opens Parquet or ORC files as a DataFrame. */
final class FileFrames {
  private FileFrames() {}

  static Dataset<Row> open(SparkSession session, Storage storage, DataFiles found, Format format) {
    // The files have been listed already, and a name may hold a character of a pattern.
    DataFrameReader reader =
        session.read().format(format.toString()).option("__globPaths__", false);
    if (format == Format.PARQUET) {
      reader = reader.schema(parquetSchema(session, storage, found.files().get(0)));
    }
    if (found.wholeFolder()) {
      return reader.load(storage.qualified(found.base()));
    }
    if (!found.files().get(0).keys().isEmpty()) {
      reader = reader.option("basePath", storage.qualified(found.base()));
    }
    return reader.load(
        found.files().stream()
            .map(file -> storage.qualified(file.location()))
            .toArray(String[]::new));
  }

  /** The first file's schema, read on the driver: Spark would start a job for it. */
  @SuppressWarnings("deprecation") // Spark's method takes the deprecated Footer.
  private static StructType parquetSchema(SparkSession session, Storage storage, DataFile file) {
    Path path = new Path(storage.qualified(file.location()));
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(path, session.sessionState().newHadoopConf()))) {
      return ParquetFileFormat.readSchemaFromFooter(
          new org.apache.parquet.hadoop.Footer(path, reader.getFooter()),
          new ParquetToSparkSchemaConverter(session.sessionState().conf()));
    } catch (IOException | RuntimeException e) {
      throw Place.of(file.location())
          .error("cannot read this Parquet file: " + SparkFaults.reason(e));
    }
  }
}
