package dev.tiller.internal.engine;

/** A simulator, the user's Java code or the cluster failed. The run ends as {@code failed}. */
public final class OracleFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the failure with its complete message for a person. */
  public OracleFailure(String message) {
    super(message);
  }
}
