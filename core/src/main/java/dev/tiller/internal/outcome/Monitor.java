package dev.tiller.internal.outcome;

import dev.tiller.api.Progress;

/** What a solver tells the outside while it runs, and what it asks. */
public interface Monitor {
  /** Hears nothing, keeps nothing and never interrupts. */
  Monitor SILENT =
      new Monitor() {
        @Override
        public void progress(Progress progress) {}

        @Override
        public boolean interrupted() {
          return false;
        }

        @Override
        public void offer(Snapshot state) {}
      };

  /** Reports one iteration. */
  void progress(Progress progress);

  /** Whether a signal or the caller wants the run to stop. It is polled from several threads. */
  boolean interrupted();

  /**
   * Offers the state between two iterations. The monitor decides whether a checkpoint is due.
   *
   * @param state it stays valid, and the same, until the next offer, so that the monitor can still
   *     write the last one when the run ends early
   */
  void offer(Snapshot state);
}
