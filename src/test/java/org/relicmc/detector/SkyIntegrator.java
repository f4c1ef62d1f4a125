package org.relicmc.detector;

import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/** Sky averages by summing each photon's path link by link through a plane wave. It costs x². */
final class SkyIntegrator {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(24);
  private static final GaussIntegrator LATITUDES = new GaussIntegratorFactory().legendre(96);

  private SkyIntegrator() {}

  /** Nodes and weights of a composite Gauss–Legendre rule. */
  static double[][] rule(double from, double to, int intervals) {
    int n = RULE.getNumberOfPoints();
    double half = (to - from) / intervals / 2;
    return new double[][] {
      Vectors.of(n * intervals, i -> from + half * (2 * (i / n) + 1 + RULE.getPoint(i % n))),
      Vectors.of(n * intervals, i -> half * RULE.getWeight(i % n))
    };
  }

  /** The sky average of Re Σ_A F1_A F2_A*. */
  static double average(List<Link> first, List<Link> second, double x) {
    double[][] polar = rule(0, Math.PI / 2, 1 + (int) (x / 25));
    int azimuths = 48 + (int) (1.4 * x);
    double sum = 0;
    for (int t = 0; t < polar[0].length; t++) {
      for (int p = 0; p < azimuths; p++) {
        double[] one = pattern(first, x, polar[0][t], 2 * Math.PI * p / azimuths);
        double[] two =
            first == second ? one : pattern(second, x, polar[0][t], 2 * Math.PI * p / azimuths);
        sum += polar[1][t] * Math.sin(polar[0][t]) * ArrayMath.dot(one, two) / azimuths;
      }
    }
    return sum;
  }

  /** The real and imaginary parts of F for the plus, then the cross polarisation. */
  private static double[] pattern(List<Link> links, double x, double theta, double phi) {
    double cosPhi = Math.cos(phi);
    double sinPhi = Math.sin(phi);
    double cosTheta = Math.cos(theta);
    double[] k = {Math.sin(theta) * cosPhi, Math.sin(theta) * sinPhi};
    double[] f = new double[4];
    for (Link link : links) {
      double[] u = link.direction();
      double m = cosTheta * (u[0] * cosPhi + u[1] * sinPhi);
      double n = u[1] * cosPhi - u[0] * sinPhi;
      double half = x * (1 - ArrayMath.dot(k, u)) / 2;
      double size = link.weight() / 2 * (half == 0 ? 1 : Math.sin(half) / half);
      double phase =
          x
              * (link.end()
                  - 0.5
                  - (ArrayMath.dot(k, link.from()) + ArrayMath.dot(k, link.to())) / 2);
      double real = size * Math.cos(phase);
      double imaginary = size * Math.sin(phase);
      f[0] += (m * m - n * n) * real;
      f[1] += (m * m - n * n) * imaginary;
      f[2] += 2 * m * n * real;
      f[3] += 2 * m * n * imaginary;
    }
    return f;
  }

  /** F+ and F× for a wave whose transverse axes are p and q. */
  private static double[] patterns(Site site, double[] p, double[] q) {
    double up = ArrayMath.dot(site.firstArm(), p);
    double uq = ArrayMath.dot(site.firstArm(), q);
    double vp = ArrayMath.dot(site.secondArm(), p);
    double vq = ArrayMath.dot(site.secondArm(), q);
    return new double[] {(up * up - uq * uq - vp * vp + vq * vq) / 2, up * uq - vp * vq};
  }

  /** The mean over the sky of (F+ F+ + F× F×) cos(2π f n·Δx/c). */
  static double overTheSky(Site first, Site second, double hz) {
    double[] apart = Vectors.of(3, i -> first.vertexMetres()[i] - second.vertexMetres()[i]);
    int longitudes = 128;

    double sum = 0;
    for (int k = 0; k < longitudes; k++) {
      double cos = Math.cos(2 * Math.PI * k / longitudes);
      double sin = Math.sin(2 * Math.PI * k / longitudes);
      sum +=
          LATITUDES.integrate(
              z -> {
                double r = Math.sqrt(1 - z * z);
                double[] p = {z * cos, z * sin, -r};
                double[] q = {-sin, cos, 0};
                double metres = ArrayMath.dot(new double[] {r * cos, r * sin, z}, apart);
                return ArrayMath.dot(patterns(first, p, q), patterns(second, p, q))
                    * Math.cos(2 * Math.PI * hz * metres / 299_792_458);
              });
    }
    return sum / (2 * longitudes);
  }
}
