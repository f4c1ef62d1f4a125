package org.relicmc.support;

/** The version of run files and output folders. Checkpoints have their own. */
public final class Format {
  public static final int VERSION = 1;

  private Format() {}

  /** Refuses what a later release wrote. */
  public static void requireKnown(Object file, double version) {
    if (version != VERSION) {
      String advice = version > VERSION ? "; use a newer relicmc" : "";
      String cause =
          "this is format " + Numbers.exact(version) + ", and this relicmc reads format ";
      throw InputException.in(file, cause + VERSION + advice);
    }
  }
}
