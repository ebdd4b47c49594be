package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.model.Intercept;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.oracle.Rounds;
import dev.tiller.internal.oracle.Tuning;
import java.util.List;

/**
 * A problem for {@link Descent}: the user's, or that of least violation.
 *
 * @param sampled whether the oracle reads samples
 * @param simulated whether it calls the user's simulator, so that no call is cheap
 * @param hub the variable that acts as an intercept, or minus one
 */
record Task(
    Oracle oracle,
    Rounds rounds,
    Rules rules,
    Tuning tuning,
    boolean sampled,
    boolean simulated,
    int hub) {
  /** The task of a model's own objective. */
  static Task of(Oracles oracles, Rules rules) {
    Model model = oracles.model();
    return new Task(
        oracles.all(),
        oracles.rounds(),
        rules,
        oracles.tuning(),
        model.sampled(),
        model.simulated(),
        Intercept.of(model));
  }

  /** Up to this many variables the metric is a matrix, and beyond it a few vectors. */
  static final int MOST_DENSE = 300;

  int size() {
    return rules.lower().length;
  }

  boolean wide() {
    return size() > MOST_DENSE;
  }

  long samples(Sample sample) {
    return sampled ? rounds.size(sample) : 1;
  }

  /** Reads points. Rounds count their own calls; with no samples, each point is one. */
  List<Reading> read(List<double[]> points, Sample sample, Depth depth) {
    if (!sampled) {
      rounds.spend((long) points.size() * (depth == Depth.VALUES ? 1 : oracle.callsPerGradient()));
    }
    return oracle.read(points, sample, depth);
  }

  /** Reads the gradients at points that are a difference step away from x. */
  List<Reading> readNear(double[] x, List<double[]> points, Sample sample) {
    return sampled ? oracle.readNear(x, points, sample) : read(points, sample, Depth.GRADIENTS);
  }

  Estimate estimate(double[] x, Sample sample, Depth depth) {
    return new Estimate(x, read(List.of(x), sample, depth).get(0), samples(sample));
  }

  /** About how many milliseconds so many gradients take on a sample. */
  double milliseconds(Sample sample, double points) {
    return oracle.cost() * samples(sample) * points / 1e6;
  }

  /** Whether the samples are rows of a table, whose gradients formulas give to the last digits. */
  boolean exactTable() {
    return sampled && rounds.tabled() && !simulated && !differenced();
  }

  /** Whether gradients come from differences of values. */
  boolean differenced() {
    return oracle.callsPerGradient() > 1;
  }
}
