package org.relicmc.support;

/** Something the user supplied is wrong. The message names the file or key, and the cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  /** An error in a file as a whole. */
  public static InputException in(Object file, String cause) {
    return at(file, 0, cause);
  }

  /** An error at a line of a file; line 0 stands for the file as a whole. */
  public static InputException at(Object file, long line, String cause) {
    return new InputException(file + (line > 0 ? ":" + line : "") + ": " + cause);
  }
}
