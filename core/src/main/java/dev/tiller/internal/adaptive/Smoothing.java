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
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Sets the widths of the fillets that round the formulas' corners. They narrow as the sample grows,
 * and at the end until the rounded functions agree with those that the user wrote.
 */
final class Smoothing {
  /** Each narrowing divides the widths by this. */
  static final double NARROWING = 8;

  /** Rounding leaves a narrower fillet than this with no usable gradient. */
  private static final double FINEST = 1e-11;

  private static final int PILOT = 1000;

  private final Oracles oracles;
  private final Tuning tuning;
  private final int[] places;
  private final Oracle sizes;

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
    set(x, sample, Math.min(0.1, 0.3 / Math.cbrt((double) samples)), 1);
  }

  /** Narrows the fillets, and returns false if rounding allows no narrower ones. */
  boolean narrow(double[] x, Sample sample) {
    if (tuning.fineness < FINEST) {
      return false;
    }
    set(x, sample, 0.1, NARROWING);
    return true;
  }

  private void set(double[] x, Sample sample, double share, double divisor) {
    Sample pilot = oracles.model().sampled() ? oracles.rounds().atLeast(sample, PILOT) : sample;
    double[] found = sizes.read(x, pilot, Depth.VALUES).values();
    double[] settings = tuning.settings.clone();
    double fineness = 0.1;
    for (int k = 0; k < places.length; k++) {
      double old =
          settings[places[k]] > 0 ? settings[places[k]] / divisor : Double.POSITIVE_INFINITY;
      boolean measured = found[k] > 1e-200 && Double.isFinite(found[k]);
      double wanted = measured ? share * found[k] : Double.isFinite(old) ? old : share;
      // A margin that has all but vanished says nothing of the function's scale.
      settings[places[k]] =
          Double.isFinite(old) ? Math.max(old / 100, Math.min(old, wanted)) : wanted;
      fineness = measured ? Math.min(fineness, settings[places[k]] / found[k]) : fineness;
    }
    tuning.settings = settings;
    tuning.fineness = fineness;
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
