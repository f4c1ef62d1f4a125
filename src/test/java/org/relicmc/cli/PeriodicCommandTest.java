package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.analysis.FormulaRuns;

/** The folders of two runs whose phases, of σ = 0.25, lie on either side of the prior's seam. */
@Tag("slow")
class PeriodicCommandTest {
  @TempDir private Path folder;

  private Path run(String name, double phase) throws IOException {
    Path run =
        FormulaRuns.write(
            Files.createDirectory(folder.resolve(name + "-input")),
            hz -> 1 + 0.4 * Math.cos(hz + phase),
            "1 + 0.4 * cos(f + phi)",
            "phi: \"Uniform(0, 2 * np.pi, boundary='periodic')\"");
    Cli.run("run", run, "--no-plots", "--out", folder.resolve(name)).succeeded();
    return folder.resolve(name);
  }

  /** A mean is held to 5 errors: a false alarm in 1e6. */
  @Test
  void aPhaseReadsBackWholeAndIsComparedOnOneTurn() throws IOException {
    Path above = run("above", 0.2);
    Path below = run("below", -0.2);
    assertThat(above.resolve("run.yaml"))
        .content()
        .contains("Uniform(0, 6.283185307179586, boundary='periodic')");
    assertThat(Cli.number(below.resolve("summary.json"), "parameters", "phi", "mean"))
        .isCloseTo(2 * Math.PI - 0.2, within(0.03));
    Path summarised = folder.resolve("summarised");
    Cli.run("summarize", above, "--no-plots", "--out", summarised).succeeded();
    assertThat(Cli.number(summarised.resolve("summary.json"), "parameters", "phi", "mean"))
        .isCloseTo(0.2, within(0.03));
    assertThat(
            Cli.run("compare", above, below, "--no-plots", "--out", folder.resolve("both"))
                .succeeded()
                .out())
        .containsPattern("phi +\\[-0\\.[23]\\d+, 0\\.[67]\\d+] +\\[-0\\.[67]\\d+, 0\\.[23]\\d+]");
  }
}
