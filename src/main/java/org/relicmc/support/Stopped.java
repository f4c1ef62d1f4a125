package org.relicmc.support;

/** The work was asked to stop, and has saved what it can. */
public final class Stopped extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Stopped() {
    super("stopped");
  }
}
