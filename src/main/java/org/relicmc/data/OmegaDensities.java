package org.relicmc.data;

/** What data say of Ω in each of some frequency bins, as a density over ln Ω. */
public interface OmegaDensities {
  /** What a legend calls them. */
  String label();

  /** The bins, in Hz. */
  double[] hz();

  /** A bin's density at some Ω over that at its peak; 0 where it is unknown. */
  double relativeDensity(int bin, double omega);

  /** The greatest Ω at which a bin's density is a hundredth of its peak. */
  double highestOmega(int bin);

  /**
   * What stands in for a component's SNR² in each bin: the square of its fraction of the whole Ω,
   * over the variance of ln Ω.
   */
  double[] weights(double[] component, double[] whole);
}
