package dev.tiller.internal.run;

import dev.tiller.api.Problem;
import dev.tiller.api.Progress;
import dev.tiller.api.Result;
import dev.tiller.api.Solver;
import dev.tiller.api.Values;
import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.problem.Draft;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.report.Observer;
import dev.tiller.internal.storage.Storage;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The Java API's solver: a source of rows, and the options of a run.
 *
 * @param reading how a problem is checked for this source
 */
public record SourceSolver(
    TableSource source, Function<Draft, ProblemSpec> reading, RunOptions options)
    implements Solver {
  /** A solver that prints nothing and writes nothing. */
  public static Solver of(
      TableSource source, Function<Draft, ProblemSpec> reading, Storage storage) {
    return new SourceSolver(
        source,
        reading,
        new RunOptions(null, storage, null, false, null, new Observer() {}, () -> false));
  }

  @Override
  public Solver onProgress(Consumer<Progress> listener) {
    Observer observer =
        new Observer() {
          @Override
          public void progress(Progress progress) {
            listener.accept(progress);
          }
        };
    return with(
        options.out(), options.resume(), options.warmStart(), observer, options.interrupted());
  }

  @Override
  public Solver cancelWhen(BooleanSupplier signal) {
    return with(options.out(), options.resume(), options.warmStart(), options.observer(), signal);
  }

  @Override
  public Solver warmStart(Result earlier) {
    Values point = earlier.variables();
    WarmStart warm =
        new WarmStart(
            "the warm start",
            point.names().stream().collect(Collectors.toMap(name -> name, point::vector)),
            point.names().stream().collect(Collectors.toMap(name -> name, earlier::labels)));
    return with(options.out(), options.resume(), warm, options.observer(), options.interrupted());
  }

  @Override
  public Solver writeTo(String folder) {
    return with(folder, false, options.warmStart(), options.observer(), options.interrupted());
  }

  @Override
  public Solver resumeIn(String folder) {
    return with(folder, true, options.warmStart(), options.observer(), options.interrupted());
  }

  @Override
  public Result solve(Problem problem) {
    if (!(problem instanceof DraftProblem own)) {
      throw new IllegalArgumentException(
          "The problem must come from Tiller.problem, read or parse.");
    }
    return new FinishedResult(Run.solve(reading.apply(own.draft()), source, options));
  }

  private Solver with(
      @Nullable String out,
      boolean resume,
      @Nullable WarmStart warm,
      Observer observer,
      BooleanSupplier signal) {
    return new SourceSolver(
        source,
        reading,
        new RunOptions(null, options.storage(), out, resume, warm, observer, signal));
  }
}
