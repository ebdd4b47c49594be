package dev.tiller.internal.oracle;

import dev.tiller.internal.model.Model;

/**
 * The numbers that the solver sets and that an oracle's answers depend on. Arrays are replaced,
 * never changed.
 */
public final class Tuning {
  /** The graph's settings, which hold the widths of the fillets. */
  public double[] settings;

  /** For an oracle of values, how far each variable is moved to take a difference. */
  public double[] radii = new double[0];

  /** Whether one probe for each variable is accurate enough, rather than two. */
  public boolean forward;

  /** Starts with every function as written. */
  public Tuning(Model model) {
    settings = new double[model.graph().settings()];
  }
}
