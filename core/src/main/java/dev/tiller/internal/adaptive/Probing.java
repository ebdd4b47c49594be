package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Jackknife;
import dev.tiller.internal.oracle.Jumps;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.oracle.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Learns what an oracle of values is like, and sets the radii of its differences to suit. */
final class Probing {
  /**
   * The relative radius for values that are exact to rounding: the cube root of the rounding unit.
   */
  static final double FINEST = 6e-6;

  /** Samples on which the oracle is examined. */
  private static final int PILOT = 64;

  /** One sample's jump above this share of the spread is the model's own, not its rounding. */
  private static final double REAL_JUMP = 1e-3;

  private static final int MOST_ADJUSTMENTS = 10;

  private final Task task;
  private final Model model;
  private final Tuning tuning;

  Probing(Task task, Model model) {
    this.task = task;
    this.model = model;
    this.tuning = task.tuning();
  }

  /** Examines the oracle around a point, before a stage on a sample. */
  void calibrate(double[] x, double[] scale, Sample sample) {
    Sample pilot = task.sampled() ? task.rounds().atLeast(sample, PILOT) : sample;
    boolean opaque =
        model.simulated() || model.results().stream().anyMatch(result -> result.node().switches());
    double relative = FINEST;
    if (opaque && !tuning.rough) {
      relative = examine(x, scale, pilot);
    }
    if (tuning.rough) {
      // The bias of a central difference grows as h², and its variance as 1/hm: so h ~ m^(-1/5).
      double shrink = Math.pow(Math.max(1, (double) task.samples(sample) / PILOT), -0.2);
      tuning.radii =
          Vectors.times(
              shrink,
              wideRadii(
                  x, scale, task.sampled() ? task.rounds().atLeast(sample, 2 * PILOT) : sample));
      tuning.relativeRadius = 0;
      tuning.forward = false;
      tuning.noise = 0;
    } else if (relative > 2 * tuning.relativeRadius) {
      tuning.relativeRadius = relative;
      tuning.radii = Vectors.times(relative, scale);
      tuning.forward = task.simulated() && relative < task.rules().tolerance() / 100;
    }
  }

  /** Sets whether the oracle is rough, and returns the relative radius for it if it is not. */
  private double examine(double[] x, double[] scale, Sample pilot) {
    List<Reading> twice = task.read(List.of(x, x), pilot, Depth.VALUES);
    double[] values = twice.get(0).values();
    double[] spreads = spreads(twice.get(0), pilot);
    double root = Math.sqrt((double) task.samples(pilot));
    double relative = FINEST;
    for (int entry = 0; entry < values.length; entry++) {
      if (!(entry == 0 && model.simulated()) && !model.resultAt(entry).node().switches()) {
        continue;
      }
      double jump = Math.abs(values[entry] - twice.get(1).values()[entry]);
      jump = jump > 0 ? jump : jump(x, scale, pilot, entry);
      double size = spreads[entry] > 0 ? spreads[entry] : Math.abs(values[entry]);
      if (jump * root * root > REAL_JUMP * size) {
        tuning.rough = true;
      } else if (jump > 0) {
        tuning.noise = Math.max(tuning.noise, jump * root);
        relative =
            Math.max(relative, Math.cbrt(jump * root / Math.max(size, Math.abs(values[entry]))));
      }
    }
    return relative;
  }

  private double jump(double[] x, double[] scale, Sample pilot, int entry) {
    for (double reach = 0.25; reach < 1e3; reach *= 8) {
      Jumps.Finding finding =
          Jumps.around(
              model,
              x,
              Vectors.times(reach, scale),
              task.rounds().calls(),
              points ->
                  task.read(points, pilot, Depth.VALUES).stream()
                      .mapToDouble(reading -> reading.values()[entry])
                      .toArray());
      if (!finding.straight()) {
        return finding.jump();
      }
    }
    return 0;
  }

