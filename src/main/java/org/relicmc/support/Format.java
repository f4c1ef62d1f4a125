package org.relicmc.support;

/** The version of everything that is stored: run files, output folders and checkpoints. */
public final class Format {
  public static final int VERSION = 1;

  private Format() {}

  /** Refuses what a later release wrote. */
  public static void requireKnown(Object place, double version) {
    if (version != VERSION) {
      throw new InputException(
          place
              + ": this is format "
              + Numbers.exact(version)
              + ", and this relicmc reads format "
              + VERSION
              + (version > VERSION ? "; use a newer relicmc" : ""));
    }
  }
}
