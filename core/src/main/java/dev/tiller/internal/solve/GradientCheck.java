package dev.tiller.internal.solve;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.random.Stream64;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Compares the gradients that the user's code supplies with differences of its values. */
final class GradientCheck {
  private static final int SAMPLES = 8;
  private static final int MOST_VARIABLES = 500;

  /** A component is listed only if it disagrees at both of these relative steps. */
  private static final double[] STEPS = {1e-4, 1e-6};

  private static final double TOLERANCE = 1e-4;

  private GradientCheck() {}

  /** The components that disagree, near the start. */
  static List<String> run(Oracles oracles) {
    Model model = oracles.model();
    boolean objective = model.simulated() && !model.spec().solver().valuesOnly();
    int[] entries =
        IntStream.rangeClosed(0, model.equalities().length)
            .filter(entry -> entry == 0 ? objective : model.resultAt(entry).formula() == null)
            .toArray();
    Sample sample = oracles.rounds().atLeast(oracles.rounds().population(), SAMPLES);
    if (entries.length == 0) {
      // A simulator of values has nothing to compare, but must still answer.
      oracles.supplied().read(model.start(), sample, Depth.VALUES);
      return List.of();
    }
    // The start itself is often special, such as zero, where a wrong gradient can look right.
    double[] start = model.start();
    double[] scale =
        Vectors.of(
            start.length,
            j ->
                Math.min(
                    start[j] == 0 ? 1 : Math.abs(start[j]), model.upper()[j] - model.lower()[j]));
    Stream64 random = new Stream64(0);
    double[] x =
        model.clip(
            Vectors.of(
                start.length,
                j ->
                    start[j]
                        + scale[j]
                            * random.nextDouble(0.02, 0.1)
                            * (start[j] + scale[j] / 5 < model.upper()[j] ? 1 : -1)));
    Reading centre = oracles.supplied().read(x, sample, Depth.GRADIENTS);
    if (!Arrays.equals(
        centre.values(), oracles.supplied().read(x, sample, Depth.VALUES).values())) {
      return List.of(
          "The objective gives different values for one seed, so its gradient cannot be compared with differences.");
    }
    List<String> faults = new ArrayList<>();
    for (int j = 0; j < Math.min(x.length, MOST_VARIABLES); j++) {
      if (scale[j] > 0) {
        compare(oracles, sample, centre, x, j, scale[j], entries, faults);
      }
    }
    return faults;
  }

  private static void compare(
      Oracles oracles,
      Sample sample,
      Reading centre,
      double[] x,
      int j,
      double scale,
      int[] entries,
      List<String> faults) {
    Model model = oracles.model();
    List<double[]> points = new ArrayList<>();
    for (double step : STEPS) {
      points.add(model.clip(Vectors.plus(x, step * scale, Vectors.unit(x.length, j))));
      points.add(model.clip(Vectors.plus(x, -step * scale, Vectors.unit(x.length, j))));
    }
    List<Reading> readings = oracles.supplied().read(points, sample, Depth.VALUES);
    for (int entry : entries) {
      double supplied = centre.slope(Vectors.unit(centre.values().length, entry)).gradient()[j];
      double[] differences =
          Vectors.of(
              STEPS.length,
              k ->
                  (readings.get(2 * k).values()[entry] - readings.get(2 * k + 1).values()[entry])
                      / (points.get(2 * k)[j] - points.get(2 * k + 1)[j]));
      double allowed =
          TOLERANCE * Math.abs(supplied) + 1e-9 * Math.abs(centre.values()[entry]) / scale;
      if (Arrays.stream(differences)
          .noneMatch(difference -> Math.abs(difference - supplied) <= allowed)) {
        double sign = entry == 0 ? model.sign() : 1;
        faults.add(
            String.format(
                Locale.ROOT,
                "%s, by %s at %.6g: supplied %.6g, but differences give %.6g",
                model.resultAt(entry).title(),
                Shape.component(model.variables(), j),
                x[j],
                sign * supplied,
                sign * differences[0]));
      }
    }
  }
}
