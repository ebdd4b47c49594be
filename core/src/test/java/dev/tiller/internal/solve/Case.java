package dev.tiller.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.api.Progress;
import dev.tiller.api.Status;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.data.local.LocalSource;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A problem with its rows in memory, for tests of the model and the solvers. */
public final class Case implements AutoCloseable {
  public final Model model;
  public final Engine engine;
  public final List<Snapshot> offered = new ArrayList<>();
  public boolean keepSnapshots;

  public Case(String yaml, Map<String, ?> columns) {
    this(
        columns.isEmpty()
            ? ProblemReader.read(yaml)
            : ProblemReader.parse(yaml, "p.yaml").specForCallerRows(),
        columns);
  }

  public Case(ProblemSpec spec, Map<String, ?> columns) {
    TableSource source =
        columns.isEmpty() ? LocalSource.files(new LocalStorage()) : LocalSource.arrays(columns);
    Table table = source.load(spec, LoadListener.SILENT);
    engine = table.engine();
    model = Model.of(spec, table.layout());
  }

  public static Outcome solve(String yaml) {
    return solve(yaml, Map.of());
  }

  public static Outcome solve(String yaml, Map<String, ?> columns) {
    try (Case problem = new Case(yaml, columns)) {
      return problem.solve(new Start.Fresh());
    }
  }

  public Outcome solve(Start start) {
    Monitor monitor =
        new Monitor() {
          @Override
          public void progress(Progress progress) {}

          @Override
          public boolean interrupted() {
            return false;
          }

          @Override
          public void offer(Snapshot state) {
            if (keepSnapshots) {
              offered.add(state);
            }
          }
        };
    return Solvers.solve(model, engine, monitor, start);
  }

  public Oracles oracles() {
    return new Oracles(model, new Rounds(engine));
  }

  /** Solves, and checks that the verdict is optimal. */
  public static Outcome optimum(String yaml, Map<String, ?> columns) {
    Outcome outcome = solve(yaml, columns);
    assertThat(outcome.status()).as("%s%n%s", outcome.message(), yaml).isEqualTo(Status.OPTIMAL);
    return outcome;
  }

  public static Outcome optimum(String yaml) {
    return optimum(yaml, Map.of());
  }

  public static double[] normals(Random random, int count) {
    return Vectors.of(count, i -> random.nextGaussian());
  }

  @Override
  public void close() {
    engine.close();
  }
}
