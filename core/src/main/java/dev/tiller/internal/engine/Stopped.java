package dev.tiller.internal.engine;

/** The run must end now: its budget is spent, or it was interrupted. */
public final class Stopped extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the signal, which needs no stack trace. */
  public Stopped() {
    super("stopped", null, false, false);
  }
}
