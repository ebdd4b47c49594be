package dev.tiller.internal.input;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Words for the faults of file systems, and for quoting input in a message. */
public final class Faults {
  /** Characters of the user's text that a message repeats. */
  private static final int LONGEST_QUOTE = 60;

  private Faults() {}

  /** Why a file could not be read or written, to follow a colon. */
  public static String reason(IOException fault) {
    if (fault instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (fault instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    if (fault instanceof FileAlreadyExistsException taken) {
      return taken.getFile() + " is a file, not a folder";
    }
    String message =
        fault instanceof FileSystemException named ? named.getReason() : fault.getMessage();
    if (message == null) {
      return fault.getClass().getSimpleName();
    }
    if (fault instanceof FileNotFoundException && message.endsWith(")")) {
      return message.substring(message.lastIndexOf('(') + 1, message.length() - 1);
    }
    return message.lines().findFirst().orElse("");
  }

  /** The text in quotes, on one line and cut short if it is long. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
  }
}
