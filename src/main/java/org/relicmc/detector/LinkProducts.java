package org.relicmc.detector;

import java.util.Arrays;
import java.util.List;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/**
 * The products s_a s_b* of what the six links measure of a plane wave, in m², summed over both
 * polarisations. For a wave along k and the unit vector u from x_j to x_i, link ij has
 *
 * <p>s = (L/2) (u·e·u) sinc(πf L (1 − k·u)/c) exp(−πif [L + k·(x_i + x_j)]/c).
 *
 * <p>Only the part of k within the triangle's plane matters.
 */
final class LinkProducts {
  private static final int LINKS = 6;

  private final Arms arms;
  private final int count;

  /** k·x of each spacecraft for each direction, in metres. */
  private final double[][] advance = new double[3][];

  /** Σ (u·e·u)(v·e·v) for each two arms and each direction. */
  private final double[][][] pattern = new double[3][3][];

  /** The products for sources in some directions, which are given in the triangle's frame. */
  LinkProducts(Arms arms, List<double[]> directions) {
    this.arms = arms;
    this.count = directions.size();
    double[][] at = arms.positions();
    Arrays.setAll(advance, i -> Vectors.of(count, n -> -ArrayMath.dot(at[i], directions.get(n))));
    double[][] along = new double[3][];
    double[][] cosine = new double[3][];
    Arrays.setAll(along, a -> Vectors.of(2, c -> (at[a][c] - at[(a + 1) % 3][c]) / arms.metres(a)));
    Arrays.setAll(cosine, a -> Vectors.of(count, n -> ArrayMath.dot(along[a], directions.get(n))));
    for (int pair = 0; pair < 9; pair++) {
      double[] u = cosine[pair / 3];
      double[] v = cosine[pair % 3];
      double between = ArrayMath.dot(along[pair / 3], along[pair % 3]);
      pattern[pair / 3][pair % 3] =
          Vectors.of(
              count,
              n -> 2 * Math.pow(between - u[n] * v[n], 2) - (1 - u[n] * u[n]) * (1 - v[n] * v[n]));
    }
  }

  /** One matrix over the links for each direction, at a wavenumber 2πf/c in 1/m. */
  Hermitian at(double wavenumber) {
    double[][] cos = new double[3][];
    double[][] sin = new double[3][];
    Arrays.setAll(cos, i -> Vectors.map(advance[i], metres -> Math.cos(wavenumber * metres / 2)));
    Arrays.setAll(sin, i -> Vectors.map(advance[i], metres -> Math.sin(wavenumber * metres / 2)));
    ComplexMatrices transfer = new ComplexMatrices(LINKS, 1, count);
    for (int link = 0; link < LINKS; link++) {
      addTransfer(link, wavenumber, cos, sin, transfer);
    }
    Hermitian products = transfer.gram();
    for (int e = 0; e < LINKS * LINKS; e++) {
      double[] part = products.parts()[e];
      double[] factor = pattern[e / LINKS % 3][e % 3];
      for (int n = 0; n < count; n++) {
        part[n] *= factor[n];
      }
    }
    return products;
  }

  /** Writes s/(u·e·u) of one link, given the cosine and sine of πf k·x/c at each spacecraft. */
  private void addTransfer(
      int link, double wavenumber, double[][] cos, double[][] sin, ComplexMatrices out) {
    int i = Arms.receiver(link);
    int j = Arms.sender(link);
    double metres = arms.metres(link);
    double armCos = Math.cos(wavenumber * metres / 2);
    double armSin = Math.sin(wavenumber * metres / 2);
    double[] re = out.real(link, 0);
    double[] im = out.imaginary(link, 0);
    for (int n = 0; n < count; n++) {
      double sentCos = armCos * cos[j][n] - armSin * sin[j][n];
      double sentSin = armSin * cos[j][n] + armCos * sin[j][n];
      double z = wavenumber * (metres + advance[j][n] - advance[i][n]) / 2;
      // The difference of products would lose digits near z = 0.
      double sinZ = z < 0.5 ? Math.sin(z) : sentSin * cos[i][n] - sentCos * sin[i][n];
      double size = metres / 2 * (z == 0 ? 1 : sinZ / z);
      re[n] = size * (sentCos * cos[i][n] - sentSin * sin[i][n]);
      im[n] = -size * (sentSin * cos[i][n] + sentCos * sin[i][n]);
    }
  }
}
