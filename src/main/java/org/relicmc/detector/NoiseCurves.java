package org.relicmc.detector;

import java.util.ArrayList;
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

  /** A key's curves, one for all or one for each. Of {@code psd}, the roots are returned. */
  static List<Curve> read(Options options, String key, int count) {
    boolean power = key.equals("psd");
    List<Curve> curves = options.files(key).curves(power ? CurveQuantity.PSD : CurveQuantity.ASD);
    if (curves.size() != 1 && curves.size() != count) {
      String each = count > 1 ? " for all " + count + " interferometers or one for each" : "";
      throw options.error(key, "expected one file" + each + ", found " + curves.size());
    }
    List<Curve> amplitudes = new ArrayList<>();
    for (Curve curve : curves) {
      double least = Vectors.min(curve.value());
      if (least == 0) {
        throw options.error(key, curve.source() + " has a noise of 0; every row must be positive");
      } else if (power != (least < LOOKS_LIKE_POWER)) {
        String found = curve.source() + " falls to " + Numbers.brief(least);
        throw options.error(key, found + ", which looks like " + remedy(key));
      }
      double[] amplitude = power ? Vectors.map(curve.value(), Math::sqrt) : curve.value();
      amplitudes.add(new Curve(curve.source(), curve.frequencyHz(), amplitude));
    }
    return curves.size() == count ? amplitudes : Collections.nCopies(count, amplitudes.get(0));
  }

  /** What a curve that does not suit its key looks like, and how to give it. */
  private static String remedy(String key) {
    return switch (key) {
      case "psd" -> "an amplitude (1/√Hz); give it as asd";
      case "asd" -> "power (1/Hz); give it as psd";
      default -> "power (1/Hz); give its square root, since psd is the noise without the response";
    };
  }
}
