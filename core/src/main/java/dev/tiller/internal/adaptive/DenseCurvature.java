package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Feasibility;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.prox.Subproblem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Hessian as a matrix. Where measuring is cheap it is measured at every point. Elsewhere it is
 * measured on a part of the sample and updated by BFGS, and measured again once the steps since
 * have cost a good share of a measurement.
 */
final class DenseCurvature implements Curvature {
  /** A measurement this quick, in milliseconds, on a sample this small, is made at every step. */
  private static final double TRIVIAL = 3;

  private static final int SMALL_SAMPLE = 1100;

  /** A measurement this quick may use the whole sample. */
  private static final double AFFORDABLE = 150;

  /** A dearer one may cost this many passes over the table. */
  private static final double PASSES = 0.9;

  /** Samples for each variable that give a Hessian to about a tenth, and to about a hundredth. */
  private static final double ROUGH_SAMPLES = 200;

  private static final double FINE_SAMPLES = 10_000;

  /** The error of a Hessian from this many endless samples no longer slows a step. */
  private static final double AMPLE_SAMPLES = 50_000;

  /** Measurements at one point after which its multipliers are taken as settled. */
  private static final int MOST_REPEATS = 20;

  private final Task task;
  private final Scales scales;
  private double[][] hessian;
  private double[] measuredAt = new double[0];
  private double[] measuredWith;
  private int repeats;
  private long measuredSamples;
  private int updates;
  private boolean due = true;
  private boolean newSample;
  private boolean whole;

  DenseCurvature(Task task, Scales scales) {
    this.task = task;
    this.scales = scales;
    hessian = new double[task.size()][task.size()];
    measuredWith = new double[task.rules().equalities().length];
  }

  @Override
  public Depth depth() {
    return task.sampled() ? Depth.GROUPED_GRADIENTS : Depth.GRADIENTS;
  }

  @Override
  public double[] spread(Estimate at, double[] multipliers) {
    return at.gradientSpread(multipliers);
  }

  @Override
  public boolean refresh(Estimate at, Sample sample, double[] multipliers, double[] spread) {
    int size = task.size();
    double cost = task.milliseconds(sample, task.oracle().gradientsNear(size));
    boolean kinked = task.tuning().fineness < 1;
    boolean always =
        !task.simulated()
            && ((kinked && !task.rules().endless())
                ? cost <= AFFORDABLE / 5
                : cost <= TRIVIAL && at.samples() <= SMALL_SAMPLE);
    boolean stale = updates >= Math.max(4, size / (kinked ? 8 : 2));
    Sample part = part(sample);
    boolean postponed = newSample && postponed(part, sample);
    boolean better =
        newSample
            && ((task.samples(part) > measuredSamples && !postponed)
                || kinked
                || !near(at, postponed ? 0.05 : 0.01)
                || repriced(at, multipliers) > 0.15);
    boolean wanted = due || stale || better || (always && (updates > 0 || newSample));
    if (wanted) {
      boolean all = always || stale || (!newSample && measuredSamples > 0 && cost <= AFFORDABLE);
      measure(
          at,
          all && !(task.rules().endless() && cost > AFFORDABLE) ? sample : part,
          multipliers,
          spread);
    }
    whole &= wanted || !newSample;
    newSample = false;
    return wanted;
  }

  /**
   * Whether the last measurement will do for one more sample, after which a larger part gives a
   * better one.
   */
  private boolean postponed(Sample part, Sample sample) {
    return task.sampled()
        && task.rounds().tabled()
        && part.equals(sample)
        && !part.equals(part(Sample.WHOLE))
        && measuredSamples >= ROUGH_SAMPLES * task.size()
        && task.samples(part) < 30 * measuredSamples;
  }

  /** The part of a sample on which a measurement is cheap beside the passes that it saves. */
  private Sample part(Sample sample) {
    if (!task.sampled()) {
      return sample;
    }
    double least =
        (task.simulated() ? 32 : 20.0 * task.size()) / Math.min(1, 10 * task.tuning().fineness);
    if (task.rules().endless()) {
      double share = (double) task.samples(sample) / (task.simulated() ? 2 * task.size() : 1);
      return task.rounds()
          .atLeast(
              sample,
              Math.max(task.tuning().rough ? 4 * least : least, Math.min(share, AMPLE_SAMPLES)));
    }
    // Levels are four times apart, so this one has at most the allowance.
    double allowance =
        PASSES * task.samples(Sample.WHOLE) / task.oracle().gradientsNear(task.size() + 1);
    return task.rounds()
        .atLeast(sample, Math.max(least, Math.min(allowance / 4, FINE_SAMPLES * task.size())));
  }

