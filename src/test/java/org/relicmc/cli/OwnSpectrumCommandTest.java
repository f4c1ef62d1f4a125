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
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.support.InputException;
import org.relicmc.support.Workers;

@Tag("slow")
class OwnSpectrumCommandTest {
  @TempDir Path folder;

  @Test
  void everyTemplateIsListedAndBringsItsFiles() throws IOException {
    List<String> names =
        Cli.run("init", "--list")
            .succeeded()
            .out()
            .lines()
            .map(line -> line.split(" ")[0])
            .toList();
    try (Stream<Path> shipped = Files.walk(Path.of("runs"))) {
      assertThat(names)
          .containsAll(
              shipped
                  .map(path -> path.getFileName().toString())
                  .filter(name -> name.endsWith(".yaml"))
                  .map(name -> name.replace(".yaml", ""))
                  .toList());
    }
    for (String name : names) {
      Cli.run("init", "--template", name, folder.resolve(name)).succeeded();
      try {
        Session run = Session.read(folder.resolve(name).resolve(name + ".yaml"));
        run.sampling(Workers.ONE);
        assertThat(run.file().notes()).noneMatch(note -> note.contains("relicmc ships"));
      } catch (InputException e) {
        // Only the collaborations' data, which the project does not ship, may be lacking.
        assertThat(e)
            .as(name)
            .hasMessageMatching("(?s).*no such file: .*/data/(?!.*\\.(csv|txt|yaml)).*");
      }
    }
    Cli.run("init", "--template", "turbulence", folder.resolve("turbulence"))
        .refused("this file exists");
    Cli.run("init", "--template", "turbulance", folder).refused("turbulence");
  }

  @Test
  void anIncludedFileIsPartOfARunAndItsFolderCanRunItAgain() throws IOException {
    Path parts = Files.createDirectories(folder.resolve("model/parts"));
    Files.copy(Path.of("src/test/resources/curves/family.csv"), parts.resolve("family.csv"));
    Runs.write(
        parts,
        "family.yaml",
        "{model: tabulated, file: family.csv, quantity: omega, parameters: [slope, level]}");
    Runs.write(parts, "flat.yaml", "model: formula\nomega: 2 * a\n");
    Path run =
        Runs.write(
            parts.getParent(),
            "own.yaml",
            """
            signal: [parts/family.yaml, {include: parts/flat.yaml, suffix: flat}]
            define: {level: 2 * half}
            prior: {half: 'Uniform(0, 1.5)'}
            injection: {half: 1, slope: 0.5, a_flat: 1e-13}
            data: {estimator: single, source: simulated, detector: lisa, channels: A, duration: 1 yr, band: [1e-3, 0.01], segment_width: 1e-4}
            sampler: {ess: 1000}
            seed: 1
            """);
    Path out = folder.resolve("out");
    Cli.run("run", run, "--out", out, "--no-plots").succeeded();
    assertThat(Cli.number(out.resolve("summary.json"), "fisher", "derived", "level", "sigma"))
        .isCloseTo(
            2 * Cli.number(out.resolve("summary.json"), "fisher", "sigma", "half"), within(1e-8));
    Runs.write(parts, "flat.yaml", "model: formula\nomega: 3 * a\n");
    Cli.run("run", run, "--out", out, "--no-plots", "--resume")
        .refused("cannot resume", "signal.1.omega");

    Files.move(folder.resolve("model"), folder.resolve("gone"));
    Path moved = Files.move(out, folder.resolve("moved"));
    Cli.run("run", moved.resolve("run.yaml"), "--out", moved, "--no-plots", "--resume").succeeded();
    Cli.run("run", moved.resolve("run.yaml"), "--out", out, "--no-plots").succeeded();
    assertThat(out.resolve("chain_1.txt")).hasSameBinaryContentAs(moved.resolve("chain_1.txt"));
    assertThat(out.resolve("inputs")).isNotEmptyDirectory();
  }
}
