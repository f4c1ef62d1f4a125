package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Runs;
import org.relicmc.numerics.Vectors;

class ProfileCommandTest {
  @TempDir private Path work;

  /** One estimate of a flat Ω, so that χ² is ((Ω − 5e-8) / 1e-8)². */
  private Cli.Result profile(Object... options) {
    Runs.write(
        work,
        "data.csv",
        "frequency,c,sigma\n20,5e-8,2e-8\n30,5e-8,2e-8\n40,5e-8,2e-8\n50,5e-8,2e-8\n");
    Path file =
        Runs.write(
            work,
            "run.yaml",
            """
            signal: {model: power-law, reference_frequency: 25}
            prior: {omega_ref: 'Uniform(0, 2e-7)', alpha: 0}
            data: {estimator: cross-spectrum, source: data.csv}
            sampler: {ess: 2000}
            seed: 1
            """);
    return Cli.run("profile", file, options, "--out", work.resolve("out"));
  }

  @Test
  void theTableHasOnlyTheGridAndTheIntervalsDoNotDependOnIt() throws IOException {
    Cli.Result result = profile("--grid", "omega_ref=4e-8:8e-8:2", "--no-plots").succeeded();
    assertThat(result.err()).doesNotContain("warning");
    assertThat(result.out())
        .containsPattern("profile \\(best fit\\) +5.00e-8 +4.00e-8 to 6.00e-8 +3.04e-8 to 6.96e-8");
    List<String> lines = Files.readAllLines(work.resolve("out/profile.csv"));
    assertThat(lines.get(0)).isEqualTo("omega_ref,delta_chi2");
    assertThat(
            lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[1]))
                .toArray())
        .containsExactly(new double[] {1, 9}, within(1e-4));
    assertThat(Cli.text(work.resolve("out/profile.json"), "wilks", "safe")).isEqualTo("true");
  }

  @Test
  @Tag("slow")
  void theFigureHasTheProfileAndFishersParabola() throws IOException {
    profile().succeeded();
    Drawing.Panel panel = new Drawing(work.resolve("out/profile.pdf")).panel(1, "");
    for (String name : List.of("Profile", "Fisher")) {
      Drawing.Mark curve = panel.mark(name);
      assertThat(curve.y())
          .as(name)
          .containsExactly(Vectors.map(curve.x(), x -> Math.pow(x / 1e-8 - 5, 2)), within(0.02));
    }
    assertThat(panel.marks("68% and 95%").get(0).x())
        .containsExactly(new double[] {4e-8, 6e-8}, within(1e-10));
  }

  @Test
  void badInputIsRefusedBeforeAnyWork() {
    profile("--parameter", "omega").refused("no parameter 'omega'", "omega_ref");
    profile("--parameter", "alpha").refused("'alpha' is fixed");
    profile("--grid", "omega_ref=-1:1:3").refused("values that omega_ref can take");
    profile("--grid", "omega_ref=0:1:3", "--parameter", "alpha").refused("give one of the two");
    profile("--set", "prior.alpha=Uniform(0, 1)").refused("the free ones are omega_ref and alpha");
    assertThat(work.resolve("out")).doesNotExist();
  }
}
