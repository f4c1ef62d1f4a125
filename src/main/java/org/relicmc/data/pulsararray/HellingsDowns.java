package org.relicmc.data.pulsararray;

import org.relicmc.numerics.Eigensystem;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * The correlations that a background gives pulsars spread evenly over the sky, on a Fibonacci
 * spiral.
 */
final class HellingsDowns {
  private HellingsDowns() {}

  /** The eigenvalues of Γ, the largest first. The pulsar term makes Γ_aa = 1. */
  static double[] eigenvalues(int pulsars) {
    double[] height = Vectors.of(pulsars, a -> 1 - (2.0 * a + 1) / pulsars);
    double[] radius = Vectors.map(height, z -> Math.sqrt(1 - z * z));
    double turn = Math.PI * (3 - Math.sqrt(5));
    return Eigensystem.valuesOf(
        Matrices.of(
            pulsars,
            (a, b) ->
                a == b
                    ? 1
                    : correlation(
                        height[a] * height[b] + radius[a] * radius[b] * Math.cos(turn * (a - b)))));
  }

  private static double correlation(double cosine) {
    double x = (1 - cosine) / 2;
    return 1.5 * x * Math.log(x) - x / 4 + 0.5;
  }
}
