package org.relicmc.detector;

import java.util.Arrays;
import java.util.List;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.SphereDensity;
import org.relicmc.numerics.SphereRule;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/**
 * The yearly cartwheel of a triangle that trails the Earth, with its plane at 60° to the ecliptic.
 * About its centre, spacecraft i lies along (cos(2α − β) − 3 cos β, sin(2α − β) − 3 sin β, −2√3
 * cos(α − β)), where β = 2π(i − 1)/3.
 *
 * @param startLongitude α as the data start, in radians. It grows by 2π in a year
 */
record Orbit(double startLongitude) {
  /**
   * For each period, the mean multipoles of a sky up to a degree, in the triangle's frame. There x
   * points from spacecraft 1 to 2, and spacecraft 3 has y > 0 and z = 0.
   */
  List<double[]> multipoles(SphereDensity sky, int degree, List<Period> periods) {
    // The frame holds harmonics of the year up to the second, so these instants determine the rest.
    int harmonics = 2 * degree;
    double[] longitudes = Vectors.of(2 * harmonics + 1, k -> 2 * Math.PI * k / (2 * harmonics + 1));
    SphereRule rule = sky.rule(degree);
    List<double[]> instants =
        Arrays.stream(longitudes)
            .mapToObj(alpha -> rule.turned(axes(alpha)).multipoles(degree))
            .toList();
    return periods.stream()
        .map(period -> Vectors.map(longitudes, alpha -> weight(period, alpha, harmonics)))
        .map(weights -> ArrayMath.combine(weights, instants))
        .toList();
  }

  /** The mean over a period of Dirichlet's kernel about a longitude. */
  private double weight(Period period, double longitude, int harmonics) {
    double sum = 1;
    for (int m = 1; m <= harmonics; m++) {
      sum +=
          2
              * period.meanCosine(
                  2 * Math.PI * m / Unit.YEAR_SECONDS, m * (startLongitude - longitude));
    }
    return sum / (2 * harmonics + 1);
  }

  /** The axes of the triangle's frame at a longitude α, in ecliptic coordinates. */
  private static double[][] axes(double alpha) {
    double[] first = position(alpha, 0);
    double[] second = position(alpha, 2 * Math.PI / 3);
    double[] x = Vectors.unit(Vectors.of(3, i -> second[i] - first[i]));
    double[] y = Vectors.unit(position(alpha, 4 * Math.PI / 3));
    return new double[][] {x, y, Vectors.cross(x, y)};
  }

  private static double[] position(double alpha, double beta) {
    return new double[] {
      Math.cos(2 * alpha - beta) - 3 * Math.cos(beta),
      Math.sin(2 * alpha - beta) - 3 * Math.sin(beta),
      -2 * Math.sqrt(3) * Math.cos(alpha - beta)
    };
  }
}
