package dev.tiller.spark.internal.data;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.data.file.DataFiles;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.data.file.TextFile;
import dev.tiller.internal.data.load.Input;
import dev.tiller.internal.data.load.Loader;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.Store;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.text.Stretch;
import dev.tiller.internal.data.text.TextInput;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.problem.DataSpec;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.solve.Rehearsal;
import dev.tiller.internal.storage.Storage;
import dev.tiller.spark.internal.engine.CachedTable;
import dev.tiller.spark.internal.engine.Mapping;
import dev.tiller.spark.internal.engine.Partitioning;
import dev.tiller.spark.internal.engine.SparkEngine;
import dev.tiller.spark.internal.engine.SparkFaults;
import dev.tiller.spark.internal.engine.SparkJobs;
import dev.tiller.spark.internal.parquet.ParquetInput;
import dev.tiller.spark.internal.parquet.Unsupported;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Tables that Spark reads, caches and evaluates. */
public final class SparkSource {
  /** Files this large leave the driver waiting for longer than a rehearsal takes. */
  private static final long LONG_LOAD_BYTES = 64L << 20;

  private final Supplier<SparkSession> session;
  private final ProblemSpec spec;
  private final DataSpec data;
  private final LoadListener listener;
  private final SparkJobs jobs;
  private final Partitioning partitioning;

  private SparkSource(
      SparkContext context,
      Supplier<SparkSession> session,
      Partitioning partitioning,
      ProblemSpec spec,
      LoadListener listener) {
    this.session = session;
    this.spec = spec;
    this.data = Loader.dataOf(spec);
    this.listener = listener;
    this.jobs = new SparkJobs(context, listener::cancelled);
    this.partitioning = partitioning;
  }

  /** Reads a problem's files, table or query. A problem with no data gets endless samples. */
  public static TableSource of(SparkSession session, Storage storage) {
    return of(session.sparkContext(), () -> session, storage);
  }

  /**
   * The same with a session that is asked for only if Spark SQL must read the data, since its start
   * takes seconds.
   */
  public static TableSource of(
      SparkContext context, Supplier<SparkSession> session, Storage storage) {
    return of(context, session, storage, Partitioning.of(context));
  }

  static TableSource of(
      SparkContext context,
      Supplier<SparkSession> session,
      Storage storage,
      Partitioning partitioning) {
    return (spec, listener) -> {
      SparkSource source = new SparkSource(context, session, partitioning, spec, listener);
      if (spec.data() == null) {
        Engine engine = SparkEngine.endless(source.jobs, spec.solver().driverSamples());
        return new Table(Layout.EMPTY, engine, DataSummary.NONE);
      }
      return source.worded(() -> source.named(storage));
    };
  }

  /** Reads a caller's DataFrame, in its own session. Closing the engine leaves nothing cached. */
  public static TableSource of(Dataset<Row> frame) {
    return (spec, listener) -> {
      SparkContext context = frame.sparkSession().sparkContext();
      SparkSource source =
          new SparkSource(context, frame::sparkSession, Partitioning.of(context), spec, listener);
      return source.worded(() -> source.load(frame, "the DataFrame", Map.of()));
    };
  }

  private Table named(Storage storage) {
    String location = data.location().value();
    return switch (data.kind()) {
      case TABLE -> load(session.get().table(location), "the table " + location, Map.of());
      case SQL -> load(session.get().sql(location), "the query", Map.of());
      case PATH -> files(storage);
      case CALLER ->
          throw data.location().error("no rows were given: name a path, a table or a query.");
    };
  }

  private Table files(Storage storage) {
    DataFiles found = DataFiles.find(storage, data.location());
    if (found.bytes() > LONG_LOAD_BYTES) {
      Rehearsal.start();
    }
    TextFile first = new TextFile(storage, found.files().get(0), data.encoding());
    Format format = Format.of(data, first);
    String origin = data.location().value();
    if (format.isText()) {
      long bytes = partitioning.bytesEach(found.bytes());
      return loadPartitions(
          TextInput.open(spec, storage, found, format),
          (input, projection) -> input.partitions(projection, bytes, this::count));
    }
    if (format == Format.PARQUET) {
      try {
        return loadPartitions(
            new ParquetInput(storage, found.files(), origin),
            (input, projection) -> input.partitions(projection, jobs, partitioning));
      } catch (Unsupported e) {
        return bySpark(storage, found, format);
      }
    }
    return bySpark(storage, found, format);
  }

  private <I extends Input<I>> Table loadPartitions(
      I input, BiFunction<I, Projection, Partitions> division) {
    return Loader.load(
        spec,
        input,
        store(
            (current, projection) ->
                SparkStore.cache(division.apply(current, projection), projection, jobs)));
  }

  private Table bySpark(Storage storage, DataFiles found, Format format) {
    Map<String, String> detected = format.detected(found.files().size());
    try (Settings settings = new Settings(session.get())) {
      // Columnar batches are offered only up to this many fields.
      settings.prefer("spark.sql.codegen.maxFields", Limits.COLUMNS);
      settings.prefer("spark.sql.files.minPartitionNum", partitioning.cores());
      return load(
          FileFrames.open(session.get(), storage, found, format),
          data.location().value(),
          detected);
    }
  }

  private Table load(Dataset<Row> frame, String origin, Map<String, String> detected) {
    if (frame.isStreaming()) {
      throw data.location().error(origin + " is a stream. Tiller needs rows that have an end.");
    }
    return Loader.load(
        spec,
        new FrameInput(frame, origin, detected, jobs),
        store((input, projection) -> input.cache(projection, partitioning)));
  }

  private <I> Store<I> store(BiFunction<I, Projection, CachedTable> caching) {
    return new SparkStore<>(jobs, caching, listener, spec.solver().driverSamples());
  }

  private List<Stretch.Count> count(List<Stretch> stretches) {
    return Mapping.map(jobs, "Tiller: count rows", stretches, Stretch::count, Stretch.Count.class);
  }

  /** Runs a load, and gives what Spark throws while it plans one a message for a person. */
  private Table worded(Supplier<Table> load) {
    try {
      return load.get();
    } catch (BadInputException | OracleFailure | Stopped own) {
      throw own;
    } catch (UncheckedIOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    } catch (Exception e) {
      // Scala throws checked exceptions too.
      if (e instanceof AnalysisException || SparkFaults.isBadData(e)) {
        throw data.location().error("Spark cannot read the data: " + SparkFaults.reason(e));
      }
      if (e instanceof SparkThrowable || e instanceof IOException || jobs.context().isStopped()) {
        throw new OracleFailure("Spark failed to read the data: " + SparkFaults.reason(e));
      }
      throw e;
    }
  }
}
