package dev.tiller.internal.run;

import dev.tiller.api.Progress;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.report.Trace;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Passes a solver's progress on, keeps its trace, and writes its checkpoints when they are due. */
final class RunMonitor implements Monitor {
  private final RunOptions options;
  private final Trace trace;
  private final double checkpointSeconds;
  private final double earlierSeconds;
  private final BiConsumer<List<Trace.Step>, Snapshot> saver;
  private final long started = System.nanoTime();
  private double savedAt;
  private @Nullable Snapshot unsaved;
  private long calls;
  private long callsAtOffer;

  /** A monitor that goes on from the earlier steps, if the run is resumed. */
  RunMonitor(
      RunOptions options,
      List<Trace.Step> earlier,
      double checkpointSeconds,
      BiConsumer<List<Trace.Step>, Snapshot> saver) {
    this.options = options;
    this.trace = new Trace(earlier);
    this.checkpointSeconds = checkpointSeconds;
    this.saver = saver;
    Trace.Step last = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
    this.earlierSeconds = last == null ? 0 : last.seconds();
    this.calls = last == null ? 0 : last.progress().oracleCalls();
  }

  @Override
  public void progress(Progress progress) {
    calls = progress.oracleCalls();
    trace.add(new Trace.Step(progress, earlierSeconds + seconds()));
    options.observer().progress(progress);
  }

  @Override
  public boolean interrupted() {
    return options.interrupted().getAsBoolean();
  }

  @Override
  public void offer(Snapshot state) {
    unsaved = state;
    callsAtOffer = calls;
    if (seconds() - savedAt >= checkpointSeconds) {
      save();
    }
  }

  /** Writes the last state offered, unless that has been done. */
  void save() {
    if (unsaved != null) {
      saver.accept(
          steps().stream().filter(step -> step.progress().oracleCalls() <= callsAtOffer).toList(),
          unsaved);
      unsaved = null;
      savedAt = seconds();
    }
  }

  List<Trace.Step> steps() {
    return trace.steps();
  }

  /** The seconds that this process has spent solving. */
  double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }
}
