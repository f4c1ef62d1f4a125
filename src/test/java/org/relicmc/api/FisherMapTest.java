package org.relicmc.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.Runs;

class FisherMapTest {
  @Test
  void eachPointIsTheForecastWithThatTruth() {
    Map<String, double[]> axes = new LinkedHashMap<>();
    axes.put("alpha_t", new double[] {0.015, 0.016});
    axes.put("r", new double[] {0.05, 0.1, 0.25});
    FisherMap map = Runs.file(Runs.R_ONLY).fisherMap(axes, 2);
    Session last = Runs.file(Runs.R_ONLY, "injection.alpha_t=0.015");
    assertThat(map.points()[2]).containsExactly(0.015, 0.25);
    Closeness.assertClose(map.snr()[2], last.snr(new double[] {0.25}), 1e-12);
    Closeness.assertClose(
        map.sigma()[2][0], 1 / Math.sqrt(last.fisher(new double[] {0.25})[0][0]), 1e-10);
    assertThatThrownBy(() -> last.fisherMap(Map.of("r", new double[] {-1}), 1))
        .hasMessageContaining("the values of r must be");
  }
}
