package dev.tiller.internal.oracle;

import dev.tiller.internal.model.Model;
import dev.tiller.internal.outcome.Archive;

/** What the solver has set or learnt about its oracle. Arrays are replaced, never changed. */
public final class Tuning {
  /** The graph's settings, which hold the widths of the fillets. */
  public double[] settings;

  /** The fillets' width, relative to the numbers that meet in them; one if there is none. */
  public double fineness = 1;

  /** For an oracle of values, how far each variable is moved to take a difference. */
  public double[] radii = new double[0];

  /** For a smooth oracle of values, the radius relative to a variable's scale; else zero. */
  public double relativeRadius;

  /** Whether one probe for each variable is accurate enough, rather than two. */
  public boolean forward;

  /** Whether samples jump or ignore their seed, so that differences must be wide. */
  public boolean rough;

  /** The error of a smooth oracle's mean value, beyond the rounding of doubles. */
  public double noise;

  /** Starts with every function as written. */
  public Tuning(Model model) {
    settings = new double[model.graph().settings()];
  }

  /** Saves or restores it all. */
  public void archive(Archive archive) {
    settings = archive.array("settings", settings);
    fineness = archive.number("fineness", fineness);
    radii = archive.array("radii", radii);
    relativeRadius = archive.number("relative_radius", relativeRadius);
    forward = archive.flag("forward", forward);
    rough = archive.flag("rough", rough);
    noise = archive.number("noise", noise);
  }
}
