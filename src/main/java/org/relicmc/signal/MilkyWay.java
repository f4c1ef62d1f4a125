package org.relicmc.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.SphereRule;
import org.relicmc.numerics.Vectors;

/**
 * The Galaxy's binaries as the Sun sees them: p(n) ∝ ∫ ρ dl from 2 to 40 kpc, for a bulge and a
 * disc with ρ = 0.25 exp(−r²/0.5²) + 0.75 exp(−u/2.5) sech²(z/0.2). Here r is the distance from the
 * centre, u that from the axis and z the height, in kpc.
 */
final class MilkyWay {
  private static final double SUN_KPC = 8.2;

  /** Towards the Galaxy's centre and its north pole, in ecliptic coordinates. */
  private static final double[] CENTRE = {-0.054876, -0.993821, -0.096477};

  private static final double[] POLE = {-0.867666, -0.000352, 0.497147};

  /** Where the panels of the integrals end. They are narrow across the disc and the bulge. */
  private static final double[] LATITUDES = {0, 0.01, 0.03, 0.08, 0.2, 0.45, 0.8, 1.2, Math.PI / 2};

  private static final double[] DISTANCES_KPC = {2, 3, 5, 7, SUN_KPC, 9.4, 12, 18, 40};
  private static final int HALF_LONGITUDES = 64;
  private static final GaussIntegrator PANEL = new GaussIntegratorFactory().legendre(8);

  private static final SphereRule COLUMNS = columns();

  private MilkyWay() {}

  /** The {@link SphereRule#multipoles} of p up to a degree, in ecliptic coordinates. */
  static double[] multipoles(int degree) {
    return COLUMNS.multipoles(degree);
  }

  private static SphereRule columns() {
    double[][] latitudes = panels(LATITUDES);
    double[][] distances = panels(DISTANCES_KPC);
    double[] centre = Vectors.unit(CENTRE);
    double[] across = Vectors.unit(Vectors.cross(POLE, centre));
    List<double[]> axes = List.of(centre, across, Vectors.cross(centre, across));
    List<double[]> directions = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (double[] latitude : latitudes) {
      double cos = Math.cos(latitude[0]);
      for (int k = 0; k < HALF_LONGITUDES; k++) {
        double longitude = Math.PI * (k + 0.5) / HALF_LONGITUDES;
        double[] n = {cos * Math.cos(longitude), cos * Math.sin(longitude), Math.sin(latitude[0])};
        double column = 0;
        for (double[] l : distances) {
          column += l[1] * density(l[0] * n[0] - SUN_KPC, l[0] * n[1], l[0] * n[2]);
        }
        for (int mirror = 0; mirror < 4; mirror++) {
          double[] image = {n[0], mirror < 2 ? n[1] : -n[1], mirror % 2 == 0 ? n[2] : -n[2]};
          directions.add(ArrayMath.combine(image, axes));
          weights.add(column * cos * latitude[1]);
        }
      }
    }
    return new SphereRule(directions, Vectors.normalised(weights.build().toArray()));
  }

  private static double density(double x, double y, double z) {
    double axial = x * x + y * y;
    double fall = Math.exp(-2 * z / 0.2);
    return 0.25 * Math.exp(-(axial + z * z) / (0.5 * 0.5))
        + 0.75 * Math.exp(-Math.sqrt(axial) / 2.5) * 4 * fall / ((1 + fall) * (1 + fall));
  }

  /** The node and the weight of each point of a Gauss–Legendre rule between each two ends. */
  private static double[][] panels(double[] ends) {
    int order = PANEL.getNumberOfPoints();
    double[][] points = new double[(ends.length - 1) * order][];
    for (int k = 0; k < points.length; k++) {
      double half = (ends[k / order + 1] - ends[k / order]) / 2;
      points[k] =
          new double[] {
            ends[k / order] + half * (1 + PANEL.getPoint(k % order)),
            half * PANEL.getWeight(k % order)
          };
    }
    return points;
  }
}
