package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.io.text.Json;

/** What earlier releases stored, in src/test/resources. Never regenerate it. */
class CompatibilityTest {
  private static final Path RESOURCES = Path.of("src/test/resources");
  private static final Path STORED = RESOURCES.resolve("format-1");
  private static final Path E2F6D4B = RESOURCES.resolve("release-e2f6d4b");

  @TempDir Path folder;

  /** Each release's finished run, and a parameter that it sampled. */
  static Stream<Arguments> runs() {
    return Stream.of(
        Arguments.of(STORED.resolve("run"), "r"),
        Arguments.of(E2F6D4B.resolve("run"), "omega_ref"));
  }

  private Path copyOf(Path stored) throws IOException {
    Path copy = folder.resolve(stored.getFileName());
    Cli.copy(stored, copy);
    return copy;
  }

  @ParameterizedTest
  @MethodSource("runs")
  void itsFolderIsSummarisedToTheSameNumbers(Path stored, String name) throws IOException {
    Cli.run("summarize", stored, "--out", folder, "--no-plots", "--ess", 100).succeeded();
    for (String key : List.of("mean", "sd", "ess_bulk")) {
      assertThat(Cli.number(folder.resolve("summary.json"), "parameters", name, key))
          .isCloseTo(
              Cli.number(stored.resolve("summary.json"), "parameters", name, key),
              withinPercentage(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("runs")
  void itsFolderIsExportedWithTheSameSamples(Path stored, String name) throws IOException {
    Cli.run("export", stored, "--out", folder, "--format", "emcee").succeeded();
    Path again = folder.resolve("again");
    Cli.run(
            "summarize",
            folder.resolve("chain.h5"),
            "--out",
            again,
            "--no-plots",
            "--ess",
            100,
            "--burn-in",
            0)
        .succeeded();
    assertThat(Cli.number(again.resolve("summary.json"), "parameters", name, "sd"))
        .isCloseTo(
            Cli.number(stored.resolve("summary.json"), "parameters", name, "sd"),
            withinPercentage(1e-6));
  }

  @Test
  @Tag("slow")
  void itsFolderIsDrawnAndComparedWithANewRunOnTheSameData() throws IOException {
    Path stored = E2F6D4B.resolve("run");
    Path plot = folder.resolve("plot");
    assertThat(Cli.run("plot", stored, "--out", plot).succeeded().err()).doesNotContain("warning");
    assertThat(plot.resolve("omega.pdf")).exists();
    assertThat(plot.resolve("constraints.tex")).content().contains("2.001^{+0.016}_{-0.017}");

    Path wider = folder.resolve("wider");
    Cli.run(
            "run",
            stored.resolve("run.yaml"),
            "--out",
            wider,
            "--no-plots",
            Cli.set("prior.galactic_amplitude=Uniform(0, 2)"))
        .succeeded();
    Cli.run("compare", stored, wider, "--out", folder.resolve("both"), "--no-plots").succeeded();
    Map<?, ?> both = (Map<?, ?>) Json.read(folder.resolve("both/compare.json"));
    Map<?, ?> factor = (Map<?, ?>) ((List<?>) both.get("bayes_factors")).get(0);
    // Twice the prior's width halves the evidence. 4.5 errors give 1 false alarm in 100,000.
    assertThat(Double.parseDouble(factor.get("log_bayes_factor").toString()))
        .isCloseTo(
            -Math.log(2),
            within(4.5 * Double.parseDouble(factor.get("log_bayes_factor_error").toString())));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void itsCheckpointIsExtendedAndEveryFieldIsStillWritten(Path stored, String name)
      throws IOException {
    Path run = copyOf(stored);
    Cli.run(
            "run",
            run.resolve("run.yaml"),
            "--out",
            run,
            "--resume",
            "--no-plots",
            Cli.set("sampler.ess=4000"))
        .succeeded();
    assertThat(Cli.text(run.resolve("provenance.json"), "resumed")).isEqualTo("true");
    assertThat(Cli.number(run.resolve("summary.json"), "parameters", name, "ess_bulk"))
        .isGreaterThanOrEqualTo(4000);
    List<String> before = Files.readAllLines(stored.resolve("chain_1.txt"));
    List<String> after = Files.readAllLines(run.resolve("chain_1.txt"));
    assertThat(after).hasSizeGreaterThan(before.size());
    for (int row = 0; row < before.size(); row++) {
      // A later release may add columns.
      assertThat(after.get(row) + " ").startsWith(before.get(row) + " ");
    }
    assertThat(fields("", Json.read(run.resolve("summary.json"))))
        .containsAll(fields("", Json.read(stored.resolve("summary.json"))));
  }

  /**
   * At an SNR of 360 the posterior is Fisher's Gaussian, which the release stored for these data.
   * Four limits of 5 Monte Carlo errors give 2 false alarms in a million.
   */
  @Test
  void aRunThatWasStoppedInItsBurnInEndsAtTheRightPosterior() throws IOException {
    Path run = copyOf(E2F6D4B.resolve("stopped"));
    int ess = 4000;
    Cli.run(
            "run",
            E2F6D4B.resolve("small.yaml"),
            "--out",
            run,
            "--resume",
            "--no-plots",
            Cli.set("sampler.ess=" + ess))
        .succeeded();
    assertThat(Cli.text(run.resolve("provenance.json"), "resumed")).isEqualTo("true");
    Path released = E2F6D4B.resolve("run/summary.json");
    for (String name : List.of("omega_ref", "galactic_amplitude")) {
      double sigma = Cli.number(released, "fisher", "sigma", name);
      assertThat(Cli.number(run.resolve("summary.json"), "parameters", name, "mean"))
          .isCloseTo(
              Cli.number(released, "fisher", "estimate", name), within(5 * sigma / Math.sqrt(ess)));
      assertThat(Cli.number(run.resolve("summary.json"), "parameters", name, "sd"))
          .isCloseTo(sigma, within(5 * sigma / Math.sqrt(2 * ess)));
    }
  }

  @Test
  void itsShardMergesWithANewOne() throws IOException {
    Path second = folder.resolve("second");
    Path merged = folder.resolve("merged");
    Cli.run(
            "calibrate",
            E2F6D4B.resolve("small.yaml"),
            "--out",
            second,
            "--injections",
            4,
            "--shard",
            "2/2",
            "--no-plots")
        .succeeded();
    Cli.run("merge", E2F6D4B.resolve("shard"), second, "--out", merged, "--no-plots").succeeded();
    List<String> even = Files.readAllLines(E2F6D4B.resolve("shard/injections.csv"));
    List<String> odd = Files.readAllLines(second.resolve("injections.csv"));
    assertThat(Files.readAllLines(merged.resolve("injections.csv")))
        .containsExactly(even.get(0), even.get(1), odd.get(1), even.get(2), odd.get(2));
    assertThat(Cli.number(merged.resolve("calibration.json"), "failed")).isZero();
  }

  @Test
  void itsRunFileAndDataGiveTheSameFit() throws IOException {
    Cli.run(
            "fisher",
            STORED.resolve("run/run.yaml"),
            "--out",
            folder,
            "--no-plots",
            Cli.set("data.source=../data.csv"))
        .succeeded();
    for (String key : List.of("estimate", "sigma")) {
      assertThat(Cli.number(folder.resolve("summary.json"), "fisher", key, "r"))
          .isCloseTo(
              Cli.number(STORED.resolve("run/summary.json"), "fisher", key, "r"),
              withinPercentage(1e-3));
    }
  }

  @Test
  void itsCampaignIsExtended() throws IOException {
    Path campaign = copyOf(STORED.resolve("calibrate"));
    Cli.run(
            "calibrate",
            campaign.resolve("run.yaml"),
            "--out",
            campaign,
            "--injections",
            4,
            "--resume",
            "--no-plots")
        .succeeded();
    assertThat(campaign.resolve("injections.csv"))
        .content()
        .startsWith(Files.readString(STORED.resolve("calibrate/injections.csv")))
        .hasLineCount(5);
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    Path run = copyOf(STORED.resolve("run"));
    List<Object> resume = List.of("run", run.resolve("run.yaml"), "--out", run, "--resume");
    Cli.run(resume, Cli.set("format=2")).refused("run.yaml", "format 2", "newer relicmc");
    byte[] checkpoint = Files.readAllBytes(run.resolve("checkpoint.bin"));
    checkpoint["relicmc checkpoint\n".length() + 3] = 4;
    Files.write(run.resolve("checkpoint.bin"), checkpoint);
    Cli.run(resume).refused("checkpoint.bin", "format 4", "newer relicmc");
    for (String name : List.of("manifest.json", "summary.json")) {
      Files.writeString(
          run.resolve(name),
          Files.readString(run.resolve(name)).replace("\"format\": 1", "\"format\": 2"));
    }
    Cli.run(resume).refused("manifest.json", "format 2");
    Cli.run("summarize", run).refused("summary.json", "format 2");
  }

  /** The dotted key of each single value. */
  private static List<String> fields(String key, Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .flatMap(entry -> fields(key + "." + entry.getKey(), entry.getValue()).stream())
          .toList();
    }
    return value instanceof List<?> list
        ? IntStream.range(0, list.size())
            .boxed()
            .flatMap(i -> fields(key + "." + i, list.get(i)).stream())
            .toList()
        : List.of(key);
  }
}
