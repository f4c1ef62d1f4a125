package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.io.text.Json;
import org.relicmc.support.Limits;

/** What a command stores at the edge of a limit must read back. */
@Tag("slow")
class LimitsTest {
  @TempDir Path folder;

  private void runAndReadBack(String settings, String... overrides) throws IOException {
    Path out = folder.resolve("run");
    Cli.Result run =
        Cli.run(
            "run",
            Runs.write(folder, "r.yaml", settings),
            Cli.set(overrides),
            "--out",
            out,
            "--no-plots");
    assertThat(run.code()).as(run.err()).isIn(0, 3);
    Cli.run("export", out).succeeded();
    Cli.run("fisher", out.resolve("run.yaml"), "--out", out, "--no-plots").succeeded();
    String name =
        ((Map<?, ?>) Json.at(Json.read(out.resolve("summary.json")), "parameters"))
            .keySet()
            .iterator()
            .next()
            .toString();
    for (String source : List.of("chain", "chain.h5", "stan")) {
      Cli.Result result =
          Cli.run(
              "summarize",
              out.resolve(source),
              "--parameters",
              name,
              "--out",
              folder.resolve(source),
              "--no-plots");
      assertThat(result.code()).as(result.err()).isIn(0, 3);
      for (String[] keys :
          new String[][] {
            {"parameters", name, "mean"}, {"sampler", "walkers"}, {"sampler", "ensembles"}
          }) {
        assertClose(
            Cli.number(folder.resolve(source).resolve("summary.json"), keys),
            Cli.number(out.resolve("summary.json"), keys),
            1e-9);
      }
    }
  }

  private static String each(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
  }

  @Test
  void theMostComponentsAndDataSets() throws IOException {
    int most = Limits.DATA_SETS;
    String settings =
        """
        signal: [%s]
        prior: {%s}
        injection: {%s}
        data: [%s]
        sampler: {ess: 10, max_steps: 20, ensembles: 4}
        seed: 1
        """
            .formatted(
                each(most, i -> "{model: log-normal, suffix: b" + i + "}"),
                each(most, i -> "omega_peak_b" + i + ": 'Uniform(0, 1e-8)'"),
                each(
                    most,
                    i ->
                        "omega_peak_b%d: 1e-9, peak_frequency_b%1$d: %d.5 mHz, peak_width_b%1$d: 0.02"
                            .formatted(i, i + 1)),
                each(
                    Limits.DATA_SETS,
                    i ->
                        "{estimator: single, source: noise-free, detector: lisa, channels: [A], duration: 1 yr, band: [%d mHz, %d mHz], segment_width: 1 mHz}"
                            .formatted(i + 1, i + 2)));
    Path out = folder.resolve("fisher");
    Cli.run("fisher", Runs.write(folder, "r.yaml", settings), "--out", out, "--no-plots")
        .succeeded();
    Cli.run("snr", out.resolve("run.yaml"), "--out", out, "--no-plots").succeeded();
    assertClose(
        Cli.number(out.resolve("snr.json"), "snr"),
        Cli.number(out.resolve("summary.json"), "snr"),
        1e-9);
  }

  /**
   * A run of the most parameters takes too long here. Its summary passes the limits of a run file.
   */
  @Test
  void aSummaryOfAnySizeIsRead() throws IOException {
    Runs.write(folder, "chain.paramnames", "a\n");
    Runs.write(folder, "chain_1.txt", "1 0 1\n1 0 2\n1 0 4\n1 0 3\n");
    Runs.write(
        folder,
        "summary.json",
        "{\"format\": 1, \"note\": \"a\\/b\", \"pairs\": [%s], \"sampler\": {\"walkers\": 2, \"ensembles\": 1, \"samples\": 4, \"steps\": 2}}"
            .formatted(each(200_000, String::valueOf)));
    assertThat(Cli.run("summarize", folder, "--out", folder.resolve("s"), "--no-plots").err())
        .contains("1 chain(s) of 2 walkers");
  }

  @ParameterizedTest
  @CsvSource({Limits.WALKERS + ", 4", "8, " + Limits.ENSEMBLES})
  void theMostWalkersOrEnsembles(int walkers, int ensembles) throws IOException {
    runAndReadBack(
        Runs.BASE,
        Runs.R_ONLY,
        "sampler={ess: 10, max_steps: 20, walkers: %d, ensembles: %d}"
            .formatted(walkers, ensembles));
  }
}
