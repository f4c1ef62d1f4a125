package org.relicmc.detector;

/**
 * Two detectors with independent noise.
 *
 * @param crossResponse R12
 * @param overlapUnit the R12 at which γ = 1
 */
public record Pair(Channel first, Channel second, double[] crossResponse, double overlapUnit) {
  /** Whether the two are the same channel of identical detectors. */
  @SuppressWarnings("ReferenceEquality")
  public boolean twins() {
    return first == second;
  }
}
