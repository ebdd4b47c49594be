package dev.tiller.benchmarks;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.local.LocalSource;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.outcome.Monitor;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.solve.Solvers;
import dev.tiller.internal.storage.LocalStorage;

/** A problem with drawn samples, on the threads of this JVM. */
record InProcess(Model model, Engine engine) implements AutoCloseable {
  static InProcess of(String yaml) {
    ProblemSpec spec = ProblemReader.read(yaml);
    Table table = LocalSource.files(new LocalStorage()).load(spec, LoadListener.SILENT);
    return new InProcess(Model.of(spec, table.layout()), table.engine());
  }

  Outcome solve() {
    return Solvers.solve(model, engine, Monitor.SILENT, new Start.Fresh());
  }

  @Override
  public void close() {
    engine.close();
  }
}
