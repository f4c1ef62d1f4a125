package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;

@Tag("slow")
class ValidateCommandTest {
  @TempDir Path folder;

  @Test
  void validatePassesAndSaysWhatItSkips() throws IOException {
    assertThat(Cli.run("validate", "--out", folder).succeeded().out())
        .contains("89 within tolerance, 0 outside, 15 skipped");
    Path loud = Files.createDirectory(folder.resolve("curves"));
    Stream.of("s6.txt", "o1.txt", "aLIGO_ZERO_DET_high_P_asd.txt")
        .forEach(name -> Runs.write(loud, name, "5 1e-20\n5000 1e-20\n"));
    assertThat(Cli.run("validate", "--out", folder, "--noise-curves", loud).code()).isEqualTo(1);
  }

  @Test
  void theCommittedValidationReportIsCurrent() {
    Cli.run("validate", "--out", folder, "--noise-curves", ReferenceData.path("noise")).succeeded();
    assertThat(folder.resolve("validation.md"))
        .hasSameBinaryContentAs(Path.of("validation/validation.md"));
  }
}
