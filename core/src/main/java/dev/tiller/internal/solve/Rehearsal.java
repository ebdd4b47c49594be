package dev.tiller.internal.solve;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.local.LocalSource;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.random.Stream64;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Solves a tiny synthetic problem and discards the answer. A driver that waits for a long load can
 * so have the solver's classes loaded by the time they are needed.
 */
public final class Rehearsal {
  private static final int ROWS = 2500;
  private static final int COLUMNS = 12;
  private static final String PROBLEM =
      """
      variables: {w: {like: x, lower: -1}, b: 0}
      minimize: E[(dot(w, x) + b - y)^2]
      """;

  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private Rehearsal() {}

  /** Starts this JVM's one rehearsal, on a thread of its own. */
  public static void start() {
    if (!STARTED.getAndSet(true)) {
      Thread thread = new Thread(Rehearsal::run, "tiller-rehearsal");
      thread.setDaemon(true);
      thread.start();
    }
  }

  static Outcome run() {
    Stream64 random = new Stream64(0);
    double[][] x = Matrices.of(ROWS, row -> Vectors.of(COLUMNS, j -> random.nextNormal()));
    double[] y = Vectors.of(ROWS, row -> x[row][0] + random.nextNormal());
    ProblemSpec spec = ProblemReader.parse(PROBLEM, "rehearsal").specForCallerRows();
    Table table = LocalSource.arrays(Map.of("x", x, "y", y)).load(spec, LoadListener.SILENT);
    try (Engine engine = table.engine()) {
      return Solvers.solve(
          Model.of(spec, table.layout()), engine, Monitor.SILENT, new Start.Fresh());
    }
  }
}
