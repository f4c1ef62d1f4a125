package org.relicmc.detector;

import java.util.List;
import org.relicmc.input.Options;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/** A user's own triangle, from two noise levels or from a tabulated Michelson curve. */
final class CustomTriangle {
  /** In 1/√Hz. Designs with short arms are quieter than this. */
  private static final double MILLIHERTZ_STRAIN = 3e-22;

  private CustomTriangle() {}

  static Detector from(Options options, boolean paired) {
    double armMetres = options.positive("arm_length", Unit.METRES);
    String key = NoiseCurves.key(options, "asd", "psd", "sensitivity");
    if (!options.has(key)) {
      double position = Math.pow(options.positive("position_noise", Unit.NONE), 2);
      double acceleration = Math.pow(options.positive("acceleration_noise", Unit.NONE), 2);
      if (position < 1e-36 || acceleration < 1e-44) {
        options.warn(
            "position_noise or acceleration_noise looks like a power; both are amplitudes, in m/√Hz"
                + " and m/s²/√Hz");
      } else if (position > 1e-10 || acceleration > 1e-16) {
        options.warn(
            "position_noise or acceleration_noise looks like a number of picometres or femtometres;"
                + " they are in m/√Hz and m/s²/√Hz, such as LISA's 15e-12 and 3e-15");
      }
      return new Mission(armMetres, f -> position, f -> acceleration, false)
          .detector(options, paired);
    }
    boolean overResponse = key.equals("sensitivity");
    Curve curve = NoiseCurves.read(options, key, 1).get(0);
    if (Vectors.min(curve.value()) > MILLIHERTZ_STRAIN) {
      Triangle.warnOfShortArms(options, armMetres);
    }
    return Triangle.from(
        options,
        paired,
        armMetres,
        (channel, hz) -> {
          double[] response = Vectors.map(Triangle.phases(armMetres, hz), channel::response);
          double[] noise =
              Vectors.of(
                  hz.length, i -> Math.pow(curve.at(hz[i]), 2) * (overResponse ? response[i] : 1));
          return new Channel(response, List.of(noise));
        },
        curve);
  }
}
