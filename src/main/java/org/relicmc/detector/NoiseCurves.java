package org.relicmc.detector;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.input.CurveQuantity;
import org.relicmc.input.Options;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** Reads tabulated noise, as amplitudes. */
final class NoiseCurves {
  /** No proposed detector is this quiet in amplitude, and every one is in power. */
  private static final double LOOKS_LIKE_POWER = 1e-29;

  private NoiseCurves() {}

  /** The one of these keys that is given, or else the first. */
  static String key(Options options, String... keys) {
    List<String> given = Stream.of(keys).filter(options::has).toList();
    if (given.size() > 1) {
      throw options.error(given.get(1), "give only one of " + String.join(" and ", given));
    }
    return given.isEmpty() ? keys[0] : given.get(0);
  }

  /**
   * The curves of a key, from one file for all or one for each. Those of {@code psd} are powers,
   * and their roots are returned.
   */
  static List<Curve> read(Options options, String key, int count) {
    boolean power = key.equals("psd");
    List<Curve> curves = options.curves(key, power ? CurveQuantity.PSD : CurveQuantity.ASD);
    if (curves.size() != 1 && curves.size() != count) {
      throw options.error(
          key,
          "expected one file%s, found %s"
              .formatted(
                  count > 1 ? " for all " + count + " interferometers or one for each" : "",
                  curves.size()));
    }
    for (Curve curve : curves) {
      double least = Vectors.min(curve.value());
      if (least == 0) {
        throw options.error(key, curve.source() + " has a noise of 0; every row must be positive");
      } else if (power != (least < LOOKS_LIKE_POWER)) {
        throw options.error(
            key,
            "%s falls to %s, which looks like %s"
                .formatted(
                    curve.source(),
                    Numbers.brief(least),
                    power
                        ? "an amplitude (1/√Hz); give it as asd"
                        : key.equals("asd")
                            ? "power (1/Hz); give it as psd"
                            : "power (1/Hz); give its square root, since psd is the noise without"
                                + " the response"));
      }
    }
    List<Curve> amplitudes =
        power
            ? curves.stream()
                .map(
                    curve ->
                        new Curve(
                            curve.source(),
                            curve.frequencyHz(),
                            Vectors.map(curve.value(), Math::sqrt)))
                .toList()
            : curves;
    return curves.size() == count ? amplitudes : Collections.nCopies(count, amplitudes.get(0));
  }
}
