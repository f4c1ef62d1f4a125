package org.relicmc.support;

/** The input was acceptable, but the work could not be done. The message says why. */
public final class RunFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RunFailure(String message) {
    super(message);
  }
}
