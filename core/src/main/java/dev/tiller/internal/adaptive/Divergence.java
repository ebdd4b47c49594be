package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.outcome.Archive;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Tells an objective that improves without limit from one that only approaches its infimum. */
final class Divergence {
  /** The variables' growth at which the objective is first noted, and then between notes. */
  private static final double FIRST_MARK = 1e20;

  private static final double BETWEEN_MARKS = 1e8;

  /** An objective this many times its first size is as good as minus infinity. */
  private static final double BOTTOMLESS = 1e100;

  /** Steps in a row that fall short of a point at minus infinity, as log(x) has at zero. */
  private static final int MOST_POLES = 20;

  private double firstSize = Double.NaN;
  private double[] marks = new double[0];
  private int poles;
  private boolean feasibleNearby;

  /** Notes whether the last search met an objective of minus infinity. */
  void searched(boolean minusInfinity) {
    poles = minusInfinity ? poles + 1 : 0;
  }

  /** Notes that the constraints can be met, where rounding does not decide that. */
  void feasible() {
    feasibleNearby = true;
  }

  /** How the descent should end at this point, if it should. */
  Optional<Ending> judge(Certificate certificate, double excursion) {
    double objective = certificate.at().objective();
    firstSize = Double.isNaN(firstSize) ? Math.max(1, Math.abs(objective)) : firstSize;
    boolean met = certificate.feasibility().met();
    feasibleNearby |= met && (excursion < 1e4 || certificate.multipliers().length == 0);
    boolean falls = objective < -BOTTOMLESS * firstSize || poles >= MOST_POLES;
    if (excursion > (marks.length == 0 ? FIRST_MARK : BETWEEN_MARKS * marks[marks.length - 2])) {
      marks =
          DoubleStream.concat(Arrays.stream(marks), DoubleStream.of(excursion, objective))
              .toArray();
    }
    // A logarithm gains as much from each tenfold growth as from the one before; 1/x does not.
    int end = marks.length;
    falls |= end >= 6 && rate(end - 4) > 0 && rate(end - 4) >= 0.7 * rate(end - 6);
    if (!falls) {
      return end > 16 ? Optional.of(Ending.STALLED) : Optional.empty();
    }
    return feasibleNearby && met ? Optional.of(Ending.UNBOUNDED) : Optional.of(Ending.DIVERGED);
  }

  private double rate(int mark) {
    return (marks[mark + 1] - marks[mark + 3]) / Math.log(marks[mark + 2] / marks[mark]);
  }

  /** Forgets what held only for the last sample. */
  void reset() {
    marks = new double[0];
    poles = 0;
    feasibleNearby = false;
  }

  void archive(Archive archive) {
    firstSize = archive.number("first_size", firstSize);
    marks = archive.array("marks", marks);
    poles = archive.count("poles", poles);
    feasibleNearby = archive.flag("feasible_nearby", feasibleNearby);
  }
}
