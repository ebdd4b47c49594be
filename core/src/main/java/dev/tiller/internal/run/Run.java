package dev.tiller.internal.run;

import dev.tiller.api.BadInputException;
import dev.tiller.api.Status;
import dev.tiller.internal.checkpoint.Checkpoint;
import dev.tiller.internal.checkpoint.Identity;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.StandardErrors;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.report.Finished;
import dev.tiller.internal.report.Observer;
import dev.tiller.internal.report.Trace;
import dev.tiller.internal.solve.Solvers;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One run, from a checked problem to its written result: load, start, solve, errors, write. */
public final class Run {
  /** The message for a full heap. */
  public static final String OUT_OF_MEMORY =
      "Java ran out of memory. Give it more with TILLER_JAVA_OPTS=-Xmx8g, or with --driver-memory under spark-submit.";

  /** A run that ends so has nothing more to do; after any other status it can be resumed. */
  private static final Set<Status> SETTLED =
      Set.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED, Status.STALLED);

  private final ProblemSpec spec;
  private final RunOptions options;
  private final Instant started = Instant.now();
  private final String id;
  private final Set<String> notes = new LinkedHashSet<>();
  private @Nullable OutputFolder folder;
  private DataSummary data = DataSummary.NONE;
  private List<Trace.Step> trace = List.of();
  private double loadSeconds;
  private double solveSeconds;
  private double errorSeconds;
  private int sparkJobs;

  private Run(ProblemSpec spec, RunOptions options) {
    this.spec = spec;
    this.options = options;
    this.id = options.id() != null ? options.id() : newId(started);
  }

  /**
   * Runs a problem to any status.
   *
   * @throws BadInputException with earlier results untouched
   * @throws UncheckedIOException if the results cannot be written after all
   */
  public static Finished solve(ProblemSpec spec, TableSource source, RunOptions options) {
    Run run = new Run(spec, options);
    String out = options.out();
    try (OutputFolder folder =
        out == null ? null : OutputFolder.open(options.storage(), out, run.id)) {
      run.folder = folder;
      return run.written(run.attempt(source));
    }
  }

  /** Loads a problem's table, showing the load and letting it be interrupted. */
  public static Table load(
      ProblemSpec spec, TableSource source, Observer observer, BooleanSupplier interrupted) {
    observer.stage("loading the data");
    return source.load(
        spec,
        new LoadListener() {
          @Override
          public void progress(double share) {
            observer.share(share);
          }

          @Override
          public boolean cancelled() {
            return interrupted.getAsBoolean();
          }
        });
  }

  private Finished attempt(TableSource source) {
    long before = System.nanoTime();
    try {
      Table table = load(spec, source, options.observer(), options.interrupted());
      loadSeconds = since(before);
      try (Engine engine = table.engine()) {
        data = table.summary();
        notes.addAll(data.notes());
        Model model = Model.of(spec, table.layout());
        Outcome outcome = optimise(model, engine);
        solveSeconds = since(before) - loadSeconds;
        return finished(outcome, standardErrors(model, engine, outcome));
      }
    } catch (Stopped early) {
      return withNoPoint(Status.INTERRUPTED, "The run was interrupted before the solve began.");
    } catch (OracleFailure failure) {
      return withNoPoint(Status.FAILED, String.valueOf(failure.getMessage()));
    } catch (OutOfMemoryError full) {
      return withNoPoint(Status.FAILED, OUT_OF_MEMORY);
    } catch (BadInputException refused) {
      throw refused;
    } catch (RuntimeException | LinkageError | StackOverflowError unforeseen) {
      written(withNoPoint(Status.FAILED, "The run ended with an unforeseen error: " + unforeseen));
      throw unforeseen;
    }
  }

  private Outcome optimise(Model model, Engine engine) {
    Identity identity = Identity.of(spec, data, model.variables());
    Optional<Checkpoint> resumed =
        options.resume() && folder != null ? folder.resume(identity, this::note) : Optional.empty();
    Start start =
        resumed
            .<Start>map(checkpoint -> new Start.Resumed(checkpoint.state()))
            .orElseGet(() -> newStart(model));
    RunMonitor monitor =
        new RunMonitor(
            options,
            resumed.map(Checkpoint::trace).orElse(List.of()),
            spec.solver().checkpointSeconds(),
            (steps, state) -> save(new Checkpoint(identity, steps, state)));
    options.observer().stage("solving");
    Outcome outcome = Solvers.solve(model, engine, monitor, start);

    sparkJobs = engine.sparkJobs();
    trace = monitor.steps();
    if (!SETTLED.contains(outcome.status())) {
      monitor.save();
    }
    notes.addAll(outcome.notes());
    // Ctrl-C reaches a simulator too, and its death is then no failure of its own.
    return outcome.status() == Status.FAILED && monitor.interrupted()
        ? asInterrupted(outcome)
        : outcome;
  }

  private Start newStart(Model model) {
    WarmStart warm = options.warmStart();
    return warm == null ? new Start.Fresh() : warm.startFor(model, this::note);
  }

  /** A checkpoint is a precaution, so failing to write one does not end the run. */
  private void save(Checkpoint checkpoint) {
    try {
      if (folder != null) {
        folder.add(checkpoint);
      }
    } catch (IOException fault) {
      note("A checkpoint could not be written: " + Faults.reason(fault) + ".");
    }
  }

  /** The answer stands even if its errors cannot be had. */
  private StandardErrors standardErrors(Model model, Engine engine, Outcome outcome) {
    options.observer().stage("working out standard errors");
    long before = System.nanoTime();
    int size = outcome.variables().length;
    engine.stopWhen(options.interrupted());
    try {
      return Solvers.standardErrors(model, engine, outcome);
    } catch (Stopped stopped) {
      return StandardErrors.none(size, "the run was interrupted", Double.NaN);
    } catch (OracleFailure | OutOfMemoryError fault) {
      note("The standard errors could not be worked out: " + fault.getMessage());
      return StandardErrors.none(size, "working them out failed", Double.NaN);
    } finally {
      errorSeconds = since(before);
    }
  }

  private Finished written(Finished run) {
    if (folder != null) {
      options.observer().stage("writing the results");
      folder.write(run, SETTLED.contains(run.outcome().status()));
    }
    return run;
  }

  private Finished finished(Outcome outcome, StandardErrors errors) {
    Finished.Effort effort =
        new Finished.Effort(loadSeconds, solveSeconds, errorSeconds, sparkJobs);
    return new Finished(
        id, started, spec, data, outcome, errors, trace, List.copyOf(notes), effort);
  }

  private Finished withNoPoint(Status status, String message) {
    double none = Double.NaN;
    Outcome outcome =
        new Outcome(
            status,
            message,
            none,
            List.of(),
            new double[0],
            new Outcome.Constraints(
                List.of(), List.of(), new double[0], new double[0], new boolean[0]),
            new Outcome.Certificate(none, none, none, none, 0, none, none),
            new Outcome.Work(0, 0, 0),
            List.of(),
            Map.of());
    return finished(outcome, StandardErrors.none(0, "", none));
  }

  private static Outcome asInterrupted(Outcome failed) {
    return new Outcome(
        Status.INTERRUPTED,
        "The run was interrupted. It can be resumed.",
        failed.objective(),
        failed.variableShapes(),
        failed.variables(),
        failed.constraints(),
        failed.certificate(),
        failed.work(),
        failed.notes(),
        failed.paper());
  }

  private void note(String sentence) {
    if (notes.add(sentence)) {
      options.observer().note(sentence);
    }
  }

  private static double since(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  /** The start time, which sorts, and random digits for runs that start in the same second. */
  private static String newId(Instant started) {
    return started.truncatedTo(ChronoUnit.SECONDS).toString().replace("-", "").replace(":", "")
        + "-"
        + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
  }
}
