package org.relicmc.detector;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.relicmc.input.Options;
import org.relicmc.numerics.Vectors;

/**
 * The design of a triangular mission.
 *
 * @param positionNoise P_pos(f) in m²/Hz
 * @param accelerationNoise P_acc(f) in m²/s⁴/Hz
 * @param perArm whether noise is divided by L², as Wang and Zhang print it, rather than by the
 *     square of the whole light path as the signal is
 */
record Mission(
    double armMetres,
    DoubleUnaryOperator positionNoise,
    DoubleUnaryOperator accelerationNoise,
    boolean perArm) {
  /** In m²/Hz. Designs with short arms, such as DECIGO, measure far better than this. */
  private static final double COARSE_METROLOGY = 1e-26;

  static final Mission LISA_5GM = new Mission(5e9, f -> 1.21e-22, f -> 9e-30, true);
  static final Mission LISA =
      new Mission(2.5e9, metrology(15e-12), Mission::lisaAcceleration, false);
  static final Mission TAIJI = new Mission(3e9, metrology(8e-12), Mission::lisaAcceleration, false);
  static final Mission TIANQIN =
      new Mission(Math.sqrt(3) * 1e8, f -> 1e-24, f -> 1e-30 * (1 + 1e-4 / f), false);
  static final Mission BBO = new Mission(5e7, f -> 8e-34, f -> 9e-34, false);

  private static DoubleUnaryOperator metrology(double metresPerRootHz) {
    return f -> metresPerRootHz * metresPerRootHz * (1 + Math.pow(2e-3 / f, 4));
  }

  private static double lisaAcceleration(double f) {
    return 9e-30 * (1 + Math.pow(4e-4 / f, 2)) * (1 + Math.pow(f / 8e-3, 4));
  }

  Detector detector(Options options, boolean paired) {
    double metres = Arms.read(options, OptionalDouble.of(armMetres)).meanMetres();
    Mission sized = new Mission(metres, positionNoise, accelerationNoise, perArm);
    if (positionNoise.applyAsDouble(1) > COARSE_METROLOGY) {
      Triangle.warnOfShortArms(options, metres);
    }
    return Triangle.from(options, paired, metres, sized::channel, null);
  }

  /** The Big Bang Observer, whose forecasts rest on more than its design. */
  static Detector bbo(Options options, boolean paired) {
    if (paired) {
      options.warn(
          "bbo is taken as one pair of Michelsons with independent noise; compact binaries, which"
              + " fill its band, count as subtracted unless the signal includes them");
    }
    return BBO.detector(options, paired);
  }

  Channel channel(TriangleChannel channel, double[] hz) {
    double path = armMetres * (perArm ? 1 : channel.armsInPath());
    double[] x = Triangle.phases(armMetres, hz);
    double[] position = new double[x.length];
    double[] acceleration = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      position[i] =
          channel.positionFactor(x[i]) * positionNoise.applyAsDouble(hz[i]) / (path * path);
      double power = channel.accelerationFactor(x[i]) * accelerationNoise.applyAsDouble(hz[i]);
      acceleration[i] = power / (path * path * Math.pow(2 * Math.PI * hz[i], 4));
    }
    return new Channel(Vectors.map(x, channel::response), List.of(position, acceleration));
  }
}
