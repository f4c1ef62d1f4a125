package org.relicmc.signal.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;
import org.relicmc.support.Numbers;

class ThermalHistoryTest {
  /** From a separate implementation of the same fit. */
  @ParameterizedTest
  @CsvSource({
    "0.001, 10.5454, 10.5482, 1.80462e-11, 14.5705",
    "0.1, 17.7471, 17.3283, 1.98408e-09, 12.6503",
    "0.2, 39.9418, 37.4586, 4.60405e-09, 10.1861",
    "1, 69.7438, 68.7716, 2.48426e-08, 7.9118",
    "1000, 104.1784, 104.1433, 2.64398e-05, 6.7960",
    "1e9, 104.8401, 104.8524, 2.64637e+01, 6.7776"
  })
  void referenceValues(double gev, double energy, double entropy, double hz, double plateau) {
    ThermalHistory then = ThermalHistory.at(gev);
    assertThat(then.energy()).isCloseTo(energy, within(1e-4));
    assertThat(then.entropy()).isCloseTo(entropy, within(1e-4));
    assertThat(then.entryHz()).isCloseTo(hz, withinPercentage(1e-3));
    assertThat(then.plateau() * 1e7).isCloseTo(plateau, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 2e-4, 0.03, 0.11, 0.15, 3, 80, 1e12, 1e18})
  void slopesMatchFiniteDifferences(double gev) {
    ThermalHistory below = ThermalHistory.at(gev * Math.exp(-1e-5));
    ThermalHistory above = ThermalHistory.at(gev * Math.exp(1e-5));
    ThermalHistory then = ThermalHistory.at(gev);
    assertThat(then.energySlope())
        .isCloseTo(Math.log(above.energy() / below.energy()) / 2e-5, within(1e-6));
    assertThat(then.entropySlope())
        .isCloseTo(Math.log(above.entropy() / below.entropy()) / 2e-5, within(1e-6));
    assertThat(then.entrySlope())
        .isCloseTo(Math.log(above.entryHz() / below.entryHz()) / 2e-5, within(1e-6));
    assertThat(then.plateauSlope())
        .isCloseTo(Math.log(above.plateau() / below.plateau()) / 2e-5, within(1e-6));
  }

  @Test
  void endsAreThoseOfTodayAndOfTheHottestFit() {
    assertThat(ThermalHistory.at(1e-300).entropy()).isCloseTo(3.931, within(1e-12));
    assertThat(ThermalHistory.at(1e30).energy()).isEqualTo(ThermalHistory.at(1e16).energy());
    assertThat(ThermalHistory.at(0).energy()).isNaN();
    assertThat(ThermalHistory.at(-1).entryHz()).isNaN();
  }

  @Test
  void theFitFollowsItsAuthorsTable() throws IOException {
    double worst =
        ReferenceData.rows("curves/saikawa_shirai_2018_table.dat").stream()
            .mapToDouble(
                row ->
                    Math.max(
                        Math.abs(ThermalHistory.at(row[0]).energy() / row[1] - 1),
                        Math.abs(ThermalHistory.at(row[0]).entropy() / row[3] - 1)))
            .max()
            .orElseThrow();
    assertThat(Numbers.fixed(100 * worst, 1)).as("the worst error, in percent").isEqualTo("4.2");
  }
}
