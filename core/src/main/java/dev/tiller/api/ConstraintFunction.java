package dev.tiller.api;

/** A smooth function of the variables alone, in Java, to constrain. It runs on the driver. */
public interface ConstraintFunction {
  /** The value at a point within the bounds. NaN at a trial point shortens the step. */
  double value(Values x);

  /** The gradient of {@link #value}, with the names and sizes of {@code x}. */
  Values gradient(Values x);
}
