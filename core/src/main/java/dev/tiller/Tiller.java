package dev.tiller;

import dev.tiller.api.Problem;
import dev.tiller.api.Solver;
import dev.tiller.internal.data.local.LocalSource;
import dev.tiller.internal.problem.Draft;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.run.DraftProblem;
import dev.tiller.internal.run.SourceSolver;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.internal.storage.Storage;
import java.nio.file.Path;

/**
 * Where the Java API begins: make a problem, and a solver that works in this process.
 *
 * <pre>{@code
 * Problem problem =
 *     Tiller.problem("nearest").variable("a", 0).minimize("E[(y - a)^2]").subjectTo("cap", "a <= 1");
 * Result result = Tiller.solver(Columns.empty().numbers("y", y)).solve(problem);
 * }</pre>
 */
public final class Tiller {
  private Tiller() {}

  /** A problem with nothing in it yet. The name appears in messages and reports. */
  public static Problem problem(String name) {
    return new DraftProblem(Draft.empty(name));
  }

  /**
   * The problem in a file, whose paths are relative to it.
   *
   * @throws BadInputException if the file cannot be read, or is not a YAML mapping
   */
  public static Problem read(Path file) {
    return new DraftProblem(ProblemReader.open(new LocalStorage(), file.toString()));
  }

  /**
   * The problem in the text of a problem file, whose paths are relative to the working folder.
   *
   * @throws BadInputException if the text is not a YAML mapping
   */
  public static Problem parse(String yaml) {
    return new DraftProblem(ProblemReader.parse(yaml, "problem"));
  }

  /** A solver for problems that have no data, or that name local delimited or LIBSVM files. */
  public static Solver solver() {
    Storage storage = new LocalStorage();
    return SourceSolver.of(LocalSource.files(storage), Draft::spec, storage);
  }

  /** A solver on these rows, which stand in for any path, table or query that a problem names. */
  public static Solver solver(Columns table) {
    return SourceSolver.of(
        LocalSource.arrays(table.arrays()), Draft::specForCallerRows, new LocalStorage());
  }
}