  private void measure(Estimate at, Sample sample, double[] multipliers, double[] spread) {
    whole = task.samples(sample) == at.samples();
    double[] base = whole ? at.lagrangianGradient(multipliers) : null;
    // A scale that was guessed far too long has made the differences too wide.
    for (int attempt = 0; attempt < 4; attempt++) {
      double[] used = scales.at(at.x());
      hessian = new HessianProbe(task, sample, at, multipliers, used).measure(base);
      if (!whole) {
        fillGaps(spread);
      }
      scales.renew(at, diagonal());
      if (Vectors.largestRatio(used, scales.at(at.x())) < 1e3) {
        break;
      }
    }
    repeats = Arrays.equals(measuredAt, at.x()) ? repeats + 1 : 0;
    measuredAt = at.x();
    measuredWith = multipliers;
    measuredSamples = task.samples(sample);
    updates = 0;
    due = false;
  }

  /**
   * A feature too rare for the part has no curvature there: infer it from the gradient's spread.
   */
  private void fillGaps(double[] spread) {
    double[] ratios =
        IntStream.range(0, spread.length)
            .filter(j -> spread[j] > 0 && hessian[j][j] > 0)
            .mapToDouble(j -> hessian[j][j] / spread[j] / spread[j])
            .sorted()
            .toArray();
    for (int j = 0; j < spread.length && ratios.length > 0 && !task.rules().endless(); j++) {
      double typical = ratios[ratios.length / 2] * spread[j] * spread[j];
      if (Math.abs(hessian[j][j]) < 0.01 * typical) {
        hessian[j][j] = typical;
      }
    }
  }

  /** Whether the move since the measurement holds at most a share of the objective's size. */
  private boolean near(Estimate at, double share) {
    if (measuredAt.length == 0) {
      return false;
    }
    double[] move = Vectors.minus(at.x(), measuredAt);
    return Math.abs(Vectors.dot(move, Vectors.times(hessian, move))) <= share * at.spread(0);
  }

  /**
   * How far the multipliers have moved since the measurement, beside the pulls that they now
   * balance.
   */
  private double repriced(Estimate at, double[] multipliers) {
    double[] scale = scales.at(at.x());
    double[] reach =
        Arrays.stream(at.jacobian()).mapToDouble(row -> Feasibility.reach(row, scale)).toArray();
    double change = Vectors.norm(Vectors.times(Vectors.minus(multipliers, measuredWith), reach));
    return change == 0
        ? 0
        : change
            / Math.max(
                Vectors.norm(Vectors.times(multipliers, reach)),
                Feasibility.reach(at.gradient(), scale));
  }

  @Override
  public boolean trusted(Estimate at, double[] multipliers) {
    // Curvature that came from far larger multipliers would excuse any gradient.
    boolean priced = due || repeats >= MOST_REPEATS || repriced(at, multipliers) <= 2;
    return priced
        && !due
        && (updates == 0
            ? Arrays.equals(at.x(), measuredAt) || near(at, 0.01)
            : near(at, 0.01) && measuredSamples > SMALL_SAMPLE);
  }

  @Override
  public boolean fresh() {
    return updates == 0 && !due && (whole || measuredSamples > SMALL_SAMPLE);
  }

  @Override
  public void distrust() {
    due = true;
  }

  @Override
  public void newSample() {
    newSample = true;
  }

  @Override
  public double[] diagonal() {
    return Vectors.of(hessian.length, j -> Math.abs(hessian[j][j]));
  }

  @Override
  public double[] coupling(double[] x) {
    return Vectors.of(
        x.length, j -> Arrays.stream(Vectors.times(hessian[j], x)).map(Math::abs).sum());
  }

  @Override
  public Local local(Estimate at, Subproblem problem, double[] multipliers, Region region) {
    double doubt = task.tuning().rough ? 3 / Math.sqrt((double) Math.max(measuredSamples, 100)) : 0;
    return new Convexified(at, hessian, problem, multipliers, region, doubt);
  }

  @Override
  public void learn(double[] step, double[] change, Estimate reached) {
    updates++;
    if (task.tuning().rough) {
      return;
    }
    double[][] next = Matrices.of(hessian.length, j -> hessian[j].clone());
    double[] expected = Vectors.times(hessian, step);
    double[] scale = scales.at(measuredAt);
    double modelled = Vectors.dot(step, expected);
    double found = Vectors.dot(step, change);
    double[] dual = Vectors.times(Curvature.stiffness(diagonal(), change, scale), step);
    if (found > 0 && modelled > 1e-3 * found && found > 1e-3 * modelled) {
      Matrices.addOuter(next, 1, Vectors.times(1 / found, change), change);
      Matrices.addOuter(next, -1, Vectors.times(1 / modelled, expected), expected);
    } else {
      HessianProbe.correct(next, step, Vectors.minus(change, expected), dual);
    }
    hessian = Arrays.stream(next).allMatch(Vectors::finite) ? next : hessian;
  }

  @Override
  public void archive(Archive archive) {
    hessian = archive.rows("hessian", hessian);
    measuredAt = archive.array("measured_at", measuredAt);
    measuredWith = archive.array("measured_with", measuredWith);
    repeats = archive.count("repeats", repeats);
    measuredSamples = archive.total("measured_samples", measuredSamples);
    updates = archive.count("updates", updates);
    due = archive.flag("due", due);
    newSample = archive.flag("new_sample", newSample);
    whole = archive.flag("measured_whole", whole);
  }
}
