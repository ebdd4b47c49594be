package dev.tiller.internal.paper;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.prox.EuclideanPenalty;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Subproblem;
import dev.tiller.internal.random.Hash;
import dev.tiller.internal.random.Stream64;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Where a run of the paper's method stands: all that a checkpoint must hold. */
final class PaperRun {
  /** Minibatch for the G₁ that the first step (a) needs. */
  private static final int FIRST_BATCH = 64;

  /** k. */
  long outerIteration = 1;

  /** ρ. */
  double penalty;

  int steps;

  private final Oracles oracles;
  private final Model model;
  private final Rules rules;
  private final Start start;
  private InnerRun.Iterate iterate;
  private Schedule.Constant schedule = new Schedule.Constant(0, 0, 0, 0);
  private @Nullable Minibatches batches;
  private @Nullable Setup setup;
  private @Nullable InnerRun inner;

  PaperRun(Oracles oracles, Rules rules, Start start) {
    this.oracles = oracles;
    this.model = oracles.model();
    this.rules = rules;
    this.start = start;
    double[] x = start instanceof Start.Warm warm ? model.clip(warm.variables()) : model.start();
    iterate = new InnerRun.Iterate(x, new double[x.length], new double[rules.equalities().length]);
  }

  /** Restores a checkpoint, or runs the pilot and draws G₁. */
  void open(UnaryOperator<double[]> pilot) {
    batches = new Minibatches(oracles, rules);
    if (start instanceof Start.Resumed resumed) {
      archive(new Archive(resumed.state(), true));
      return;
    }
    setup = new Setup(model, oracles.tuning(), pilot.apply(x()));
    penalty = setup.outer().firstPenalty();
    InnerTheory theory = setup.inner(penalty, setup.outer().constants().gapBound(penalty));
    double[] gradient =
        batches.minibatch(x(), FIRST_BATCH, setup.schedule(theory, 1e4, x()).smoothing());
    iterate =
        new InnerRun.Iterate(
            x(), Vectors.finite(gradient) ? gradient : iterate.gradient(), iterate.multipliers());
  }

  Setup setup() {
    return requireNonNull(setup);
  }

  Optional<Setup> setupIfKnown() {
    return Optional.ofNullable(setup);
  }

  Minibatches batches() {
    return requireNonNull(batches);
  }

  /** The latest iterate whose multipliers are known. */
  InnerRun.Iterate latest() {
    return inner == null || inner.output().gradient().length == 0 ? iterate : inner.output();
  }

  /** x_k. */
  double[] x() {
    return iterate.x();
  }

  Subproblem linearised() {
    return batches().linearise(iterate.x(), iterate.gradient());
  }

  Schedule.Constant schedule() {
    return schedule;
  }

  long batch() {
    return (long) schedule.batch();
  }

  boolean inSubproblem() {
    return inner != null;
  }

  void beginSubproblem(Schedule.Constant next) {
    schedule = next;
    double uniform =
        new Stream64(Hash.of(model.spec().solver().seed(), -outerIteration)).nextDouble();
    boolean best = model.spec().solver().paper().bestIterate();
    long last =
        best ? (long) schedule.length() : schedule.stoppingIndex(1 / schedule.stepSize(), uniform);
    Penalty function = EuclideanPenalty.plain(penalty, rules.equalities().length);
    inner =
        new InnerRun(batches(), function, schedule, x(), last, best ? this::exactGradient : null);
  }

  private double[] exactGradient(double[] x) {
    return oracles
        .all()
        .read(x, Sample.WHOLE, Depth.GRADIENTS)
        .slope(Vectors.unit(1 + rules.equalities().length, 0))
        .gradient();
  }

  boolean advance() {
    boolean more = requireNonNull(inner).advance();
    steps++;
    return more;
  }

  void endSubproblem() {
    iterate = requireNonNull(inner).output();
    inner = null;
    outerIteration++;
  }

  /** The state within a subproblem. */
  Snapshot snapshot() {
    Snapshot snapshot = new Snapshot();
    archive(new Archive(snapshot, false));
    return snapshot;
  }

  private void archive(Archive archive) {
    oracles.rounds().archive(archive);
    oracles.tuning().archive(archive);
    batches().archive(archive);
    outerIteration = archive.total("outer_iteration", outerIteration);
    penalty = archive.number("penalty", penalty);
    steps = archive.count("steps", steps);
    iterate = iterate.archive("outer", archive);
    double[] findings = archive.array("findings", setup == null ? new double[0] : setup.findings());
    double[] plan =
        archive.array(
            "schedule",
            new double[] {
              schedule.length(), schedule.stepSize(), schedule.batch(), schedule.smoothing()
            });
    if (archive.restoring()) {
      setup = new Setup(model, oracles.tuning(), findings);
      beginSubproblem(new Schedule.Constant(plan[0], plan[1], plan[2], plan[3]));
    }
    requireNonNull(inner).archive(archive);
  }
}
