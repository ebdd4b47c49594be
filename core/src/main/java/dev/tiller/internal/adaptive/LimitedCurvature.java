package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;

/** For wide models: recent steps, as in limited-memory BFGS, over a measured diagonal. */
final class LimitedCurvature implements Curvature {
  /** The diagonal is renewed when the objective has moved by this share of its size. */
  private static final double DRIFT = 0.05;

  private final Task task;
  private final Scales scales;
  private Pairs pairs = Pairs.NONE;
  private Centring centring = Centring.NONE;
  private double[] diagonal;
  private double[] spread;
  private double[] measuredWith;
  private double measuredObjective;
  private int measurements;
  private int updates;
  private boolean due = true;
  private boolean drifted;

  LimitedCurvature(Task task, Scales scales) {
    this.task = task;
    this.scales = scales;
    diagonal = new double[task.size()];
    spread = diagonal;
    measuredWith = new double[task.rules().equalities().length];
  }

  @Override
  public Depth depth() {
    return depth(updates, drifted);
  }

  @Override
  public Depth depthAfterStep(Estimate from, double objective) {
    return depth(updates + 1, drifts(from, objective));
  }

  private Depth depth(int stepsSince, boolean hasDrifted) {
    // Variables enter and leave the fillets, and their curvature changes abruptly when they do.
    boolean kinked = task.tuning().fineness < 1 && stepsSince >= 3;
    return due || kinked || (hasDrifted && stepsSince > measurements)
        ? Depth.DIAGONALS
        : Depth.GRADIENTS;
  }

  private static double[] finiteOrZero(double[] values) {
    return Vectors.of(values.length, j -> Double.isFinite(values[j]) ? values[j] : 0);
  }

  @Override
  public double[] spread(Estimate at, double[] multipliers) {
    return depth() == Depth.DIAGONALS ? finiteOrZero(at.gradientSpread(multipliers)) : spread;
  }

  @Override
  public boolean refresh(Estimate at, Sample sample, double[] multipliers, double[] spreads) {
    boolean wanted = depth() == Depth.DIAGONALS;
    if (wanted) {
      diagonal =
          finiteOrZero(
              at.reading()
                  .curvature(Estimate.lagrangian(multipliers), scales.at(at.x()))
                  .orElseGet(() -> new double[task.size()]));
      spread = spreads;
      scales.renew(at, diagonal);
      if (task.hub() >= 0 && task.sampled() && !task.simulated() && !task.differenced()) {
        centring = Centring.measure(task, sample, at, multipliers, scales.at(at.x()));
      }
      measuredObjective = at.objective();
      measuredWith = multipliers;
      measurements++;
      updates = 0;
      due = false;
    }
    return wanted;
  }

  @Override
  public boolean trusted(Estimate at, double[] multipliers) {
    double change =
        Vectors.norm(Vectors.times(Vectors.minus(multipliers, measuredWith), pulls(at)));
    return !due
        && (updates == 0
            || (!drifts(at, at.objective())
                && change <= Feasibility.reach(at.gradient(), scales.at(at.x()))));
  }

  private double[] pulls(Estimate at) {
    double[] scale = scales.at(at.x());
    return Arrays.stream(at.jacobian()).mapToDouble(row -> Feasibility.reach(row, scale)).toArray();
  }

  private boolean drifts(Estimate at, double objective) {
    return Math.abs(objective - measuredObjective)
        > DRIFT * Math.max(Math.abs(objective), at.spread(0));
  }

  @Override
  public boolean fresh() {
    return updates == 0 && !due && pairs.size() == 0;
  }

  @Override
  public void distrust() {
    due = true;
  }

  @Override
  public void forget() {
    distrust();
    pairs = Pairs.NONE;
  }

  @Override
  public void newSample() {
    due = true;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public double[] coupling(double[] x) {
    return Vectors.of(x.length, j -> diagonal[j] * Math.abs(x[j]));
  }

  @Override
  public Local local(Estimate at, Subproblem problem, double[] multipliers, Region region) {
    double[] scale = region.scale();
    double[] inverse =
        Curvature.stiffness(diagonal, problem.lagrangianGradient(multipliers), scale);
    Arrays.setAll(inverse, j -> 1 / inverse[j]);
    Lanczos check = new Lanczos(task, at, multipliers, inverse, scale);
    return new TwoLoop(
        pairs, inverse, centring, diagonal[centring.hub()], spread, at.samples(), check);
  }

  @Override
  public void learn(double[] step, double[] change, Estimate reached) {
    updates++;
    drifted = drifts(reached, reached.objective());
    pairs = pairs.with(step, change);
  }

  @Override
  public void archive(Archive archive) {
    pairs = pairs.archive(archive);
    diagonal = archive.array("diagonal", diagonal);
    centring = centring.archive(archive);
    spread = archive.array("spread", spread);
    measuredObjective = archive.number("measured_objective", measuredObjective);
    measuredWith = archive.array("measured_with", measuredWith);
    measurements = archive.count("measurements", measurements);
    updates = archive.count("updates", updates);
    due = archive.flag("due", due);
    drifted = archive.flag("drifted", drifted);
  }
}
