package org.relicmc.detector;

import java.util.List;
import java.util.stream.Stream;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Vectors;

/**
 * Time-delay interferometry: the combinations of a triangle's links in which laser noise cancels.
 * With the delays D_ij = exp(−2πif L_ij/c), and links y_ij in metres, the first generation has
 *
 * <p>X = (2πif/c) [(1 − D13²)(y12 + D12 y21) − (1 − D12²)(y13 + D13 y31)]
 *
 * <p>in fractional frequency. Y and Z follow by turning 1 → 2 → 3 → 1.
 */
public enum Tdi {
  /**
   * The first generation over 4x |sin x|, with x = 2πf L/c. For unequal arms x is the mean, and
   * sin²x the mean square, which never vanishes.
   */
  STRAIN,
  FIRST,
  /** X has the further factor 1 − D12² D13². */
  SECOND;

  /** The names of the channels that {@link #orthogonal} makes. */
  public static final List<String> ORTHOGONAL = List.of("A", "E", "T");

  /** So many copies of the map A = (Z − X)/√2, E = (X − 2Y + Z)/√6 and T = (X + Y + Z)/√3. */
  public static ComplexMatrices orthogonal(int count) {
    double[][] rows = {{-1, 0, 1}, {1, -2, 1}, {1, 1, 1}};
    return ComplexMatrices.constant(
        Stream.of(rows).map(Vectors::unit).toArray(double[][]::new), count);
  }

  private static double perStrain(Arms arms, double wavenumber) {
    double meanSquare =
        Vectors.mean(Vectors.of(3, arm -> Math.pow(Math.sin(wavenumber * arms.metres(arm)), 2)));
    return 4 * wavenumber * arms.meanMetres() * Math.sqrt(meanSquare);
  }

  /** The map from the six links to X, Y and Z at each frequency in Hz, in 1/m. */
  ComplexMatrices michelsons(Arms arms, double[] hz) {
    ComplexMatrices map = new ComplexMatrices(3, Arms.LINKS.size(), hz.length);
    double[] wavenumber = Triangle.phases(1, hz);
    double[] perStrain =
        this == STRAIN ? Vectors.map(wavenumber, k -> perStrain(arms, k)) : new double[0];
    for (int side = 0; side < 6; side++) {
      int corner = side / 2;
      int far = (corner + 1 + side % 2) % 3;
      int inward = Arms.link(corner, far);
      int outward = Arms.link(far, corner);
      double otherMetres = arms.metres(Arms.link(corner, 3 - corner - far));
      for (int n = 0; n < hz.length; n++) {
        // 1 − D² = 2i sin φ exp(−iφ), which keeps its digits where φ is small.
        double delay = wavenumber[n] * arms.metres(inward);
        double other = wavenumber[n] * otherMetres;
        double size = (side % 2 == 0 ? -2 : 2) * wavenumber[n] * Math.sin(other);
        size *= this == FIRST ? 1 : this == SECOND ? 2 * Math.sin(delay + other) : 1 / perStrain[n];
        double phase = this == SECOND ? Math.PI / 2 - delay - 2 * other : -other;
        map.real(corner, inward)[n] = size * Math.cos(phase);
        map.imaginary(corner, inward)[n] = size * Math.sin(phase);
        map.real(corner, outward)[n] = size * Math.cos(phase - delay);
        map.imaginary(corner, outward)[n] = size * Math.sin(phase - delay);
      }
    }
    return map;
  }
}
