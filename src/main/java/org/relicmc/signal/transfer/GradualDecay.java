package org.relicmc.signal.transfer;

/**
 * Matter that decays gradually: S = 1/(1 − 0.22 y^1.5 + 0.65 y²), as fitted by Kuroyanagi,
 * Takahashi and Yokoyama.
 */
final class GradualDecay implements Knee {
  private double slope;

  @Override
  public double log(double y, double logY) {
    // Above the knee every term is divided by y², so that none overflows.
    double square = y < 1 ? 0.65 * y * y : 0.65;
    double middle = y < 1 ? 0.22 * y * Math.sqrt(y) : 0.22 / Math.sqrt(y);
    double whole = (y < 1 ? 1 : 1 / (y * y)) - middle + square;
    slope = (1.5 * middle - 2 * square) / whole;
    return -Math.log(whole) - (y < 1 ? 0 : 2 * logY);
  }

  @Override
  public double byLogRatio() {
    return slope;
  }
}
