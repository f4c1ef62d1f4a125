package org.relicmc.inference.prior;

import org.relicmc.support.Numbers;

/** A prior that is zero outside two given bounds. */
abstract class BoundedPrior implements Prior {
  final double minimum;
  final double maximum;

  BoundedPrior(double minimum, double maximum) {
    this.minimum = minimum;
    this.maximum = maximum;
  }

  @Override
  public final double minimum() {
    return minimum;
  }

  @Override
  public final double maximum() {
    return maximum;
  }

  final void requireOrdered() {
    if (!(minimum < maximum)) {
      throw new IllegalArgumentException(
          "the minimum (%s) must be below the maximum (%s)"
              .formatted(Numbers.exact(minimum), Numbers.exact(maximum)));
    }
  }

  final void requireFinite() {
    requireOrdered();
    if (!Double.isFinite(maximum - minimum)) {
      throw new IllegalArgumentException(
          "both bounds must be finite, or the prior cannot be normalised");
    }
  }
}
