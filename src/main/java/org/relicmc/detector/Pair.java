package org.relicmc.detector;

import org.relicmc.numerics.Vectors;

/** Two detectors with independent noise, with their R12 and the R12 at which γ = 1. */
public record Pair(Channel first, Channel second, double[] crossResponse, double overlapUnit) {
  /** √(S_n1 S_n2), in 1/Hz. */
  public double[] geometricNoise() {
    double[] ofFirst = first.noise();
    double[] ofSecond = second.noise();
    return Vectors.of(ofFirst.length, i -> Math.sqrt(ofFirst[i]) * Math.sqrt(ofSecond[i]));
  }

  /** Whether the two are the same channel of identical detectors. */
  @SuppressWarnings("ReferenceEquality")
  public boolean twins() {
    return first == second;
  }
}
