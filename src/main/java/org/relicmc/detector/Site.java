package org.relicmc.detector;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * A ground interferometer, in Earth-fixed coordinates.
 *
 * @param vertexMetres the position of its corner
 */
record Site(double[] vertexMetres, double[] firstArm, double[] secondArm) {
  /** Each site's name, its corner, and its two arms. */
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
      """;

  static final Map<String, Site> KNOWN = parse(List.of(TABLE.strip().split("\\s+")));

  private static Map<String, Site> parse(List<String> words) {
    Map<String, Site> sites = new TreeMap<>();
    IntFunction<double[]> vector = at -> Vectors.of(3, i -> Double.parseDouble(words.get(at + i)));
    for (int at = 0; at < words.size(); at += 10) {
      sites.put(
          words.get(at),
          new Site(vector.apply(at + 1), vector.apply(at + 4), vector.apply(at + 7)));
    }
    return Collections.unmodifiableMap(sites);
  }

  /** The detector tensor (u u − v v)/2 applied to a vector. */
  private double[] tensorTimes(double[] vector) {
    double first = ArrayMath.dot(firstArm, vector);
    double second = ArrayMath.dot(secondArm, vector);
    return Vectors.of(3, i -> (firstArm[i] * first - secondArm[i] * second) / 2);
  }

  /** γ(f) with another site, after Allen and Romano 1999, Phys. Rev. D 59, 102001. */
  double[] overlap(Site other, double[] hz) {
    double[] apart = Vectors.of(3, i -> vertexMetres[i] - other.vertexMetres[i]);
    double metres = Math.sqrt(ArrayMath.dot(apart, apart));
    double[] s = Vectors.map(apart, c -> c / metres);
    double trace =
        (ArrayMath.dot(firstArm, other.tensorTimes(firstArm))
                - ArrayMath.dot(secondArm, other.tensorTimes(secondArm)))
            / 2;
    double mixed = ArrayMath.dot(tensorTimes(s), other.tensorTimes(s));
    double along = ArrayMath.dot(s, tensorTimes(s)) * ArrayMath.dot(s, other.tensorTimes(s));
    return Vectors.map(
        Triangle.phases(metres, hz),
        a -> {
          double j0 = besselOverPower(0, a);
          double j1 = besselOverPower(1, a);
          double j2 = besselOverPower(2, a);
          return (5 * j0 - 10 * j1 + 5 * j2) * trace
              + (-10 * j0 + 40 * j1 - 50 * j2) * mixed
              + (2.5 * j0 - 25 * j1 + 87.5 * j2) * along;
        });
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
