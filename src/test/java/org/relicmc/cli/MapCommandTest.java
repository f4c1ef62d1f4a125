package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.numerics.Vectors;

/**
 * Maps of a power law in four estimates of Ω with equal errors, where every number has a closed
 * form.
 */
class MapCommandTest {
  private static final double[] HZ = {20, 30, 45, 70};
  private static final double SIGMA = 1e-9;
  private static final List<String> GRID =
      List.of("--grid", "omega_ref=1e-10:1e-7:13:log", "--grid", "alpha=-2:3:21");

  @TempDir private Path work;

  private Cli.Result run(String command, Object... options) {
    Runs.write(
        work,
        "data.csv",
        "frequency,c,sigma\n"
            + Arrays.stream(HZ)
                .mapToObj(f -> f + ",0," + SIGMA + "\n")
                .collect(Collectors.joining()));
    Path file =
        Runs.write(
            work,
            "run.yaml",
            """
            signal: {model: power-law, reference_frequency: 25}
            prior: {omega_ref: 'Uniform(0, 1e-6)', alpha: 'Uniform(-5, 5)'}
            injection: {omega_ref: 1e-8, alpha: 0}
            data: {estimator: cross-spectrum, source: data.csv}
            seed: 1
            """);
    return Cli.run(
        command,
        file,
        options,
        List.of(options).contains("--out") ? List.of() : List.of("--out", work.resolve("out")));
  }

  /**
   * Σ (Ω/σ)² ln^n(f / 25 Hz), which is SNR² for n = 0, and an entry of the Fisher matrix of ln Ω
   * and α.
   */
  private static double moment(int n, double omega, double alpha) {
    return Arrays.stream(HZ)
        .map(
            f ->
                Math.pow(omega * Math.pow(f / 25, alpha) / SIGMA, 2)
                    * Math.pow(Math.log(f / 25), n))
        .sum();
  }

  private static void assertOnContour(
      Drawing.Mark line, DoubleBinaryOperator quantity, double level) {
    assertThat(line.x().length).isGreaterThan(20);
    assertThat(
            Vectors.of(
                line.x().length, k -> quantity.applyAsDouble(line.x()[k], line.y()[k]) / level))
        .containsOnly(new double[] {1}, within(0.02));
  }

  @Test
  void theSnrCanBeTheThreshold() throws IOException {
    run("snr", "--snr", 10, "--solve", "omega_ref", "--no-plots").succeeded();
    assertThat(Cli.number(work.resolve("out/snr.json"), "limit"))
        .isCloseTo(5 * SIGMA, within(1e-6 * SIGMA));
    run("snr", "--snr", 10, "--false-alarm", 0.1).refused("--snr sets the threshold");
    run("snr", "--snr", 0).refused("--snr must be above 0");
  }

  @Test
  @Tag("slow")
  void theMapOfTheSnrHasItsContours() throws IOException {
    run("snr", GRID, "--snr", 7).succeeded();
    Drawing.Panel map = new Drawing(work.resolve("out/snr_map.pdf")).panel(0, "x");
    assertOnContour(map.mark("SNR = 7"), (omega, alpha) -> Math.sqrt(moment(0, omega, alpha)), 7);
    Drawing.Mark aboveTen = map.mark("10 to 100");
    assertThat(aboveTen.contains(5.5e-9, 0)).isTrue();
    assertThat(aboveTen.contains(4.5e-9, 0)).isFalse();
  }
}
