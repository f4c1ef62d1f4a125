package org.relicmc.support;

import java.util.Locale;

/** The words for constants in files and messages. */
public final class Keys {
  private Keys() {}

  /** Such as no-maximum for NO_MAXIMUM. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
