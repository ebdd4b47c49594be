package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.prox.Metric;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.prox.Subproblem;
import java.util.List;

/** What is known of the Hessian of the Lagrangian, and the metric that it gives. */
interface Curvature {
  /** The metric at one point. */
  interface Local extends Metric {
    /** A metric for second-order corrections. They are short, so a rougher one will do. */
    default Metric forCorrections() {
      return this;
    }

    /** Whether the trust region has damped it. */
    boolean damped();

    /**
     * The further gain that the measured curvature promises along directions that the metric has
     * had to stiffen.
     */
    default double withheld(Subproblem problem) {
      return 0;
    }

    /** dᵀBd. */
    double energy(Subproblem problem, Step step);

    /** The dᵀBd that sampling noise alone would give a step. */
    double noise(Subproblem problem, Penalty penalty, Step step);

    /**
     * Directions along the binding constraints whose curvature is not clearly positive, least
     * first.
     */
    List<double[]> doubtful(Sample sample);
  }

  /**
   * Where a step may go.
   *
   * @param radius in scales
   * @param wandering the most scales that noise alone should move a variable; zero on a last
   *     sample, whose optimum is wanted as it is
   */
  record Region(double[] scale, double radius, double wandering) {}

  /** How deeply the next point should be read. */
  Depth depth();

  /** How deeply to read the end of a step, where the objective is expected to be about so much. */
  default Depth depthAfterStep(Estimate from, double objective) {
    return depth();
  }

  /** The spread of one sample's gradient. It may ask for a deeper reading, by {@link #depth}. */
  double[] spread(Estimate at, double[] multipliers);

  /** Measures, if that is due, and returns whether it did. */
  boolean refresh(Estimate at, Sample sample, double[] multipliers, double[] spread);

  /** Whether the curvature at this point is known well enough to support a verdict. */
  boolean trusted(Estimate at, double[] multipliers);

  /** Whether measuring again would tell nothing new. */
  boolean fresh();

  /** Makes a measurement due. */
  void distrust();

  /** Makes a measurement due, and drops what steps have taught. */
  default void forget() {
    distrust();
  }

  /** Notes that the sample has changed. */
  void newSample();

  /** The magnitudes of the diagonal; zeros before the first measurement. */
  double[] diagonal();

  /** Σ |H| |x| for each variable: the terms that cancel in its derivative. */
  double[] coupling(double[] x);

  /** The metric for a trust region. */
  Local local(Estimate at, Subproblem problem, double[] multipliers, Region region);

  /** Learns from a step and the change in the Lagrangian's gradient. */
  void learn(double[] step, double[] change, Estimate reached);

  void archive(Archive archive);

  /**
   * The diagonal, raised where it is too flat to hold a step within the variable's scale. Its
   * inverse root is the unit in which a metric is well conditioned.
   */
  static double[] stiffness(double[] diagonal, double[] gradient, double[] scale) {
    double bend = Vectors.largestBend(diagonal, scale);
    double slope = Math.max(Vectors.largestProduct(gradient, scale), 1e-16 * bend);
    double least = slope > 1e-280 ? slope : 1;
    return Vectors.of(
        scale.length, j -> Math.max(1e-300, Math.max(diagonal[j], least / scale[j] / scale[j])));
  }
}
