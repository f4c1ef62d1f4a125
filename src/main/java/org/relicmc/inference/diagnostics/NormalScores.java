package org.relicmc.inference.diagnostics;

import org.relicmc.inference.math.Normal;
import org.relicmc.support.Vectors;

/** Φ⁻¹((rank − 3/8)/(n + 1/4)) for every whole and half rank among n values, computed once. */
public final class NormalScores {
  private final int count;
  private final double[] lowerHalf;

  /** The table for the split form of draws with this layout. */
  public NormalScores(Draws layout) {
    int n = layout.steps() / 2 * 2 * layout.chains() * layout.walkers();
    this.count = n;
    this.lowerHalf = Vectors.of(n, k -> Normal.quantile((k / 2.0 + 1 - 0.375) / (n + 0.25)));
  }

  /** The score of the mean rank of sorted positions {@code from} to {@code to - 1}. */
  double ofRun(int from, int to) {
    int twice = from + to - 1;
    return twice < count ? lowerHalf[twice] : -lowerHalf[2 * count - 2 - twice];
  }
}
