package dev.tiller.spark.internal.data;

import dev.tiller.spark.TillerKryoRegistrator;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/** The tests' Spark session, which is started again only when other settings are asked for. */
public final class Sessions {
  /** Kryo, with every class required to be registered. */
  public static final Map<String, String> STRICT_KRYO =
      Map.of(
          "spark.serializer", "org.apache.spark.serializer.KryoSerializer",
          "spark.kryo.registrationRequired", "true",
          "spark.kryo.registrator", TillerKryoRegistrator.class.getName());

  private static SparkSession session;
  private static Map<String, String> settings;

  private Sessions() {}

  /** A session of its own on the usual context, so that a test may change SQL settings. */
  public static SparkSession usual() {
    return with(STRICT_KRYO);
  }

  /** A session on two cores, in which a failed task is tried once more. */
  public static synchronized SparkSession with(Map<String, String> wanted) {
    if (session == null || session.sparkContext().isStopped() || !wanted.equals(settings)) {
      Option<SparkSession> running = SparkSession.getDefaultSession();
      if (running.isDefined()) {
        running.get().stop();
      }
      SparkSession.Builder builder =
          SparkSession.builder()
              .master("local[2,2]")
              .config("spark.ui.enabled", false)
              .config("spark.driver.host", "127.0.0.1")
              .config("spark.driver.bindAddress", "127.0.0.1")
              .config("spark.sql.shuffle.partitions", 3)
              .config(
                  "spark.sql.warehouse.dir",
                  Path.of("target/warehouse").toAbsolutePath().toString());
      wanted.forEach(builder::config);
      session = builder.getOrCreate();
      settings = wanted;
    }
    return session.newSession();
  }
}
