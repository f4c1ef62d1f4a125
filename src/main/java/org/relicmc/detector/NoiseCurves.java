package org.relicmc.detector;

import java.util.List;
import org.relicmc.input.Options;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Checks of tabulated noise amplitudes. */
final class NoiseCurves {
  /** No proposed detector is this quiet in amplitude, and every one is in power. */
  private static final double LOOKS_LIKE_POWER = 1e-29;

  private NoiseCurves() {}

  static List<Curve> read(Options options, String key, int count) {
    List<Curve> curves = options.curves(key);
    if (curves.size() != count) {
      throw options.error(key, "expected " + count + " file(s), found " + curves.size());
    }
    for (Curve curve : curves) {
      double least = Vectors.min(curve.value());
      if (least == 0) {
        throw options.error(key, curve.source() + " has a noise of 0; every row must be positive");
      } else if (least < LOOKS_LIKE_POWER) {
        options.warn(
            "%s falls to %s, which looks like power (1/Hz); %s is an amplitude (1/√Hz)"
                .formatted(curve.source(), Numbers.brief(least), key));
      }
    }
    return curves;
  }
}
