package dev.tiller.spark.internal.data;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;

/** Settings of a session that hold while a load is planned, unless the user has chosen others. */
final class Settings implements AutoCloseable {
  private final RuntimeConfig config;
  private final List<String> changed = new ArrayList<>();

  Settings(SparkSession session) {
    this.config = session.conf();
  }

  void prefer(String key, Object value) {
    if (!config.getAll().contains(key)) {
      config.set(key, value.toString());
      changed.add(key);
    }
  }

  @Override
  public void close() {
    changed.forEach(config::unset);
  }
}
