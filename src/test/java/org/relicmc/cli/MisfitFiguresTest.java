package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/** What the figures of the residuals and of a spline draw. */
@Tag("slow")
class MisfitFiguresTest {
  private static final String RUN =
      """
      truth: {signal: {model: log-normal}}
      injection: {omega_peak: 1e-11, peak_frequency: 3 mHz, peak_width: 0.3}
      signal: {model: power-law, reference_frequency: 3 mHz}
      prior: {omega_ref: 'Uniform(0, 1e-10)', alpha: 0}
      data: {estimator: cross-spectrum, source: noise-free, detector: lisa, duration: 1 yr,
             band: [1 mHz, 9 mHz], segment_width: 1 mHz}
      sampler: {ess: 400}
      seed: 1
      """;

  @TempDir Path work;

  /** The x or the y of each mark of one series in a figure's numbers. */
  private double[] drawn(String figure, String series, boolean x) throws IOException {
    return Files.readAllLines(work.resolve("out/" + figure + ".drawn.csv")).stream()
        .filter(row -> row.contains(series))
        .map(row -> row.split(","))
        .mapToDouble(cells -> Double.parseDouble(cells[cells.length - (x ? 2 : 1)]))
        .toArray();
  }

  @Test
  void theResidualsAreTheDataLessTheFitOverTheirSigma() throws IOException {
    Path file = Runs.write(work, "run.yaml", RUN);
    assertThat(Cli.run("fisher", file, "--out", work.resolve("out")).succeeded().out())
        .contains("THE MODEL DOES NOT FIT");
    Table data = Session.read(file).observations().get(0).table();
    double fitted = Cli.number(work.resolve("out/summary.json"), "fisher", "estimate", "omega_ref");
    double[] pulls =
        Vectors.of(data.rows(), i -> (data.column("c")[i] - fitted) / data.column("sigma")[i]);
    assertThat(drawn("residuals", ",Data,", false)).containsExactly(pulls, within(1e-6));
    double[] shaded = drawn("residuals", "Greatest misfit", true);
    // The shaded rows are those whose weighted mean lies most σ from the fit.
    double[] weights = Vectors.map(data.column("sigma"), sigma -> 1 / sigma);
    double most = 0;
    double[] ends = {};
    for (int from = 0; from < pulls.length; from++) {
      for (int size = 1; from + size <= pulls.length; size++) {
        double sigmas =
            Math.abs(ArrayMath.dot(weights, from, pulls, from, size))
                / Math.sqrt(ArrayMath.dot(weights, from, weights, from, size));
        ends =
            sigmas > most
                ? Vectors.select(data.column("frequency"), new int[] {from, from + size - 1})
                : ends;
        most = Math.max(most, sigmas);
      }
    }
    assertThat(new double[] {Vectors.min(shaded), Vectors.max(shaded)})
        .containsExactly(ends, within(1e-4));
  }

  /** No segment's centre lies below the second knot, so only the prior limits the first. */
  @Test
  void aKnotThatNoDataReachIsShaded() throws IOException {
    Cli.run(
            "run",
            Runs.write(work, "run.yaml", RUN),
            "--out",
            work.resolve("out"),
            Cli.set(
                "truth.signal={model: power-law, reference_frequency: 3 mHz}",
                "injection={omega_ref: 1e-10, alpha: 0}",
                "signal={model: spline, interpolation: linear, knots: [1 mHz, 1.44 mHz, 9 mHz]}",
                "prior={log10_omega_*: 'Uniform(-12, -9)'}"))
        .succeeded();
    assertThat(Vectors.max(drawn("spline", "Only the prior", true)))
        .isCloseTo(1.2e-3, within(1e-9));
    assertThat(drawn("spline", "Knot that the data measure", true))
        .containsExactly(new double[] {1.44e-3, 9e-3}, within(1e-9));
    assertThat(drawn("spline", "Knot that the data measure", false))
        .containsExactly(new double[] {1e-10, 1e-10}, within(2e-12));
  }
}
