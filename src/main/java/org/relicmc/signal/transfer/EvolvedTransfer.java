package org.relicmc.signal.transfer;

import java.nio.ByteBuffer;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Resources;

/**
 * 𝒯(f) in h²Ω = P_t 𝒯, for modes that entered the horizon in the Standard Model's radiation era.
 * It is a cubic spline in ln f through ln 𝒯, which TransferTableGenerator integrates and stores as
 * big-endian doubles.
 */
public final class EvolvedTransfer {
  /** Below this, free neutrinos and then matter damp the waves, and neither is modelled. */
  public static final double LOWEST_HZ = 1e-10;

  /** The step in ln f. The last row lies where g has stopped changing, and holds for all above. */
  static final double STEP = 0.125;

  static final int ROWS = 400;

  private static final PolynomialSplineFunction LOG = load();
  private static final PolynomialSplineFunction SLOPE = LOG.polynomialSplineDerivative();

  private EvolvedTransfer() {}

  /** Whether the frequency is high enough, but for a rounding. */
  public static boolean covers(double hz) {
    return hz >= LOWEST_HZ * (1 - 1e-9);
  }

  /** 𝒯, or NaN below {@link #LOWEST_HZ}. */
  public static double at(double hz) {
    return covers(hz) ? Math.exp(LOG.value(position(hz))) : Double.NaN;
  }

  /** d ln 𝒯/d ln f, or NaN below {@link #LOWEST_HZ}. */
  public static double slope(double hz) {
    return covers(hz) ? SLOPE.value(position(hz)) : Double.NaN;
  }

  private static double position(double hz) {
    return Math.max(0, Math.min(STEP * (ROWS - 1), Math.log(hz / LOWEST_HZ)));
  }

  private static PolynomialSplineFunction load() {
    double[] rows = new double[ROWS];
    ByteBuffer.wrap(Resources.bytes("/org/relicmc/signal/transfer.bin")).asDoubleBuffer().get(rows);
    return new SplineInterpolator().interpolate(Vectors.of(ROWS, i -> STEP * i), rows);
  }
}
