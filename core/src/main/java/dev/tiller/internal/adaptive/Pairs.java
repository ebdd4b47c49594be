package dev.tiller.internal.adaptive;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Archive;
import java.util.Arrays;

/** Recent steps, oldest first, and the change in the gradient along each. */
record Pairs(double[][] steps, double[][] changes) {
  static final Pairs NONE = new Pairs(new double[0][], new double[0][]);

  /** The numbers that the pairs may hold, 64 MB, within these counts of pairs. */
  private static final int MEMORY = 8_000_000;

  private static final int FEWEST = 4;
  private static final int MOST = 20;

  /** A new pair is made conjugate to so many before it. With more, their errors build up. */
  private static final int CONJUGATED = 2;

  /** One Hessian gives sᵀy' = s'ᵀy. Pairs that miss that by more than this share stay apart. */
  private static final double ASYMMETRY = 0.05;

  /** A pair must keep this share of its curvature, or what is left is mostly error. */
  private static final double LEAST_LEFT = 1e-3;

  int size() {
    return steps.length;
  }

  /**
   * Adds a pair of positive curvature. BFGS forgets what earlier steps showed unless the new one is
   * conjugate to them, as it would be after an exact line search. Making it so costs no pass.
   */
  Pairs with(double[] step, double[] change) {
    double whole = Vectors.dot(step, change);
    if (!(whole > 0)) {
      return this;
    }
    double left = whole;
    double[] s = step;
    double[] y = change;
    for (int k = size() - 1; k >= Math.max(0, size() - CONJUGATED); k--) {
      double earlier = Vectors.dot(steps[k], changes[k]);
      double stepShare = Vectors.dot(s, changes[k]) / earlier;
      double changeShare = Vectors.dot(y, steps[k]) / earlier;
      double shared = stepShare * changeShare * earlier;
      if (shared > 0
          && Math.abs(stepShare - changeShare) < ASYMMETRY * Math.sqrt(left / earlier)
          && left - shared > LEAST_LEFT * whole) {
        s = Vectors.plus(s, -stepShare, steps[k]);
        y = Vectors.plus(y, -changeShare, changes[k]);
        left -= shared;
      }
    }
    int most = Math.max(FEWEST, Math.min(MOST, MEMORY / 2 / step.length));
    return new Pairs(append(steps, s, most), append(changes, y, most));
  }

  private static double[][] append(double[][] rows, double[] row, int most) {
    double[][] longer = Arrays.copyOfRange(rows, rows.length == most ? 1 : 0, rows.length + 1);
    longer[longer.length - 1] = row;
    return longer;
  }

  Pairs archive(Archive archive) {
    return new Pairs(archive.rows("steps_taken", steps), archive.rows("gradient_changes", changes));
  }
}
