package org.relicmc.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.numerics.Vectors;

class NoiseTest {
  private static Channel channel(String detector, String name, double hz) {
    Experiment experiment =
        Runs.experiment(Runs.SINGLE, "data.channels=", "data.detector=" + detector);
    return Runs.detector(experiment).channel(name, new double[] {hz});
  }

  private static double sensitivity(String detector, double hz) {
    Channel channel = channel(detector, "michelson", hz);
    return channel.noise()[0] / channel.response()[0];
  }

  /**
   * Robson, Cornish and Liu 2019, equation 13, whose fit to the response is good to about 1% here.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-3, 3e-3})
  void lisaMatchesThePublishedSensitivity(double f) {
    double x = f / 19.09e-3;
    double position = 2.25e-22 * (1 + Math.pow(2e-3 / f, 4));
    double acceleration =
        9e-30
            * (1 + Math.pow(4e-4 / f, 2))
            * (1 + Math.pow(f / 8e-3, 4))
            / Math.pow(2 * Math.PI * f, 4);
    double published =
        10
            / (3 * 6.25e18)
            * (position + 2 * (1 + Math.pow(Math.cos(x), 2)) * acceleration)
            * (1 + 0.6 * x * x);
    assertThat(sensitivity("lisa", f)).isCloseTo(published, withinPercentage(1));
  }

  @Test
  void theOtherMissionsHaveTheirLevels() {
    assertThat(channel("tianqin", "michelson", 0.1).noiseParts().get(0)[0])
        .isCloseTo(1e-24 / 3e16, withinPercentage(1e-9));
    assertThat(channel("taiji", "sagnac", 2e-3).noiseParts().get(0)[0])
        .isCloseTo(6 * 2 * 64e-24 / 81e18, withinPercentage(1e-9));
  }

  /** The paper divides its noise by L and not 2L. */
  @Test
  void thePapersNoiseIsFourTimesWhatItsLevelsImply() {
    String same =
        "{name: custom, arm_length: 5 Gm, position_noise: 1.1e-11, acceleration_noise: 3e-15}";
    assertThat(sensitivity("lisa-5gm", 4e-3) / sensitivity(same, 4e-3)).isCloseTo(4, within(1e-9));
  }

  /** A, E and T are a rotation of three Michelsons, which keeps the total power. */
  @ParameterizedTest
  @ValueSource(doubles = {2e-4, 0.01, 0.07})
  void theOrthogonalChannelsAddUpToThreeMichelsons(double hz) {
    List<Channel> rotated =
        Stream.of("A", "E", "T").map(name -> channel("lisa", name, hz)).toList();
    Channel michelson = channel("lisa", "michelson", hz);
    assertThat(rotated.stream().mapToDouble(c -> c.noise()[0]).sum())
        .isCloseTo(3 * michelson.noise()[0], withinPercentage(1e-9));
    assertThat(rotated.stream().mapToDouble(c -> c.response()[0]).sum())
        .isCloseTo(3 * michelson.response()[0], withinPercentage(1e-3));
  }

  @Test
  void aTabulatedCurveStandsInForTheModel(@TempDir Path folder) {
    String rows =
        Arrays.stream(Vectors.logarithmic(1e-4, 0.05, 200))
            .mapToObj(f -> f + " " + Math.sqrt(sensitivity("lisa", f)) + "\n")
            .collect(Collectors.joining());
    String detector =
        "{name: custom, arm_length: 2.5e9, sensitivity: '"
            + Runs.write(folder, "lisa.txt", rows)
            + "'}";
    assertThat(sensitivity(detector, 5e-3))
        .isCloseTo(sensitivity("lisa", 5e-3), withinPercentage(0.1));
    assertThatThrownBy(() -> Runs.experiment("data.detector=" + detector, "data.band=[1e-4, 0.06]"))
        .hasMessageContaining("never extrapolated");
  }
}
