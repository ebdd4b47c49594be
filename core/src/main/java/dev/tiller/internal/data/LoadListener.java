package dev.tiller.internal.data;

/** Follows a load, and can end it. It may be called from any thread, but from one at a time. */
public interface LoadListener {
  /** Hears nothing and never cancels. */
  LoadListener SILENT = new LoadListener() {};

  /** Called often with the share of the input that has been read, from zero to one. */
  default void progress(double share) {}

  /** Polled during the load. */
  default boolean cancelled() {
    return false;
  }
}
