package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Runs;
import org.relicmc.io.table.Delimiter;

@Tag("slow")
class CampaignCommandTest {
  @TempDir Path folder;

  private Cli.Result campaign(String out, List<String> command, Object... more) {
    return Cli.run(
        command,
        Runs.write(folder, "r.yaml", Runs.BASE),
        Cli.set(Runs.R_ONLY, "sampler.ess=300"),
        "--out",
        folder.resolve(out),
        more);
  }

  static Stream<List<String>> commands() {
    return Stream.of(
        List.of("calibrate", "--injections", "7", "--from", "prior"),
        List.of("scan", "--grid", "beta=-2.05:-2:3", "--grid", "alpha_t=0.005:0.015:2"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void mergedShardsAreTheFilesOfOneProcess(List<String> command) throws IOException {
    campaign("whole", command).succeeded();
    campaign("parts/a", command, "--shard", "1/3").succeeded();
    campaign("parts/c", command, "--shard", "3/3", "--threads", 1).succeeded();
    Cli.run("merge", folder.resolve("parts")).refused("missing shard(s): 2/3");
    campaign("parts/b", command, "--shard", "2/3", "--seed", 5).succeeded();
    Cli.run("merge", folder.resolve("parts")).refused("shard 2/3 does not match", "seed");
    campaign("parts/b", command, "--shard", "2/3", "--force").succeeded();
    Cli.run("merge", folder.resolve("parts"), "--out", folder.resolve("merged")).succeeded();
    assertThat(Cli.contents(folder.resolve("merged")))
        .isEqualTo(Cli.contents(folder.resolve("whole")))
        .containsKey("report.html");

    Path rows =
        folder
            .resolve("parts/a")
            .resolve(command.get(0).equals("calibrate") ? "injections.csv" : "scan.csv");
    Files.write(rows, Files.readAllLines(rows).subList(0, 2));
    Cli.run("merge", folder.resolve("parts")).refused("shard 1/3 lacks");
  }

  /** Fewer than 2 hits in 5 is a false alarm in 30,000. */
  @Test
  void aCampaignCanBeExtended() throws IOException {
    campaign("out", List.of("calibrate", "--injections", "3"), "--no-plots").succeeded();
    campaign("out", List.of("calibrate", "--injections", "5"), "--no-plots")
        .refused("--injections");
    campaign("out", List.of("calibrate", "--injections", "5"), "--no-plots", "--resume")
        .succeeded();
    assertThat(Cli.text(folder.resolve("out/calibration.json"), "injections")).isEqualTo("5");
    assertThat(
            Cli.number(
                folder.resolve("out/calibration.json"),
                "parameters",
                "r",
                "fisher_coverage",
                "0.95"))
        .isBetween(0.4, 1.0);
  }

  /** With no signal the posterior is half a Gaussian, whose σ is √(1 − 2/π) of the whole one's. */
  @Test
  void aScanShowsWhereTheForecastFails() throws IOException {
    campaign("out", List.of("scan", "--grid", "r=1e-7:0.1:2:log"), Cli.set("sampler.ess=20000"))
        .succeeded();
    List<List<String>> rows =
        Files.readAllLines(folder.resolve("out/scan.csv")).stream()
            .map(Delimiter.COMMA::split)
            .toList();
    int ratio = rows.get(0).indexOf("r_ratio");
    assertThat(Double.parseDouble(rows.get(1).get(ratio)))
        .isCloseTo(Math.sqrt(1 - 2 / Math.PI), within(0.02));
    assertThat(Double.parseDouble(rows.get(2).get(ratio))).isCloseTo(1, within(0.03));
    assertThat(rows.stream().map(row -> row.get(rows.get(0).indexOf("verdict"))))
        .containsExactly("verdict", "disagrees", "agrees");
  }

  @Test
  void badOptionsAreRefusedBeforeAnyWork() {
    campaign("out", List.of("scan", "--grid", "bta=0:1:2")).refused("did you mean 'beta'");
    campaign("out", List.of("scan", "--grid", "r=0:1:3:log")).refused("--grid");
    campaign("out", List.of("scan", "--grid", "r=0:1:1000", "--grid", "beta=0:1:1000"))
        .refused("grid points", "100000");
    campaign("out", List.of("calibrate", "--injections", "0")).refused("--injections");
    campaign("out", List.of("calibrate", "--injections", "4", "--shard", "0/2"))
        .refused("K from 1 to N");
    campaign("out", List.of("calibrate", "--injections", "4", "--shard", "1/2"), Cli.set("seed="))
        .refused("share a seed");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  /** Release 0.1.0 had 32 walkers by default. */
  @Test
  void partsWithEitherDefaultOfWalkersAreResumedAndMerged() {
    List<String> earlier = Cli.set("sampler.walkers=32");
    campaign("out", List.of("calibrate", "--injections", "1", "--no-plots"), earlier).succeeded();
    List<String> more = List.of("calibrate", "--injections", "2", "--no-plots");
    campaign("out", more, "--resume", Cli.set("sampler.walkers=24")).refused("sampler.walkers");
    campaign("out", more, "--resume").succeeded();
    campaign("parts/a", more, "--shard", "1/2", earlier).succeeded();
    campaign("parts/b", more, "--shard", "2/2").succeeded();
    Cli.run("merge", folder.resolve("parts"), "--no-plots").succeeded();
    assertThat(folder.resolve("parts/injections.csv")).content().hasLineCount(3);
  }
}
