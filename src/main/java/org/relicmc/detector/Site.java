package org.relicmc.detector;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * An interferometer with arms much shorter than the waves: its corner, and the directions of its
 * arms. Named ones are in Earth-fixed coordinates.
 */
record Site(double[] vertexMetres, double[] firstArm, double[] secondArm) {
  /** Each site's name, corner and two arms, from LALDetectors.h in LAL 7.7.0. */
  private static final String TABLE =
      """
      H1 -2161414.93 -3834695.18 4600350.23
         -0.22389266 0.79983063 0.55690488   -0.91397819 0.02609404 -0.40492342
      L1 -74276.04 -5496283.72 3224257.02
         -0.95457412 -0.14158077 -0.26218911   0.29774157 -0.48791034 -0.82054461
      V1 4546374.10 842989.70 4378576.96
         -0.70045821 0.20848949 0.68256166   -0.05379255 -0.96908181 0.24080452
      K1 -3777336.02 3484898.41 3765313.70
         -0.37590408 -0.83615834 0.39941877   0.71643790 0.01114082 0.69756191
      I1 1348971.15 5857428.27 2127569.25
         0.38496278 -0.39387275 0.83466635   0.89838845 -0.04722636 -0.43665532
      E1 4546374.10 842989.70 4378576.96
         -0.70045821 0.20848949 0.68256166   -0.39681483 -0.73500472 0.54982366
      E2 4539369.52 845074.59 4385402.58
         0.30364339 -0.94349421 -0.13273800   0.70045821 -0.20848949 -0.68256166
      E3 4542405.95 835639.65 4384075.20
         0.39681483 0.73500472 -0.54982366   -0.30364339 0.94349421 0.13273800
      """;

  /** The equatorial radius and the squared eccentricity of the WGS-84 ellipsoid. */
  private static final double EQUATOR_METRES = 6_378_137;

  private static final double ECCENTRICITY_SQUARED = 6.69437999014e-3;

  static final Map<String, Site> KNOWN = parse(List.of(TABLE.strip().split("\\s+")));

  private static Map<String, Site> parse(List<String> words) {
    Map<String, Site> sites = new TreeMap<>();
    IntFunction<double[]> vector = at -> Vectors.of(3, i -> Double.parseDouble(words.get(at + i)));
    for (int at = 0; at < words.size(); at += 10) {
      Site site = new Site(vector.apply(at + 1), vector.apply(at + 4), vector.apply(at + 7));
      sites.put(words.get(at), site);
    }
    return Collections.unmodifiableMap(sites);
  }

  /**
   * A site on the ellipsoid with level arms. All four are in degrees.
   *
   * @param azimuth of the first arm, north of east
   * @param opening from the first arm to the second, anticlockwise seen from above
   */
  static Site onEarth(double latitude, double longitude, double azimuth, double opening) {
    double sinLat = Math.sin(Math.toRadians(latitude));
    double cosLat = Math.cos(Math.toRadians(latitude));
    double sinLon = Math.sin(Math.toRadians(longitude));
    double cosLon = Math.cos(Math.toRadians(longitude));
    double radius = EQUATOR_METRES / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
    double height = radius * (1 - ECCENTRICITY_SQUARED) * sinLat;
    double[] vertex = {radius * cosLat * cosLon, radius * cosLat * sinLon, height};
    double[] east = {-sinLon, cosLon, 0};
    double[] north = {-sinLat * cosLon, -sinLat * sinLon, cosLat};
    return inPlane(vertex, east, north, azimuth, opening);
  }

  /** A site in the plane of two unit vectors, with its angles in degrees from x towards y. */
  static Site inPlane(
      double[] vertexMetres, double[] x, double[] y, double azimuth, double opening) {
    return new Site(vertexMetres, arm(x, y, azimuth), arm(x, y, azimuth + opening));
  }

  private static double[] arm(double[] x, double[] y, double degrees) {
    double angle = Math.toRadians(degrees);
    return Vectors.of(3, i -> x[i] * Math.cos(angle) + y[i] * Math.sin(angle));
  }

  /** Its γ with itself: sin² of its opening. */
  double selfOverlap() {
    return 1 - Math.pow(ArrayMath.dot(firstArm, secondArm), 2);
  }

  double metresFrom(Site other) {
    double[] apart = Vectors.of(3, i -> vertexMetres[i] - other.vertexMetres[i]);
    return Math.sqrt(ArrayMath.dot(apart, apart));
  }

  /** The detector tensor (u u − v v)/2 applied to a vector. */
  private double[] tensorTimes(double[] vector) {
    double first = ArrayMath.dot(firstArm, vector);
    double second = ArrayMath.dot(secondArm, vector);
    return Vectors.of(3, i -> (firstArm[i] * first - secondArm[i] * second) / 2);
  }

  /** γ(f) with another site, after Allen and Romano 1999, Phys. Rev. D 59, 102001. */
  double[] overlap(Site other, double[] hz) {
    double metres = metresFrom(other);
    // At no distance the terms with a direction vanish.
    double[] s =
        Vectors.of(3, i -> metres == 0 ? 0 : (vertexMetres[i] - other.vertexMetres[i]) / metres);
    double first = ArrayMath.dot(firstArm, other.tensorTimes(firstArm));
    double trace = (first - ArrayMath.dot(secondArm, other.tensorTimes(secondArm))) / 2;
    double mixed = ArrayMath.dot(tensorTimes(s), other.tensorTimes(s));
    double along = ArrayMath.dot(s, tensorTimes(s)) * ArrayMath.dot(s, other.tensorTimes(s));
    double[] gamma = Triangle.phases(metres, hz);
    for (int i = 0; i < gamma.length; i++) {
      double j0 = besselOverPower(0, gamma[i]);
      double j1 = besselOverPower(1, gamma[i]);
      double j2 = besselOverPower(2, gamma[i]);
      double sum = (5 * j0 - 10 * j1 + 5 * j2) * trace + (-10 * j0 + 40 * j1 - 50 * j2) * mixed;
      gamma[i] = sum + (2.5 * j0 - 25 * j1 + 87.5 * j2) * along;
    }
    return gamma;
  }

  /** The spherical Bessel function j_n(a) / a^n, by its series where the closed form cancels. */
  private static double besselOverPower(int n, double a) {
    if (a < 1) {
      double term = n == 0 ? 1 : n == 1 ? 1.0 / 3 : 1.0 / 15;
      double sum = 0;
      for (int k = 1; k < 10; k++) {
        sum += term;
        term *= -a * a / (2 * k * (2 * k + 2 * n + 1));
      }
      return sum;
    }
    double j0 = Math.sin(a) / a;
    double j1 = (j0 - Math.cos(a)) / (a * a);
    return n == 0 ? j0 : n == 1 ? j1 : (3 * j1 - j0) / (a * a);
  }
}
