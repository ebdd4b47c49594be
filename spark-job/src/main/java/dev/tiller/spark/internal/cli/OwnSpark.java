package dev.tiller.spark.internal.cli;

import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.storage.Storage;
import dev.tiller.spark.TillerKryoRegistrator;
import dev.tiller.spark.internal.data.SparkSource;
import dev.tiller.spark.internal.storage.HadoopStorage;
import java.io.File;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.Utils$;
import org.jspecify.annotations.Nullable;

/** The Spark that the command line starts and stops. The user's settings come first. */
final class OwnSpark {
  private static final String LOOPBACK = "127.0.0.1";

  private final String master;
  private final SparkConf settings;
  private final HadoopStorage storage;
  private @Nullable SparkContext context;

  /** Reads the settings. Files can be reached from now on, even if Spark never starts. */
  OwnSpark(String master) {
    silenceUnlessConfigured();
    this.master = master;
    this.settings = settings(master);
    this.storage = HadoopStorage.of(settings);
  }

  /** Starts Spark, unless it is running, and returns its tables. */
  TableSource start() {
    try {
      if (context == null) {
        context = SparkContext.getOrCreate(settings);
      }
      return SparkSource.of(
          context, () -> SparkSession.builder().config(settings).getOrCreate(), storage);
    } catch (IllegalAccessError closed) {
      throw new OracleFailure(
          "Spark could not start, because this Java has not opened its modules to it. Give the driver the options in conf/spark-defaults.conf.");
    } catch (Exception fault) { // Scala throws checked exceptions that it does not declare.
      String reason = String.valueOf(fault.getMessage()).lines().findFirst().orElse("");
      if (reason.contains("parse Master URL") || reason.contains("Invalid master URL")) {
        throw Place.of("--master")
            .error(
                Faults.quote(master)
                    + " is not a master that this Spark knows. Write local[4] or"
                    + " spark://host:7077; for YARN and Kubernetes, use spark-submit.");
      }
      throw new OracleFailure("Spark could not start on " + master + ": " + reason);
    }
  }

  private static SparkConf settings(String master) {
    SparkConf conf = new SparkConf();
    boolean submitted = conf.contains("spark.submit.deployMode");
    String registrators = conf.get("spark.kryo.registrator", "");
    conf.setMaster(master)
        .setIfMissing("spark.app.name", "tiller")
        .set(
            "spark.kryo.registrator",
            (registrators.isEmpty() ? "" : registrators + ",")
                + TillerKryoRegistrator.class.getName())
        // The sums of a model with millions of variables come back in one piece.
        .setIfMissing("spark.kryoserializer.buffer.max", "1g")
        // Points and sums are doubles that do not compress, and are each read once.
        .setIfMissing("spark.broadcast.compress", "false")
        .setIfMissing("spark.task.maxDirectResultSize", "32m")
        .setIfMissing("spark.ui.showConsoleProgress", "false");
    // Kryo reflects on java.nio, which a standalone worker does not open to the drivers it starts.
    if (Object.class.getModule().isOpen("java.nio", KryoSerializer.class.getModule())) {
      conf.setIfMissing("spark.serializer", KryoSerializer.class.getName());
    }
    boolean local = master.equals("local") || master.startsWith("local[");
    if (local) {
      // Every job's broadcast takes a whole block of memory, and here no block is ever sent.
      conf.setIfMissing("spark.broadcast.blockSize", "256k");
    }
    if (local || !submitted) {
      conf.setIfMissing("spark.ui.enabled", "false");
    }
    if (local
        || master.startsWith("spark://" + LOOPBACK + ":")
        || master.startsWith("spark://localhost:")) {
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", conf.get("spark.driver.host"));
    }
    if (!local && !submitted) {
      conf.setIfMissing("spark.jars", jarsToShip());
    }
    return conf;
  }

  /** Tiller's own jar and the user's, which spark-submit would otherwise have sent. */
  private static String jarsToShip() {
    Stream<String> users =
        Arrays.stream(
                Objects.requireNonNullElse(System.getenv("TILLER_CLASSPATH"), "")
                    .split(File.pathSeparator, -1))
            .map(File::new)
            .filter(File::isFile)
            .map(jar -> jar.toURI().toString());
    return Stream.concat(
            Stream.of(
                OwnSpark.class.getProtectionDomain().getCodeSource().getLocation().toString()),
            users)
        .collect(Collectors.joining(","));
  }

  /**
   * Turns off the chatty profile that Spark falls back on, and leaves the user's own alone. Spark
   * is made to choose first, since it would otherwise announce its choice and undo this.
   */
  private static void silenceUnlessConfigured() {
    Utils$.MODULE$.initializeLogIfNecessary(false, true);
    if (LogManager.getContext(false) instanceof LoggerContext loggers) {
      String origin = loggers.getConfiguration().getConfigurationSource().getLocation();
      if (String.valueOf(origin).contains("org/apache/spark/log4j2")) {
        Configurator.setAllLevels(LogManager.ROOT_LOGGER_NAME, Level.OFF);
      }
    }
  }

  /** Whether a file is only to be had from those that a running Spark has fetched. */
  boolean ships(String file) {
    return storage.needsShippedCopy(file);
  }

  Storage storage() {
    return storage;
  }

  void stop() {
    if (context != null) {
      context.stop();
    }
  }
}