  private double[] spreads(Reading reading, Sample sample) {
    double[] errors =
        Jackknife.errors(Jackknife.deviations(g -> reading.without(g).values(), reading.values()));
    return Vectors.times(Math.sqrt((double) task.samples(sample)), errors);
  }

  /** For each variable, the radius over which the function bends by about one sample's spread. */
  private double[] wideRadii(double[] x, double[] scale, Sample pilot) {
    double[] radii = Vectors.times(0.25, scale);
    int[] open =
        IntStream.range(0, x.length).filter(j -> model.lower()[j] < model.upper()[j]).toArray();
    int[] heading = new int[x.length];
    for (int round = 0; round < MOST_ADJUSTMENTS && open.length > 0; round++) {
      List<double[]> points = new ArrayList<>(List.of(x));
      for (int j : open) {
        points.add(task.rules().moved(x, radii[j], Vectors.unit(x.length, j)));
        points.add(task.rules().moved(x, -radii[j], Vectors.unit(x.length, j)));
      }
      List<Reading> readings = task.read(points, pilot, Depth.VALUES);
      double[] spreads = spreads(readings.get(0), pilot);
      List<Integer> still = new ArrayList<>();
      for (int k = 0; k < open.length; k++) {
        int j = open[k];
        boolean central =
            x[j] - radii[j] >= model.lower()[j] && x[j] + radii[j] <= model.upper()[j];
        int wish =
            wish(
                readings.get(0).values(),
                readings.get(2 * k + 1).values(),
                readings.get(2 * k + 2).values(),
                spreads,
                central);
        if (wish != 0
            && wish != -heading[j]
            && (wish < 0 || radii[j] < model.upper()[j] - model.lower()[j])) {
          heading[j] = wish;
          radii[j] *= wish > 0 ? 2 : 0.5;
          still.add(j);
        }
      }
      open = still.stream().mapToInt(j -> j).toArray();
    }
    // A variable that showed nothing at any radius may have no effect at all.
    Arrays.stream(open).filter(j -> heading[j] > 0).forEach(j -> radii[j] = 0.25 * scale[j]);
    return radii;
  }

  /** Minus one if a radius is too wide, one if nothing shows within it, and else zero. */
  private int wish(
      double[] here, double[] ahead, double[] behind, double[] spreads, boolean central) {
    boolean visible = false;
    for (int entry = 0; entry < here.length; entry++) {
      if ((entry == 0 && model.simulated()) || model.resultAt(entry).node().switches()) {
        double rise =
            Math.max(Math.abs(ahead[entry] - here[entry]), Math.abs(behind[entry] - here[entry]));
        double bend = Math.abs(ahead[entry] + behind[entry] - 2 * here[entry]);
        if (!Double.isFinite(bend)
            || (central && spreads[entry] > 0 && bend > 1.5 * spreads[entry])) {
          return -1;
        }
        visible |= rise > 0.05 * spreads[entry];
      }
    }
    return visible ? 0 : 1;
  }

  /** Fits a smooth oracle's radii to newly measured curvature, and returns whether they changed. */
  static boolean retune(Task task, Estimate at, Scales scales, Curvature curvature) {
    Tuning tuning = task.tuning();
    if (!task.differenced() || tuning.rough) {
      return false;
    }
    double[] scale = scales.at(at.x());
    double[] diagonal = curvature.diagonal();
    double size = Math.max(Math.abs(at.objective()), at.spread(0));
    double relative = Math.min(tuning.relativeRadius, tuning.fineness / 10);
    double[] radii =
        Vectors.of(
            scale.length,
            j ->
                relative
                    * (diagonal[j] > 0
                        ? Math.min(
                            scale[j], Math.max(1e-3 * scale[j], Math.sqrt(size / diagonal[j])))
                        : scale[j]));
    if (Math.max(
            Vectors.largestRatio(radii, tuning.radii), Vectors.largestRatio(tuning.radii, radii))
        < 5) {
      return false;
    }
    tuning.radii = radii;
    return true;
  }
}
