package org.relicmc.io.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job that is closed without a commit leaves what a kill would. */
class OutputFolderTest {
  @TempDir Path folder;

  private OutputFolder open(String seed, boolean resume, boolean force) {
    return OutputFolder.open(
        folder,
        new Job(
            "run",
            Map.of("format", "1", "seed", seed),
            List.of("chain_1.txt"),
            List.of(),
            resume,
            force));
  }

  private void run(String seed, boolean resume, boolean force, String chain) {
    try (OutputFolder output = open(seed, resume, force)) {
      output.claim("checkpoint.bin");
      output.replace(
          "checkpoint.bin", out -> out.write(("state " + seed).getBytes(StandardCharsets.UTF_8)));
      if (!chain.isEmpty()) {
        output.writeText("chain_1.txt", chain);
        output.commit();
      }
    }
  }

  private void derive(String command, String input, String file) {
    try (OutputFolder output =
        OutputFolder.open(
            folder,
            new Job(
                command,
                Map.of(Job.CHAINS, "/where/it/was/" + input),
                List.of(),
                List.of(),
                false,
                false))) {
      output.writeText(file, "derived");
      output.commit();
    }
  }

  @Test
  void aKilledReplacementKeepsTheOldResultsAndResumes() {
    run("1", false, false, "old");
    run("2", false, true, "");
    assertThat(folder.resolve("chain_1.txt")).hasContent("old");
    assertThat(folder.resolve("checkpoint.bin")).hasContent("state 1");
    assertThat(Manifest.read(folder).commands().get("run").settings()).containsEntry("seed", "1");
    assertThatThrownBy(() -> open("3", true, false)).hasMessageContaining("cannot resume");
    try (OutputFolder output = open("2", true, false)) {
      assertThat(output.claim("checkpoint.bin")).hasContent("state 2");
      output.writeText("chain_1.txt", "new");
      output.commit();
    }
    assertThat(folder.resolve("chain_1.txt")).hasContent("new");
    assertThat(folder.resolve("checkpoint.bin")).hasContent("state 2");
    assertThat(folder.resolve(".pending-run")).doesNotExist();
  }

  /** The killed job is the first in its folder, replaces a finished one, or extends it. */
  @ParameterizedTest
  @CsvSource({"false, 1, false", "true, 2, false", "true, 1, true"})
  void aKilledJobThatIsStartedAfreshCanStillBeResumed(
      boolean earlier, String seed, boolean extending) {
    if (earlier) {
      run("1", false, false, "old");
      assertThat(folder.resolve("checkpoint.bin").toFile().setLastModified(1000)).isTrue();
    }
    run(seed, extending, true, "");
    List<String> warnings = new ArrayList<>();
    for (int start = 0; start < 2; start++) {
      try (OutputFolder output = open("3", false, true).warningTo(warnings::add)) {
        assertThat(output.claim("checkpoint.bin")).doesNotExist();
        output.replace("checkpoint.bin", out -> out.write(3));
        output.writeText("chain_1.txt", "new");
        output.commit();
      }
    }
    Path aside = folder.resolve("interrupted");
    assertThat(warnings).singleElement().asString().contains("--resume --out " + aside);
    Job resumed =
        new Job("run", Map.of("format", "1", "seed", seed), List.of(), List.of(), true, false);
    try (OutputFolder output = OutputFolder.open(aside, resumed)) {
      assertThat(output.claim("checkpoint.bin")).hasContent("state " + seed);
    }
  }

  @Test
  void aKilledReplacementMayNotReplaceLaterResults() {
    run("1", false, false, "old");
    run("2", false, true, "");
    try (OutputFolder output =
        OutputFolder.open(
            folder,
            new Job(
                "fisher", Map.of("format", "1", "seed", "3"), List.of(), List.of(), false, true))) {
      output.writeText("summary.json", "later");
      output.commit();
    }
    assertThatThrownBy(() -> open("2", true, false)).hasMessageContaining("'fisher'");
  }

  @ParameterizedTest
  @CsvSource({
    "2, false, true, new, false",
    "1, true, false, longer, false",
    "1, false, false, old, true"
  })
  void whatWasMadeFromChainsGoesWhenTheyChange(
      String seed, boolean resume, boolean force, String chain, boolean kept) {
    run("1", false, false, "old");
    derive("export", "chain_1.txt", "chain.h5");
    derive("summarize", "chain.h5", "summary.json");
    run(seed, resume, force, chain);
    assertThat(
            List.of(
                Files.exists(folder.resolve("chain.h5")),
                Files.exists(folder.resolve("summary.json")),
                Manifest.read(folder).commands().containsKey("export")))
        .containsOnly(kept);
  }
}
