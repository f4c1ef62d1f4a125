package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.io.text.Json;

class NetworkCommandTest {
  private static final String SITES = "runs/ground-network.yaml";

  @TempDir Path out;

  private Cli.Result run(String command, Object file, Object... more) {
    return Cli.run(command, file, "--out", out, "--no-plots", more);
  }

  @ParameterizedTest
  @CsvSource({
    "ground-network, independent noise at its 5 sites",
    "et-triangle, independent noise in its three",
    "lisa-taiji, short arms",
    "bbo, compact binaries"
  })
  void assumptionsArePrintedAndStored(String name, String words) throws IOException {
    assertThat(run("snr", "runs/" + name + ".yaml").succeeded().err()).contains(words);
    assertThat(Cli.text(out.resolve("snr.json"), "warnings")).contains(words);
  }

  @Test
  void snrListsEveryPairFromTheOneThatAddsMost() throws IOException {
    assertThat(run("snr", SITES).succeeded().out())
        .containsSubsequence("H1-L1", "V1-Sardinia", "L1-I1")
        .doesNotContain("single detector", "negative");
    List<?> pairs = (List<?>) ((Map<?, ?>) Json.read(out.resolve("snr.json"))).get("snr_by_pair");
    assertThat(pairs).hasSize(10);
    assertClose(
        pairs.stream()
            .mapToDouble(pair -> Double.parseDouble(((Map<?, ?>) pair).get("share").toString()))
            .sum(),
        1,
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"segmented", "integrated", "single"})
  void anEstimatorThatCannotTakeANetworkSaysSo(String estimator) {
    run("snr", SITES, Cli.set("data.estimator=" + estimator))
        .refused(estimator, "network of 5 channels", "cross-spectrum");
  }

  @Test
  void theRecordedSettingsAndTheSimulatedFileRepeatTheFit(@TempDir Path other) throws IOException {
    run("simulate", SITES).succeeded();
    run("fisher", SITES).succeeded();
    Cli.run("fisher", out.resolve("run.yaml"), "--out", other.resolve("a"), "--no-plots")
        .succeeded();
    Cli.run(
            "fisher",
            SITES,
            "--out",
            other.resolve("b"),
            "--no-plots",
            Cli.set(
                "data={estimator: cross-spectrum, source: '%s'}"
                    .formatted(out.resolve("data.csv"))))
        .succeeded();
    for (String name : List.of("a", "b")) {
      for (String field : List.of("estimate", "sigma")) {
        assertClose(
            Cli.number(other.resolve(name).resolve("summary.json"), "fisher", field, "omega_ref"),
            Cli.number(out.resolve("summary.json"), "fisher", field, "omega_ref"),
            1e-6);
      }
    }
  }

  @Test
  void sensitivityShowsOtherChannelsOnlyWhenAskedAndAlwaysStoresThem() {
    assertThat(run("sensitivity", "runs/bbo.yaml", "--points", 20).succeeded().out())
        .contains("michelson", "h²Ω")
        .doesNotContain("sagnac");
    assertThat(out.resolve("sensitivity.csv"))
        .content()
        .contains("sagnac_omega", "power_law_integrated_h2_omega");
    assertThat(run("sensitivity", "runs/bbo.yaml", "--points", 20, "--all").succeeded().out())
        .contains("sagnac");
  }

  @Test
  @Tag("slow")
  void moreOverlapsThanALegendHoldsAreDrawn() throws IOException {
    Cli.run(
            "sensitivity",
            SITES,
            "--out",
            out,
            "--points",
            50,
            Cli.set("data.detector.sites=[H1, L1, V1, K1, I1, E1]"))
        .succeeded();
    Drawing.Panel overlaps = new Drawing(out.resolve("sensitivity.pdf")).panel(5, "x");
    assertThat(overlaps.marks(style -> true)).hasSize(15);
    assertThat(overlaps.marks("5 more")).hasSize(5);
  }

  @Test
  void aSpectrumOfOneDetectorIsNotPassedOffAsTheNetworks() {
    run("spectrum", SITES, "--method", "single").refused("cannot take a network");
  }

  /**
   * Sites in one place and plane see only two combinations, so most of their pairs are redundant.
   */
  @Test
  void aNegativeShareIsExplained() {
    String sites =
        Stream.of(0, 10, 20, 45)
            .map("{latitude: 44, longitude: 10, azimuth: %s}"::formatted)
            .toList()
            .toString();
    assertThat(
            run("snr", SITES, Cli.set("data.detector.sites=" + sites, "injection.omega_ref=1e-3"))
                .succeeded()
                .out())
        .containsPattern(" -[0-9.]+%")
        .contains("A share is negative");
  }
}
