package dev.tiller.internal.oracle;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.random.Stream64;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Looks for a jump in a function, by zooming in on the place along a line where it bends most. At
 * each zoom a smooth bend shrinks sixteenfold and a corner fourfold, but a jump keeps its size.
 */
public final class Jumps {
  private static final int INTERVALS = 8;
  private static final int ZOOMS = 12;

  /**
   * What a line showed.
   *
   * @param jump the size of the jump, or of the noise; zero if there is none
   * @param size the largest magnitude of the function near the jump
   * @param straight whether the function is linear along the whole line, so that it tells little
   */
  public record Finding(double jump, double size, boolean straight) {}

  private Jumps() {}

  /** Examines the segment between two points, given a function of several points at once. */
  public static Finding along(
      double[] from, double[] to, Function<List<double[]>, double[]> function) {
    double low = 0;
    double width = 1;
    double previous = 0;
    double size = 0;
    int persisted = 0;
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
      List<double[]> points = new ArrayList<>();
      for (int k = 0; k <= INTERVALS; k++) {
        double share = low + width * k / INTERVALS;
        points.add(Vectors.of(from.length, j -> between(from[j], to[j], share)));
      }
      double[] values = function.apply(points);
      int sharpest = 1;
      double bend = 0;
      for (int k = 1; k < INTERVALS; k++) {
        double second = Math.abs(values[k - 1] - 2 * values[k] + values[k + 1]);
        double noise = 1e-13 * (Math.abs(values[k - 1]) + Math.abs(values[k + 1]));
        if (second > Math.max(bend, noise) && Double.isFinite(second)) {
          sharpest = k;
          bend = second;
        }
      }
      if (bend == 0) {
        return new Finding(0, 0, zoom == 0);
      }
      // A pole grows as it is approached, and is no jump either.
      persisted = bend > 0.45 * previous && bend < 2.2 * previous ? persisted + 1 : 0;
      previous = bend;
      size = Vectors.largest(values);
      low += width * (sharpest - 1) / INTERVALS;
      width *= 2.0 / INTERVALS;
    }
    return new Finding(persisted >= 3 ? previous : 0, size, false);
  }

  private static double between(double a, double b, double share) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), a + share * (b - a)));
  }

  /**
   * Examines a random line through a point, as long as the scale times a factor and within the
   * bounds.
   */
  public static Finding around(
      Model model,
      double[] x,
      double[] reach,
      long key,
      Function<List<double[]>, double[]> function) {
    Stream64 random = new Stream64(key);
    double[] half =
        Vectors.of(
            x.length, j -> reach[j] * (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.5, 1));
    return along(
        model.clip(Vectors.plus(x, -0.9, half)), model.clip(Vectors.plus(x, 1, half)), function);
  }
}
