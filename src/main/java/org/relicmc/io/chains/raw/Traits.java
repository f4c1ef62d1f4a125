package org.relicmc.io.chains.raw;

/**
 * What side files say of one quantity.
 *
 * @param label LaTeX without dollar signs, or empty
 * @param logarithmic whether its prior is log-uniform
 * @param periodic whether its two bounds are one point
 */
public record Traits(
    String label, double minimum, double maximum, boolean logarithmic, boolean periodic) {
  public static final Traits NONE =
      new Traits("", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false, false);

  public Traits labelled(String text) {
    return new Traits(text, minimum, maximum, logarithmic, periodic);
  }

  /** Narrowed to a range. An end that is NaN sets no bound. */
  public Traits within(double low, double high) {
    return new Traits(
        label,
        low > minimum ? low : minimum,
        high < maximum ? high : maximum,
        logarithmic,
        periodic);
  }

  public Traits shaped(boolean isLogarithmic, boolean isPeriodic) {
    return new Traits(label, minimum, maximum, isLogarithmic, isPeriodic);
  }
}
