package org.relicmc.support;

/** The version of run files and output folders. Checkpoints have their own. */
public final class Format {
  public static final int VERSION = 1;

  private Format() {}

  /** Refuses what a later release wrote. */
  public static void requireKnown(Object file, double version) {
    if (version != VERSION) {
      throw new InputException(
          "%s: this is format %s, and this relicmc reads format %s%s"
              .formatted(
                  file,
                  Numbers.exact(version),
                  VERSION,
                  version > VERSION ? "; use a newer relicmc" : ""));
    }
  }
}
