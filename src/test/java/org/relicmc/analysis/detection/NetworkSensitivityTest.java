package org.relicmc.analysis.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Networks;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Table;
import org.relicmc.report.text.SensitivityTable;

class NetworkSensitivityTest {
  private static Session bbo() {
    return Networks.file("name: bbo", "band: [1e-3, 10], segment_width: 1e-3", 1e-20);
  }

  private static Session triangle() {
    return Networks.file(
        "name: et-triangle, asd: '%s'".formatted(ReferenceData.path("noise/ET_D_asd.txt")),
        "band: [1, 1001], segment_width: 0.1",
        1e-16);
  }

  /** The flat h²Ω that has an SNR of 1. */
  private static double flatLimit(Session run) {
    Experiment experiment = run.experiment();
    double[] values = experiment.truth().array();
    return values[0] * experiment.signal().cosmology().littleHSquared() / Runs.snr(experiment);
  }

  @Test
  void bboReachesItsReferenceValue() {
    assertClose(flatLimit(bbo()), 8.36e-18, 1e-3);
  }

  @Test
  void theTriangleReachesItsReferenceValue() {
    assertClose(flatLimit(triangle()), 2.028e-13, 1e-3);
  }

  /** Schmitz 2021, arXiv:2002.04615, for an SNR of 1 in a year. */
  @ParameterizedTest
  @CsvSource({"ET, 3, 300", "BBO, 0.01, 1"})
  void theIntegratedCurvesAreThePublishedOnes(String name, double low, double high)
      throws IOException {
    List<double[]> rows =
        Files.readAllLines(ReferenceData.path("curves/plis_" + name + ".dat")).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(
                line ->
                    Arrays.stream(line.trim().split("\\s+"))
                        .mapToDouble(word -> Math.pow(10, Double.parseDouble(word)))
                        .toArray())
            .filter(row -> row[0] >= low && row[0] <= high)
            .toList();
    Experiment experiment = (name.equals("ET") ? triangle() : bbo()).experiment();
    Table table =
        SensitivityTable.of(Sensitivity.of(experiment, experiment.dataSets().get(0), 1000, 1));
    Curve ours =
        new Curve(name, table.column("frequency"), table.column("power_law_integrated_h2_omega"));

    assertThat(rows)
        .hasSizeGreaterThan(100)
        .allSatisfy(row -> assertClose(ours.at(row[0]), row[1], 0.02));
  }

  @Test
  void onlyWhatIsConfiguredIsShown() {
    Function<Experiment, Sensitivity> shown =
        e -> Sensitivity.of(e, e.dataSets().get(0), 20, 1).configured();
    Sensitivity pair = shown.apply(Runs.experiment());
    assertThat(pair.channels()).containsOnlyKeys("michelson");
    assertThat(pair.overlaps()).containsOnlyKeys("pair");
    Sensitivity own = shown.apply(Runs.experiment(Runs.SINGLE));
    assertThat(own.channels()).containsOnlyKeys("A", "E", "T");
    assertThat(own.overlaps()).isEmpty();
    assertThat(own.pairLevel()).isEmpty();
    Sensitivity sites =
        shown.apply(
            Networks.file(
                    "name: ground, sites: [K1, H1, L1], " + Networks.TOY, Networks.GROUND_BAND, 0)
                .experiment());
    assertThat(sites.overlaps().keySet()).hasSize(3).startsWith("H1-L1");
  }
}
