package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.io.text.Json;

/** What release 0.1.0 stored, in src/test/resources/format-1. Never regenerate it. */
class CompatibilityTest {
  private static final Path STORED = Path.of("src/test/resources/format-1");

  @TempDir Path folder;

  private Path stored(String name) throws IOException {
    Cli.copy(STORED.resolve(name), folder.resolve(name));
    return folder.resolve(name);
  }

  @Test
  void itsFolderIsSummarisedToTheSameNumbers() throws IOException {
    Cli.run("summarize", STORED.resolve("run"), "--out", folder, "--no-plots", "--ess", 100)
        .succeeded();
    for (String key : List.of("mean", "sd", "ess_bulk")) {
      assertThat(Cli.number(folder.resolve("summary.json"), "parameters", "r", key))
          .isCloseTo(
              Cli.number(STORED.resolve("run/summary.json"), "parameters", "r", key),
              withinPercentage(1e-6));
    }
  }

  @Test
  void itsCheckpointIsExtendedAndEveryFieldIsStillWritten() throws IOException {
    Path run = stored("run");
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
    List<String> before = Files.readAllLines(STORED.resolve("run/chain_1.txt"));
    assertThat(Files.readAllLines(run.resolve("chain_1.txt")))
        .hasSizeGreaterThan(before.size())
        // Each row now ends with log10_r.
        .map(row -> row.substring(0, row.lastIndexOf(' ')))
        .startsWith(before.toArray(new String[0]));
    assertThat(fields("", Json.read(run.resolve("summary.json"))))
        .containsAll(fields("", Json.read(STORED.resolve("run/summary.json"))));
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
    Path campaign = stored("calibrate");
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
    Path run = stored("run");
    List<Object> resume = List.of("run", run.resolve("run.yaml"), "--out", run, "--resume");
    Cli.run(resume, Cli.set("format=2")).refused("run.yaml", "format 2", "newer relicmc");
    byte[] checkpoint = Files.readAllBytes(run.resolve("checkpoint.bin"));
    checkpoint["relicmc checkpoint\n".length() + 3] = 3;
    Files.write(run.resolve("checkpoint.bin"), checkpoint);
    Cli.run(resume).refused("checkpoint.bin", "format 3", "newer relicmc");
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
