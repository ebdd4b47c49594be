package dev.tiller.spark.internal.cli;

import dev.tiller.api.BadInputException;
import dev.tiller.api.Status;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.report.Finished;
import dev.tiller.internal.report.ProgressLog;
import dev.tiller.internal.report.Summary;
import dev.tiller.internal.run.Run;
import dev.tiller.internal.run.RunOptions;
import dev.tiller.internal.run.WarmStart;
import dev.tiller.internal.solve.Solvers;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** Carries out the commands, and turns each way of ending into a message and an exit code. */
final class Commands {
  private final Console console;
  private final Request request;

  private Commands(Console console, Request request) {
    this.console = console;
    this.request = request;
  }

  /** Runs the command in these arguments, and returns its exit code. */
  static int run(Console console, String... arguments) {
    if (arguments.length == 0) {
      console.err().print(Request.HELP);
      return ExitCodes.BAD_INPUT;
    }
    try {
      return new Commands(console, Request.parse(arguments)).dispatch();
    } catch (BadInputException fault) {
      console.complain(fault.getMessage());
      return ExitCodes.BAD_INPUT;
    } catch (Stopped | OracleFailure | UncheckedIOException fault) {
      console.complain(fault.getMessage());
      return console.interrupted()
          ? ExitCodes.ofSignal(console.signal().getAsInt())
          : ExitCodes.FAILED;
    } catch (OutOfMemoryError full) {
      console.complain(Run.OUT_OF_MEMORY);
      return ExitCodes.FAILED;
    } catch (RuntimeException | LinkageError | StackOverflowError fault) {
      console.complain("an unforeseen error:");
      fault.printStackTrace(console.err());
      return ExitCodes.FAILED;
    }
  }

  private int dispatch() {
    if (request.has("help")) {
      return print(Request.HELP, ExitCodes.OK);
    }
    if (request.has("version")) {
      return print(
          "tiller " + Commands.class.getPackage().getImplementationVersion(), ExitCodes.OK);
    }
    try (ProgressLog log = console.log(request.has("quiet"));
        Platform platform = new Platform(request.value("master"), log)) {
      ProblemSpec spec =
          ProblemReader.read(
              platform.storageToRead(request.problem()), request.problem(), request.values("set"));
      return request.command().equals("solve")
          ? solve(spec, platform, log)
          : inspect(spec, platform, log);
    }
  }

  private int solve(ProblemSpec spec, Platform platform, ProgressLog log) {
    String earlier = request.value("warm-start");
    WarmStart warm =
        earlier == null ? null : WarmStart.read(platform.storageToRead(earlier), earlier);
    String folder = Objects.requireNonNullElse(request.value("out"), "out/" + spec.name());
    RunOptions options =
        new RunOptions(
            request.value("run-id"),
            platform.storage(folder),
            folder,
            request.has("resume"),
            warm,
            log,
            console::interrupted);
    Finished run = Run.solve(spec, platform, options);
    log.close();
    if (run.outcome().status() == Status.FAILED) {
      console.complain(run.outcome().message());
    }
    return print(
        Summary.of(run) + "\nResults are in " + folder,
        ExitCodes.of(run.outcome().status(), console.signal().getAsInt()));
  }

  /** Does check or plan, which both load the problem and solve nothing. */
  private int inspect(ProblemSpec spec, Platform platform, ProgressLog log) {
    Table table = Run.load(spec, platform, log, console::interrupted);
    try (Engine engine = table.engine()) {
      log.stage("evaluating the problem");
      engine.stopWhen(console::interrupted);
      Model model = Model.of(spec, table.layout());
      if (request.command().equals("plan")) {
        String plan = Solvers.plan(model, engine);
        log.close();
        return print(plan, ExitCodes.OK);
      }
      List<String> faults = Solvers.check(model, engine);
      log.close();
      String verdict = faults.isEmpty() ? "No fault was found." : String.join("\n", faults);
      return print(
          Summary.ofInput(spec, table.summary(), model.variables())
              + "\n"
              + Summary.ofMessage(verdict),
          faults.isEmpty() ? ExitCodes.OK : ExitCodes.FAILED);
    }
  }

  private int print(String text, int code) {
    console.out().println(text.stripTrailing());
    return code;
  }
}
