package org.relicmc.signal.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.numerics.Vectors;

class EvolvedTransferTest {
  /** From a separate integration of the same equation. */
  @ParameterizedTest
  @CsvSource({
    "1e-10, 14.456",
    "1e-9, 12.981",
    "3e-9, 10.974",
    "1e-8, 8.351",
    "1e-7, 7.452",
    "1e-5, 6.800",
    "1e-3, 6.792",
    "10, 6.778"
  })
  void referenceValues(double hz, double expected) {
    assertThat(EvolvedTransfer.at(hz) * 1e7).isCloseTo(expected, withinPercentage(0.1));
  }

  /** All but the first lie between rows, so this tests the spline too. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-10, 1.07e-10, 7e-10, 2.2e-9, 5.5e-9, 3e-8, 2e-6, 0.04, 3e8, 1e14})
  void theTableIsTheIntegrators(double hz) {
    assertThat(EvolvedTransfer.at(hz))
        .isCloseTo(TransferTableGenerator.transfer(hz), withinPercentage(0.01));
  }

  @Test
  void whereNothingChangesItIsTheClosedForm() {
    assertThat(EvolvedTransfer.at(1e13))
        .isCloseTo(ThermalHistory.at(1e20).plateau(), withinPercentage(1e-3));
  }

  @Test
  void slopeMatchesFiniteDifferences() {
    for (double hz : Vectors.logarithmic(2e-10, 1e13, 50)) {
      double difference =
          Math.log(
              EvolvedTransfer.at(hz * Math.exp(1e-5)) / EvolvedTransfer.at(hz * Math.exp(-1e-5)));
      assertThat(EvolvedTransfer.slope(hz)).isCloseTo(difference / 2e-5, within(1e-7));
    }
  }

  @Test
  void itIsUnknownBelowItsRange() {
    assertThat(EvolvedTransfer.at(0.99e-10)).isNaN();
    assertThat(EvolvedTransfer.slope(Double.NaN)).isNaN();
  }
}
