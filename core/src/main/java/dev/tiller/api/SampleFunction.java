package dev.tiller.api;

import java.io.Serializable;

/**
 * An objective in Java: F(x, ξ) for one sample. Tiller optimises its mean.
 *
 * <p>It is called from several threads at once, and on Spark it is serialised to the executors. A
 * class named under {@code class:} needs a public constructor with no arguments.
 */
@FunctionalInterface
public interface SampleFunction extends Serializable {
  /**
   * The value for one sample. NaN at a trial point shortens the step; an exception fails the run.
   *
   * @param x the variables, always within their bounds
   * @param sample the row's columns and vectors, and the draws
   * @param seed identifies ξ, from 0 to 2^31 - 1: seed any simulation with it
   */
  double value(Values x, Values sample, int seed);

  /**
   * The gradient of {@link #value}, with the names and sizes of {@code x}. It is called only with
   * {@code oracle: gradient}.
   */
  default Values gradient(Values x, Values sample, int seed) {
    throw new UnsupportedOperationException("The objective has no gradient: use oracle: value.");
  }
}
