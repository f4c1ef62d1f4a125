package org.relicmc.signal.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.relicmc.signal.user.Functions.NAMES;
import static org.relicmc.signal.user.Functions.pointwise;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.api.Session;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.user.Functions;

/** The interpolation of a slow spectrum in frequency. */
class TracerTest {
  private static final double[] HZ = new Band(1e-3, 1e-2).grid(5000);

  static Stream<DoubleUnaryOperator> spectra() {
    return Stream.of(
        f -> 1 / (Math.pow(f / 3e-3, -3) + Math.pow(f / 3e-3, 4)),
        f -> f > 3.21e-3 ? 0 : f * f,
        f -> Math.min(f / 3e-3, 3e-3 / f),
        f -> 0.1 + Math.exp(-Math.pow(Math.log(f / 3.21e-3) / 0.004, 2) / 2),
        f -> Math.pow(Math.log(Math.abs(f / 3.21e-3 - 1)), 2) + 1);
  }

  @ParameterizedTest
  @MethodSource("spectra")
  void aBendAStepAKinkALineAndAResonanceAreFollowedWithFewFrequencies(
      DoubleUnaryOperator spectrum) {
    Functions.Counted counted =
        new Functions.Counted(pointwise(NAMES, (f, p) -> 1e-12 * spectrum.applyAsDouble(f)));
    Session session =
        Functions.session(
            counted,
            "signal.emulate=true",
            "injection=",
            "prior={log10_peak: 1, centre: 1, width: 1}");
    counted.values().reset();
    counted.calls().reset();
    double[] omega = session.omega(HZ, new double[0]);
    for (int i = 0; i < HZ.length; i++) {
      assertThat(omega[i]).isCloseTo(1e-12 * spectrum.applyAsDouble(HZ[i]), withinPercentage(0.1));
    }
    assertThat(counted.values().sum()).isLessThan(450);
    assertThat(counted.calls().sum()).isLessThanOrEqualTo(4);
  }

  @Test
  void aCubicIsExactAndIsHeldBeyondItsNodes() {
    DoubleUnaryOperator cubic = x -> 2 - x + 0.3 * x * x * x;
    double[] nodes = {-2, -1.5, 0, 0.1, 1, 3};
    double[] at = {2.5, -1.9, 0.05, 0.7, -1};
    Cubics curve = Tracer.through(nodes, Vectors.map(nodes, cubic));
    assertThat(curve.at(at)).containsExactly(Vectors.map(at, cubic), within(1e-12));
    assertThat(curve.at(new double[] {9})[0]).isCloseTo(cubic.applyAsDouble(3), within(1e-12));
  }
}
