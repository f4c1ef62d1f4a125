package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;

/** What a forecast of B modes prints and draws. */
@Tag("slow")
class BModeFigureTest {
  private static final String RUN =
      """
      signal: {model: relic, pivot: 0.05, scalar_amplitude: 2.1e-9}
      prior: {r: 'Uniform(0, 2)'}
      injection: {r: 1, n_t: 0, alpha_t: 0}
      data: {estimator: cmb-bb, source: noise-free, noise: 100, beam: 0, sky_fraction: 0.8, multipoles: [2, 30]}
      seed: 1
      """;

  @Test
  void quadrupoleIsDrawnLessItsNoiseWithItsCosmicVariance(@TempDir Path work) throws IOException {
    Path out = work.resolve("out");
    assertThat(Cli.run("fisher", Runs.write(work, "run.yaml", RUN), "--out", out).succeeded().err())
        .contains("optimistic")
        .doesNotContain("warning");
    assertThat(out.resolve("summary.json")).content().contains("optimistic");
    double[] heights =
        Files.readAllLines(out.resolve("b_modes.drawn.csv")).stream()
            .filter(row -> row.contains("Data less noise") || row.contains("Error bar"))
            .map(row -> row.split(","))
            .filter(cells -> Double.parseDouble(cells[cells.length - 2]) == 2)
            .mapToDouble(cells -> Double.parseDouble(cells[cells.length - 1]))
            .sorted()
            .toArray();
    double sky = 0.01492;
    double sigma =
        (sky + 3 / Math.PI * Math.pow(100 * Math.PI / 10_800, 2)) * Math.sqrt(2 / (0.8 * 5));
    assertClose(heights, new double[] {sky - sigma, sky, sky + sigma}, 0.002);
  }
}
