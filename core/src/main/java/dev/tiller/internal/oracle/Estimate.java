package dev.tiller.internal.oracle;

import dev.tiller.internal.linalg.Vectors;
import java.util.Arrays;

/** The objective, the constraints and their derivatives at one point, with their noise. */
public final class Estimate {
  /** Rounding bounds are first-order; this covers what they leave out. */
  private static final double ROUNDING_MARGIN = 2;

  private final double[] x;
  private final Reading reading;
  private final long samples;
  private final double[] results;
  private final double[][] gradients;
  private final double[] terms;
  private final double[] rounding;
  private final double[][] valueDeviations;
  private final double[] spreads;
  private final boolean finite;

  /** Works out a reading that has gradients, on so many samples; one means no sampling. */
  public Estimate(double[] x, Reading reading, long samples) {
    this.x = x;
    this.reading = reading;
    this.samples = samples;
    results = reading.values();
    gradients = new double[results.length][];
    terms = new double[results.length];
    rounding = new double[results.length];
    boolean allFinite = Vectors.finite(results);
    for (int i = 0; i < results.length; i++) {
      Reading.Slope slope = reading.slope(Vectors.unit(results.length, i));
      gradients[i] = slope.gradient();
      double visible = Math.abs(results[i]);
      for (int j = 0; j < x.length; j++) {
        visible += Math.abs(gradients[i][j] * x[j]);
      }
      allFinite &= Double.isFinite(visible);
      terms[i] = Math.max(slope.largestTerm(), visible);
      rounding[i] = Math.max(slope.roundingError(), Math.ulp(1.0) * visible);
    }
    finite = allFinite;
    valueDeviations =
        Jackknife.deviations(
            g -> samples > 1 && finite ? reading.without(g).values() : results, results);
    spreads = Vectors.times(Math.sqrt((double) samples), Jackknife.errors(valueDeviations));
  }

  public double[] x() {
    return x;
  }

  public Reading reading() {
    return reading;
  }

  public long samples() {
    return samples;
  }

  /** Whether every value and derivative is a number. */
  public boolean finite() {
    return finite;
  }

  public double objective() {
    return results[0];
  }

  public double[] gradient() {
    return gradients[0];
  }

  public double[] constraints() {
    return Arrays.copyOfRange(results, 1, results.length);
  }

  public double[][] jacobian() {
    return Arrays.copyOfRange(gradients, 1, gradients.length);
  }

  /** The size of a result's terms. Result zero is the objective, and the constraints follow. */
  public double terms(int result) {
    return Math.max(terms[result], spreads[result]);
  }

  /** How far rounding may have moved a result. */
  public double rounding(int result) {
    return ROUNDING_MARGIN * (rounding[result] + Math.ulp(1.0) * spreads[result]);
  }

  /** The standard deviation of one sample's part in a result. */
  public double spread(int result) {
    return spreads[result];
  }

  /** The jackknife deviations of the results. */
  public double[][] valueDeviations() {
    return valueDeviations;
  }

  /** The weights that make the Lagrangian: one for the objective, and then the multipliers. */
  public static double[] lagrangian(double[] multipliers) {
    return Vectors.of(multipliers.length + 1, i -> i == 0 ? 1 : multipliers[i - 1]);
  }

  /** g + Jᵀλ. */
  public double[] lagrangianGradient(double[] multipliers) {
    return Vectors.combine(new double[x.length], lagrangian(multipliers), gradients);
  }

  /** How g + Jᵀλ has changed since an earlier estimate. */
  public double[] gradientChange(Estimate earlier, double[] multipliers) {
    double[] change = Vectors.minus(gradient(), earlier.gradient());
    for (int i = 0; i < multipliers.length; i++) {
      double[] now = gradients[i + 1];
      double[] before = earlier.gradients[i + 1];
      for (int j = 0; j < change.length && multipliers[i] != 0; j++) {
        change[j] += multipliers[i] * (now[j] - before[j]);
      }
    }
    return change;
  }

  /** The standard deviation of one sample's part in the Lagrangian's gradient. */
  public double[] gradientSpread(double[] multipliers) {
    return reading
        .spread(lagrangian(multipliers))
        .orElseGet(
            () ->
                samples > 1
                    ? Vectors.times(
                        Math.sqrt((double) samples),
                        Jackknife.errors(gradientDeviations(multipliers)))
                    : new double[x.length]);
  }

  /** The jackknife deviations of the Lagrangian's gradient, which must have been kept by group. */
  public double[][] gradientDeviations(double[] multipliers) {
    double[] weights = lagrangian(multipliers);
    double[] whole = reading.slope(weights).gradient();
    return Jackknife.deviations(
        g -> samples > 1 ? reading.without(g).slope(weights).gradient() : whole, whole);
  }
}
