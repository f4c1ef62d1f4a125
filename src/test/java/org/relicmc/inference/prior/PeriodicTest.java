package org.relicmc.inference.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PeriodicTest {
  private final Periodic degrees = new Periodic(0, 360);

  @Test
  void theMeanOfValuesAcrossTheSeamLiesBetweenThem() {
    Periodic.CircularMean mean = degrees.mean(new double[] {290, 50});
    assertThat(mean.value()).isCloseTo(350, within(1e-9));
    assertThat(mean.length()).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void valuesMoveByWholePeriods() {
    assertThat(degrees.near(350, 20)).isEqualTo(-10);
    assertThat(degrees.from(-90).wrap(1000)).isEqualTo(-80);
    assertThat(degrees.from(-90).logDensity(-80)).isEqualTo(-Math.log(360));
  }
}
