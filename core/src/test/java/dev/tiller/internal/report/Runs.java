package dev.tiller.internal.report;

import static java.lang.Double.NaN;

import dev.tiller.api.Progress;
import dev.tiller.api.Status;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.outcome.StandardErrors;
import dev.tiller.internal.problem.ProblemReader;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finished runs made by hand, for the tests of what is written about them. */
final class Runs {
  static final String HOSTILE = "<script>alert(1)</script>";

  private Runs() {}

  /**
   * A vector of three with one at its bound, a scalar, and three constraints of which one fails.
   */
  static Finished small(Status status) {
    return of(
        status,
        List.of(
            new Shape("w", 0, 3, true, List.of(HOSTILE, "=1+1", "a,\"b\"")),
            new Shape("t", 3, 1, false, List.of())),
        new double[] {0, 0.25, -0.75, 1e-7},
        new StandardErrors(
            new double[] {NaN, 0.1, 0.2, NaN},
            List.of("at its lower bound", "", "", "not identified"),
            0.5));
  }

  /** One vector whose component i is i, with no standard errors. */
  static Finished wide(int size) {
    return of(
        Status.OPTIMAL,
        List.of(
            new Shape("b", 0, 1, false, List.of()), new Shape("w", 1, size - 1, true, List.of())),
        IntStream.range(0, size).asDoubleStream().toArray(),
        StandardErrors.none(size, "too many variables", NaN));
  }

  private static Finished of(
      Status status, List<Shape> shapes, double[] values, StandardErrors errors) {
    Outcome outcome =
        new Outcome(
            status,
            "About " + HOSTILE + "\033[2J.",
            1.5,
            shapes,
            values,
            new Outcome.Constraints(
                List.of(
                    new Shape("budget", 0, 1, false, List.of()),
                    new Shape("caps", 1, 2, true, List.of())),
                List.of("==", ">="),
                new double[] {0, 0.5, -2},
                new double[] {3, 0, Double.POSITIVE_INFINITY},
                new boolean[] {true, true, false}),
            new Outcome.Certificate(1e-7, 2, NaN, 10, 90, NaN, NaN),
            new Outcome.Work(900, 10, 2),
            List.of(),
            Map.of("stops", List.of(3, 4L, 0.5, "x")));
    return new Finished(
        "nightly",
        Instant.parse("2026-01-05T02:00:00.25Z"),
        ProblemReader.read(
            "variables: {t: 0} # " + HOSTILE + "\nminimize: t\nsubject_to: {budget: t == 1}"),
        new DataSummary(
            HOSTILE,
            100,
            90,
            6,
            4,
            Map.of("delimiter", "comma"),
            List.of(new DataSummary.Column(HOSTILE, "number", 90, 0, 1)),
            List.of(),
            1,
            2),
        outcome,
        errors,
        List.of(
            new Trace.Step(new Progress(0, 9, 9, 1e308, 0, NaN, 1), 0.1),
            new Trace.Step(new Progress(1, 90, 900, -1e308, 2, 1e-7, 10), 0.2)),
        List.of("A note on " + HOSTILE),
        new Finished.Effort(0.1, 0.2, 0.3, 0));
  }
}
