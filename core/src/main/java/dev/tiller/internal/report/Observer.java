package dev.tiller.internal.report;

import dev.tiller.api.Progress;

/** Follows a run from its start to its end. */
public interface Observer {
  /** A stage begins, named by words such as "loading the data". */
  default void stage(String words) {}

  /** The share of the stage that is done, from zero to one. It may come from any thread. */
  default void share(double done) {}

  /** An iteration has ended. */
  default void progress(Progress progress) {}

  /** Something that a person should know now. The result repeats it. */
  default void note(String sentence) {}
}
