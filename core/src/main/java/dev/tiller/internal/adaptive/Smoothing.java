package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Tuning;
import dev.tiller.internal.outcome.Archive;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Sets the widths of the fillets that round the formulas' corners. They narrow as the sample grows,
 * and at the end until the rounded functions agree with those that the user wrote.
 */
final class Smoothing {
  /**
   * Each narrowing divides the widths by this. The first is gentle, and shows the optimum's trend.
   */
  private static final double NARROWING = 8;

  private static final double FIRST_NARROWING = 1.2;

  /** Rounding leaves a narrower fillet than this with no usable gradient. */
  private static final double FINEST = 1e-11;

  /** The least size of a margin that tends to zero, relative to its first. */
  private static final double SHORTEST = 1e-6;

  private static final int PILOT = 1000;

  private final Oracles oracles;
  private final Tuning tuning;
  private final int[] places;
  private final Oracle sizes;
  private double[] least = new double[0];

  Smoothing(Oracles oracles) {
    this.oracles = oracles;
    tuning = oracles.tuning();
    List<Node> fillets = oracles.model().used(Op.FILLET);
    places =
        fillets.stream()
            .mapToInt(fillet -> ((Detail.Offset) fillet.argument(1).detail()).value())
            .toArray();
    sizes =
        oracles.compile(
            fillets.stream()
                .map(fillet -> size(oracles.model().graph(), fillet.argument(0)))
                .toList());
  }

  /**
   * The mean magnitude of a corner's margin, and of its first term in case the margin has vanished.
   */
  private static Node size(Graph graph, Node margin) {
    Node term = margin;
    while (term.op() == Op.ADD || term.op() == Op.SUBTRACT || term.op() == Op.NEGATE) {
      term = term.argument(0);
    }
    Node sum =
        graph.apply(
            Op.ADD,
            graph.apply(Op.ABS, margin),
            graph.apply(Op.MULTIPLY, graph.constant(0.1), graph.apply(Op.ABS, term)));
    Node mean = graph.apply(Op.DIVIDE, graph.sum(sum), graph.constant(sum.width()));
    return mean.perRow()
        ? graph.apply(Op.DIVIDE, graph.total(mean), graph.total(graph.constant(1)))
        : mean;
  }

  boolean needed() {
    return places.length > 0;
  }

  /**
   * Fits the widths to a new sample: wide enough to hold many samples, and so to show curvature.
   */
  void fit(double[] x, Sample sample, long samples) {
    set(x, sample, Math.min(Math.min(0.1, tuning.fineness), 0.3 / Math.cbrt((double) samples)));
  }

  /** Narrows the fillets, and returns false if rounding allows no narrower ones. */
  boolean narrow(double[] x, Sample sample, boolean gently) {
    double before = width();
    set(x, sample, Math.max(FINEST, tuning.fineness / (gently ? FIRST_NARROWING : NARROWING)));
    return tuning.fineness > FINEST || width() < before / 2;
  }

  private void set(double[] x, Sample sample, double share) {
    Sample pilot = oracles.model().sampled() ? oracles.rounds().atLeast(sample, PILOT) : sample;
    double[] found = sizes.read(x, pilot, Depth.VALUES).values();
    if (least.length == 0) {
      least = Vectors.of(found.length, k -> SHORTEST * (found[k] > 0 ? Math.min(found[k], 1) : 1));
      Arrays.setAll(found, k -> found[k] > 0 ? found[k] : 1);
    }
    double[] settings = tuning.settings.clone();

    for (int k = 0; k < places.length; k++) {
      double size = Double.isFinite(found[k]) ? Math.max(found[k], least[k]) : 1;
      // A margin that has all but vanished says little of the function's scale, so it cuts gently.
      settings[places[k]] = Math.max(settings[places[k]] / (10 * NARROWING), share * size);
    }
    tuning.settings = settings;
    tuning.fineness = share;
  }

  void archive(Archive archive) {
    least = archive.array("least_margins", least);
  }

  /** A typical width, whose ratios tell how far the fillets have narrowed. */
  double width() {
    return Math.exp(
        Arrays.stream(places)
            .mapToDouble(place -> Math.log(tuning.settings[place]))
            .average()
            .orElse(0));
  }

  /** Runs something with every function as written. */
  <T> T sharply(Supplier<T> work) {
    double[] rounded = tuning.settings;
    tuning.settings = new double[rounded.length];
    try {
      return work.get();
    } finally {
      tuning.settings = rounded;
    }
  }

  /** How much the fillets add to the Lagrangian, given the true values. */
  static double gap(Certificate certificate, double[] sharp) {
    double[] weights = Estimate.lagrangian(certificate.multipliers());
    double[] added = Vectors.minus(certificate.at().reading().values(), sharp);
    return Arrays.stream(Vectors.times(weights, added)).map(Math::abs).sum();
  }
}
