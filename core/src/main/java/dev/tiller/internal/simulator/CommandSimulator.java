package dev.tiller.internal.simulator;

import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.linalg.Matrices;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Calls a simulator's process, with all of a batch's requests in flight at once. */
final class CommandSimulator implements Simulator {
  private static final long POLL_MILLISECONDS = 50;
  private static final int SHOWN_CHARACTERS = 500;

  private final String run;
  private final Simulation.Command command;
  private final Protocol protocol;
  private final BooleanSupplier mustStop;
  private @Nullable Child child;

  CommandSimulator(
      String run, Simulation.Command command, Protocol protocol, BooleanSupplier mustStop) {
    this.run = run;
    this.command = command;
    this.protocol = protocol;
    this.mustStop = mustStop;
  }

  @Override
  public double[][] answer(List<Request> requests, boolean gradients) {
    Child process = child == null ? ProcessPool.take(run, command, mustStop) : child;
    child = null;
    try {
      String stray = process.poll(0);
      if (stray != null) {
        throw failure(
            process, "wrote a line that no request asked for: " + brief(stray), requests.get(0));
      }
      process.send(requests.stream().map(protocol::line).iterator());
      double[][] replies =
          Matrices.of(requests.size(), i -> reply(process, requests.get(i), gradients));
      child = process;
      return replies;
    } finally {
      if (child == null) {
        // Its replies are out of step with any later requests.
        ProcessPool.discard(process);
      }
    }
  }

  private double[] reply(Child process, Request request, boolean gradients) {
    long asked = System.nanoTime();
    while (true) {
      boolean ended = process.ended();
      String line = process.poll(ended ? 0 : POLL_MILLISECONDS);
      if (mustStop.getAsBoolean()) {
        throw new Stopped();
      }
      if (line != null) {
        try {
          return protocol.reply(line, gradients);
        } catch (Protocol.Rubbish rubbish) {
          throw failure(
              process,
              "gave a bad reply: "
                  + rubbish.getMessage()
                  + ". Send other output to standard error.\n  reply: "
                  + brief(line),
              request);
        }
      }
      if (ended) {
        String fate = process.fate();
        // A terminal's Ctrl-C reaches the simulator a moment before it reaches the solver.
        if (mustStop.getAsBoolean()) {
          throw new Stopped();
        }
        throw failure(process, fate + " before it replied.", request);
      }
      if ((System.nanoTime() - asked) / 1e9 > command.timeoutSeconds()) {
        throw failure(
            process,
            "did not reply within "
                + command.timeoutSeconds()
                + " s. Flush its output after each line, or raise timeout_seconds.",
            request);
      }
    }
  }

  private OracleFailure failure(Child process, String what, Request request) {
    String errors = process.errors().strip();
    return new OracleFailure(
        "The simulator '"
            + String.join(" ", command.words())
            + "' "
            + what
            + "\n  request: "
            + brief(protocol.line(request))
            + (errors.isEmpty()
                ? ""
                : "\n  its standard error ends:\n" + errors.indent(4).stripTrailing()));
  }

  private static String brief(String line) {
    return line.length() > SHOWN_CHARACTERS ? line.substring(0, SHOWN_CHARACTERS) + "..." : line;
  }

  @Override
  public void close() {
    if (child != null) {
      ProcessPool.giveBack(child);
      child = null;
    }
  }
}
