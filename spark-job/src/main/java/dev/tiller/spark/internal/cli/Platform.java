package dev.tiller.spark.internal.cli;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.data.local.LocalSource;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.report.Observer;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.internal.storage.Storage;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between this process and Spark. It mentions no class of Spark or Hadoop, so that a small
 * problem never waits for them to load.
 */
final class Platform implements TableSource, AutoCloseable {
  private final Storage local = new LocalStorage();
  private final @Nullable String master;
  private final Observer observer;
  private @Nullable OwnSpark spark;

  /** A platform for the master that was asked for, or else that of spark-submit, or else none. */
  Platform(@Nullable String master, Observer observer) {
    this.master = master != null ? master : System.getProperty("spark.master");
    this.observer = observer;
  }

  /** The storage that holds a location. */
  Storage storage(String location) {
    return LocalStorage.holds(location) ? local : spark().storage();
  }

  /** The same for a file that should exist, and that may have been sent with {@code --files}. */
  Storage storageToRead(String file) {
    if (master != null && spark().ships(file)) {
      startSpark();
      return spark().storage();
    }
    return storage(file);
  }

  @Override
  public Table load(ProblemSpec spec, LoadListener listener) {
    TableSource source =
        master != null || LocalSource.needsSpark(spec, local)
            ? startSpark()
            : LocalSource.files(local);
    observer.stage("loading the data");
    return source.load(spec, listener);
  }

  private TableSource startSpark() {
    observer.stage("starting Spark");
    return spark().start();
  }

  private OwnSpark spark() {
    if (spark == null) {
      spark = new OwnSpark(master == null ? "local[*]" : master);
    }
    return spark;
  }

  @Override
  public void close() {
    if (spark != null) {
      spark.stop();
    }
  }
}
