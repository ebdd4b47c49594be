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
import dev.tiller.internal.data.load.Loader;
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
import dev.tiller.internal.storage.Storage;
import dev.tiller.spark.internal.engine.CachedTable;
import dev.tiller.spark.internal.engine.Shipped;
import dev.tiller.spark.internal.engine.SparkEngine;
import dev.tiller.spark.internal.engine.SparkFaults;
import dev.tiller.spark.internal.engine.SparkJobs;
import dev.tiller.spark.internal.engine.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Tables that Spark reads, caches and evaluates. */
public final class SparkSource {
  /** Less text than this is not worth a task of its own. */
  private static final long LEAST_PARTITION_BYTES = 1 << 20;

  /** Many small files are counted in a few tasks for each core, and not in one task each. */
  private static final int TASKS_PER_CORE = 4;

  private final SparkSession session;
  private final ProblemSpec spec;
  private final DataSpec data;
  private final LoadListener listener;
  private final SparkJobs jobs;

  private SparkSource(SparkSession session, ProblemSpec spec, LoadListener listener) {
    this.session = session;
    this.spec = spec;
    this.data = Loader.dataOf(spec);
    this.listener = listener;
    this.jobs = new SparkJobs(session.sparkContext(), listener::cancelled);
  }

  /** Reads a problem's files, table or query. A problem with no data gets endless samples. */
  public static TableSource of(SparkSession session, Storage storage) {
    return (spec, listener) -> {
      SparkSource source = new SparkSource(session, spec, listener);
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
      SparkSource source = new SparkSource(frame.sparkSession(), spec, listener);
      return source.worded(() -> source.load(frame, "the DataFrame", Map.of()));
    };
  }

  private Table named(Storage storage) {
    String location = data.location().value();
    return switch (data.kind()) {
      case TABLE -> load(session.table(location), "the table " + location, Map.of());
      case SQL -> load(session.sql(location), "the query", Map.of());
      case PATH -> files(storage);
      case CALLER ->
          throw data.location().error("no rows were given: name a path, a table or a query.");
    };
  }

  private Table files(Storage storage) {
    DataFiles found = DataFiles.find(storage, data.location());
    TextFile first = new TextFile(storage, found.files().get(0), data.encoding());
    Format format = Format.of(data, first);
    if (format.isText()) {
      long bytes = partitionBytes(found.bytes());
      return Loader.load(
          spec,
          TextInput.open(spec, storage, found, format),
          store(
              (input, projection) ->
                  SparkStore.cache(
                      input.partitions(projection, bytes, this::count), projection, jobs)));
    }
    Map<String, String> detected = new LinkedHashMap<>();
    detected.put("format", format.toString());
    if (found.files().size() > 1) {
      detected.put("files", Integer.toString(found.files().size()));
    }
    try (Settings settings = new Settings(session)) {
      // Columnar batches are offered only up to this many fields.
      settings.prefer("spark.sql.codegen.maxFields", Limits.COLUMNS);
      settings.prefer("spark.sql.files.minPartitionNum", jobs.plannedCores());
      return load(
          FileFrames.open(session, storage, found, format), data.location().value(), detected);
    }
  }

  private Table load(Dataset<Row> frame, String origin, Map<String, String> detected) {
    if (frame.isStreaming()) {
      throw data.location().error(origin + " is a stream. Tiller needs rows that have an end.");
    }
    return Loader.load(
        spec, new FrameInput(frame, origin, detected, jobs), store(FrameInput::cache));
  }

  private <I> Store<I> store(BiFunction<I, Projection, CachedTable> caching) {
    return new SparkStore<>(jobs, caching, listener, spec.solver().driverSamples());
  }

  /** Equal shares for the cores, within Spark's own limit on the size of a partition. */
  private long partitionBytes(long total) {
    long most =
        JavaUtils.byteStringAsBytes(session.conf().get("spark.sql.files.maxPartitionBytes"));
    long cores = jobs.plannedCores();
    long waves = (total - 1) / cores / most + 1;
    return Math.min(most, Math.max(LEAST_PARTITION_BYTES, total / (waves * cores) + 1));
  }

  private List<Stretch.Count> count(List<Stretch> stretches) {
    Stretch.Count[] counts = new Stretch.Count[stretches.size()];
    int tasks =
        Math.min(counts.length, Math.max(1, TASKS_PER_CORE * jobs.context().defaultParallelism()));
    try (Shipped<Stretch[]> all =
        Shipped.lasting(jobs.context(), Stretch[].class, stretches.toArray(new Stretch[0]))) {
      jobs.run(
          "Tiller: count rows",
          tasks,
          (number, task) ->
              Wire.encode(
                  IntStream.iterate(number, i -> i < all.shared().length, i -> i + tasks)
                      .mapToObj(i -> all.shared()[i].count(task::isInterrupted))
                      .toArray(Stretch.Count[]::new)),
          (number, reply) -> {
            Stretch.Count[] some = Wire.decode(reply, Stretch.Count[].class);
            for (int i = 0; i < some.length; i++) {
              counts[number + i * tasks] = some[i];
            }
          });
    }
    return List.of(counts);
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
      if (e instanceof SparkThrowable
          || e instanceof IOException
          || session.sparkContext().isStopped()) {
        throw new OracleFailure("Spark failed to read the data: " + SparkFaults.reason(e));
      }
      throw e;
    }
  }
}
