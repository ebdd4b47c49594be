package dev.tiller.api;

/**
 * A fault in a problem, its data or an option. The message is complete: it names the place, the
 * cause and, where there is one, the remedy. The command line exits with code 2.
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with its message for a person. */
  public BadInputException(String message) {
    super(message);
  }
}
