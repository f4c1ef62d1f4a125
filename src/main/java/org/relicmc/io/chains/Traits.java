package org.relicmc.io.chains;

/**
 * What side files say of one quantity.
 *
 * @param label LaTeX without dollar signs, or empty
 * @param logarithmic whether its prior is log-uniform
 * @param periodic whether its two bounds are one point
 */
record Traits(String label, double minimum, double maximum, boolean logarithmic, boolean periodic) {
  static final Traits NONE =
      new Traits("", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false, false);

  Traits labelled(String text) {
    return new Traits(text, minimum, maximum, logarithmic, periodic);
  }

  /** These traits with their bounds narrowed to a range. An end that is NaN sets no bound. */
  Traits within(double low, double high) {
    return new Traits(
        label,
        low > minimum ? low : minimum,
        high < maximum ? high : maximum,
        logarithmic,
        periodic);
  }

  Traits shaped(boolean isLogarithmic, boolean isPeriodic) {
    return new Traits(label, minimum, maximum, isLogarithmic, isPeriodic);
  }
}
