package dev.tiller.internal.oracle;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import java.util.List;

/** Estimates the objective and the constraints from samples. */
public interface Oracle {
  /** Reads several points on one sample, in as few rounds as memory allows. */
  List<Reading> read(List<double[]> points, Sample sample, Depth depth);

  /** Reads one point. */
  default Reading read(double[] point, Sample sample, Depth depth) {
    return read(List.of(point), sample, depth).get(0);
  }

  /** Reads the gradients at points that are only a difference step away from x. */
  default List<Reading> readNear(double[] x, List<double[]> points, Sample sample) {
    return read(points, sample, Depth.GRADIENTS);
  }

  /** About how many gradients' time {@link #readNear} takes for so many points. */
  default double gradientsNear(int points) {
    return points;
  }

  /** The calls that one sample's gradient takes. */
  default int callsPerGradient() {
    return 1;
  }

  /** About how many nanoseconds one sample's gradient takes; zero if no sample is read. */
  double cost();
}
