package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.outcome.Archive;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells an objective that improves without limit from one that only approaches its infimum. */
final class Divergence {
  /** The variables' growth at which the objective is first noted, and then between notes. */
  private static final double FIRST_MARK = 1e20;

  private static final double BETWEEN_MARKS = 1e8;

  /** An objective this low is about to overflow, and as good as minus infinity. */
  private static final double BOTTOMLESS = 1e200;

  /** Steps in a row that fall short of a point at minus infinity, as log(x) has at zero. */
  private static final int MOST_POLES = 20;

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
  Optional<Ending> judge(Certificate certificate, Rules rules, double excursion) {
    double objective = certificate.at().objective();

    boolean met = certificate.feasibility().met();
    feasibleNearby |= met && (excursion < 1e4 || certificate.multipliers().length == 0);
    boolean falls = objective < -BOTTOMLESS ? open(certificate.at(), rules) : poles >= MOST_POLES;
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

  /** Whether some variable that lowers the objective has no bound in that direction. */
  private static boolean open(Estimate at, Rules rules) {
    double[] gradient = at.gradient();
    return IntStream.range(0, gradient.length)
        .anyMatch(
            j ->
                gradient[j] != 0
                    && Double.isInfinite((gradient[j] > 0 ? rules.lower() : rules.upper())[j]));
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

    marks = archive.array("marks", marks);
    poles = archive.count("poles", poles);
    feasibleNearby = archive.flag("feasible_nearby", feasibleNearby);
  }
}
