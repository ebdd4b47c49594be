package dev.tiller.spark.internal.parquet;

/** The files use a part of Parquet that is left to Spark's own reader. */
public final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Unsupported() {
    super("left to Spark's reader", null, false, false);
  }
}
