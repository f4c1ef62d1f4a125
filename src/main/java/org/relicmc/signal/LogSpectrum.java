package org.relicmc.signal;

import org.relicmc.numerics.Vectors;

/** A spectrum's shape: y = ln Ω, on a grid of this step in ln f. */
record LogSpectrum(double[] y, double step) {
  /** No detector comes near this Ω, so the shape below it does not matter. */
  static final double NEGLIGIBLE = 1e-30;

  private static final double LOG_NEGLIGIBLE = Math.log(NEGLIGIBLE);

  /** A kink has no width, but cannot hide between nodes either. It counts as this wide. */
  private static final double KINK_WIDTH = 0.01;

  /** The fourth difference of ln Ω, between neighbours, that no kink gives. */
  private static final double JUMP = 0.1;

  /** The fourth difference of ln Ω at which a cubic no longer follows it. */
  private static final double ROUGH = 1e-3;

  /** A Gaussian's width over the step at which its fourth difference is ROUGH of its peak. */
  private static final double STEPS_IN_WIDTH = 7.4;

  /** The least height in ln Ω of a peak or a ripple that counts. */
  private static final double LEAST_PEAK = 0.005;

  static LogSpectrum of(double[] omega, double step) {
    return new LogSpectrum(
        Vectors.map(omega, one -> Math.log(Math.max(one, 1e-3 * NEGLIGIBLE))), step);
  }

  /** Whether it differs from another on the same grid by more than a factor. */
  boolean differsInShape(LogSpectrum other) {
    double factor = Double.NaN;
    for (int i = 0; i < y.length; i++) {
      if (y[i] > LOG_NEGLIGIBLE && other.y[i] > LOG_NEGLIGIBLE) {
        factor = Double.isNaN(factor) ? y[i] - other.y[i] : factor;
        if (Math.abs(y[i] - other.y[i] - factor) > 1e-6) {
          return true;
        }
      } else if (y[i] > LOG_NEGLIGIBLE || other.y[i] > LOG_NEGLIGIBLE) {
        return true;
      }
    }
    return false;
  }

  /** The width in ln f of its sharpest feature, or infinity if that is above about 3. */
  double width() {
    double width = Double.POSITIVE_INFINITY;
    for (int s = 1; step > 0 && 2 * s < y.length && s * step < Math.min(3, width); s += 1 + s / 3) {
      if (hasPeak(s)) {
        width = Math.min(width, s * step * (s == 1 ? 0.5 : 0.85));
      } else if (s * step < 0.4 && Double.isInfinite(width) && isRough(s, ROUGH)) {
        width =
            s == 1 && isRough(s, JUMP)
                ? Spectrum.Feature.STEP_WIDTH
                : Math.max(KINK_WIDTH, STEPS_IN_WIDTH * s * step);
      }
    }
    return width;
  }

  /** A peak falls on both sides within s points: by half an e-fold, or by most of its height. */
  private boolean hasPeak(int s) {
    for (int i = s; i + s < y.length; i += 1 + s / 4) {
      double fall = y[i] - Math.max(y[i - s], y[i + s]);
      if (fall > LEAST_PEAK
          && y[i] > LOG_NEGLIGIBLE
          && (fall > 0.5
              || (i >= 4 * s
                  && i + 4 * s < y.length
                  && y[i] - Math.max(y[i - 4 * s], y[i + 4 * s]) < 2 * fall))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a fourth difference across s points exceeds some size. */
  private boolean isRough(int s, double least) {
    for (int i = 2 * s; i + 2 * s < y.length; i += 1 + s / 2) {
      double fourth = y[i - 2 * s] - 4 * y[i - s] + 6 * y[i] - 4 * y[i + s] + y[i + 2 * s];
      // A smooth tail that meets the floor is no edge, but a fall to it from far above is.
      if (Math.abs(fourth) > least
          && (Math.min(Math.min(y[i - 2 * s], y[i + 2 * s]), y[i]) > LOG_NEGLIGIBLE
              || (s == 1 && y[i] > LOG_NEGLIGIBLE + 10))) {
        return true;
      }
    }
    return false;
  }
}
