package org.relicmc.inference.prior;

import org.relicmc.support.Numbers;

/** Checks of a prior's bounds. */
final class PriorChecks {
  private PriorChecks() {}

  static void requireOrdered(double minimum, double maximum) {
    if (!(minimum < maximum)) {
      throw new IllegalArgumentException(
          "the minimum (%s) must be below the maximum (%s)"
              .formatted(Numbers.exact(minimum), Numbers.exact(maximum)));
    }
  }

  static void requireFinite(double minimum, double maximum) {
    requireOrdered(minimum, maximum);
    if (!Double.isFinite(maximum - minimum)) {
      throw new IllegalArgumentException(
          "both bounds must be finite, or the prior cannot be normalised");
    }
  }
}
