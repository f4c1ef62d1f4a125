package org.relicmc.cli;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;

/** The folder of a finished run, and a way to make more like it. */
abstract class FinishedFolder {

  private static final String RUN =
      """
      signal:
        - {model: galactic, cleaning_time: 4 yr}
        - {model: power-law, reference_frequency: 3 mHz}
      define: {squared: omega_ref^2}
      prior: {galactic_amplitude: 'Uniform(0.5, 1.5)', omega_ref: 'LogUniform(1e-13, 1e-9)'}
      injection: {omega_ref: 1e-11, alpha: 0, galactic_amplitude: 1}
      data: {estimator: single, source: simulated, detector: lisa, channels: A, duration: 1 yr, band: [1 mHz, 10 mHz], segment_width: 0.5 mHz}
      sampler: {ess: 2000}
      seed: 1
      """;

  @TempDir static Path home;

  @TempDir Path out;

  static Path run(String name, String... overrides) {
    Cli.run(
            "run",
            Runs.write(home, "run.yaml", RUN),
            Cli.set(overrides),
            "--out",
            home.resolve(name),
            "--no-plots")
        .succeeded();
    return home.resolve(name);
  }

  static Path base;

  @BeforeAll
  static void runOnce() {
    base = run("base");
  }
}
