package dev.tiller.internal.prox;

import dev.tiller.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Minimises a strictly convex function over a box, given its minimiser on any face. It changes many
 * bounds at once while that settles, and otherwise one at a time, which always descends.
 */
final class ActiveSet {
  private static final int BLOCK_PIVOTS = 8;

  /** A gradient this small beside one of its terms is rounding, and releases no bound. */
  private static final double ROUNDING = 1e-14;

  /** A minimiser with some variables fixed, and the function's gradient there. */
  interface Face {
    double[] point();

    double[] gradient();
  }

  private final double[] low;
  private final double[] high;
  private final boolean[] free;
  private boolean settled;

  /** The value of each fixed variable, and zero for a free one. */
  private final double[] fixed;

  /** Starts from the origin, holding the bounds there that the gradient presses on. */
  ActiveSet(double[] low, double[] high, double[] gradient) {
    this.low = low;
    this.high = high;
    free = new boolean[low.length];
    fixed = new double[low.length];
    for (int j = 0; j < low.length; j++) {
      free[j] =
          low[j] < high[j]
              && !(low[j] == 0 && gradient[j] >= 0)
              && !(high[j] == 0 && gradient[j] <= 0);
    }
  }

  static double[] denoised(double[] gradient, double[] term) {
    return Vectors.of(
        term.length, j -> Math.abs(gradient[j]) <= ROUNDING * Math.abs(term[j]) ? 0 : gradient[j]);
  }

  /**
   * Whether the last solution met its optimality conditions, rather than ending at a degenerate
   * vertex.
   */
  boolean settled() {
    return settled;
  }

  /** Solves, starting from the bounds that the last call ended with. */
  <F extends Face> F solve(BiFunction<boolean[], double[], F> faces) {
    for (int pivots = 0; ; pivots++) {
      F face = faces.apply(free, fixed);
      settled = true;
      for (int j = 0; j < free.length; j++) {
        if (free[j] && outside(face, j)) {
          hold(j, face.point()[j]);
          settled = false;
        } else if (pulledInside(face, j)) {
          settled = false;
          if (pivots < BLOCK_PIVOTS) {
            release(j);
          }
        }
      }
      if (settled) {
        return face;
      }
      if (pivots == BLOCK_PIVOTS) {
        return descend(faces, Vectors.clip(face.point(), low, high));
      }
    }
  }

  private <F extends Face> F descend(BiFunction<boolean[], double[], F> faces, double[] start) {
    double[] point = start;
    boolean[] tried = new boolean[free.length];
    for (int changes = 0; ; changes++) {
      F face = faces.apply(free, fixed);
      int blocking = -1;
      int pulled = -1;
      double share = 1;
      for (int j = 0; j < free.length; j++) {
        if (free[j] && outside(face, j)) {
          double target = face.point()[j];
          double room = ((target < low[j] ? low[j] : high[j]) - point[j]) / (target - point[j]);
          blocking = room <= share ? j : blocking;
          share = Math.min(share, room);
        } else if (!tried[j] && pulledInside(face, j)) {
          pulled =
              pulled < 0 || Math.abs(face.gradient()[j]) > Math.abs(face.gradient()[pulled])
                  ? j
                  : pulled;
        }
      }
      if ((blocking < 0 && pulled < 0) || changes > 10 * free.length + 20) {
        settled =
            blocking < 0 && IntStream.range(0, free.length).noneMatch(j -> pulledInside(face, j));
        return face;
      }
      double[] next =
          Vectors.clip(Vectors.plus(point, share, Vectors.minus(face.point(), point)), low, high);
      if (Vectors.largest(Vectors.minus(next, point)) > 1e3 * ROUNDING * Vectors.largest(point)) {
        Arrays.fill(tried, false);
      }
      point = next;
      if (blocking >= 0) {
        hold(blocking, face.point()[blocking]);
        point[blocking] = fixed[blocking];
      } else {
        tried[pulled] = true;
        release(pulled);
      }
    }
  }

  private boolean outside(Face face, int j) {
    return face.point()[j] < low[j] || face.point()[j] > high[j];
  }

  private boolean pulledInside(Face face, int j) {
    return !free[j]
        && low[j] < high[j]
        && (fixed[j] == low[j] ? face.gradient()[j] < 0 : face.gradient()[j] > 0);
  }

  private void hold(int j, double target) {
    free[j] = false;
    fixed[j] = target < low[j] ? low[j] : high[j];
  }

  private void release(int j) {
    free[j] = true;
    fixed[j] = 0;
  }
}
