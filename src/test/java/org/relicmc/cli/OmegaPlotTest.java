package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.cli.Drawing.Mark;
import org.relicmc.cli.Drawing.Panel;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Vectors;

/** The plot of Ω(f) shows what a user asks of it. */
@Tag("slow")
class OmegaPlotTest extends FinishedFolder {
  private static final double H2 = 0.678 * 0.678;
  private static final double COLUMN_POINTS = 8.6 / 2.54 * 72;

  /** A PDF's coordinates have about five digits. */
  private static final double EXACT = 1e-3;

  private Drawing plot(Path run, Object... options) throws IOException {
    Cli.Result result =
        Cli.run("plot", run, "--out", out, "--parameters=omega_ref", options).succeeded();
    assertThat(result.err()).doesNotContain("warning");
    return new Drawing(out.resolve("omega.pdf"));
  }

  private static Curve curve(Mark mark) {
    return new Curve("", mark.x(), mark.y());
  }

  @Test
  void theAxesHaveTheChosenQuantityAndEnds() throws IOException {
    Drawing drawing =
        plot(
            base,
            "--quantity=h2-omega",
            "--frequency-range=0.1mHz:1",
            "--omega-range=1e-14:2e-9",
            "--hide=data");
    Panel panel = drawing.panel(0, "xy");
    assertClose(panel.ends(), new double[] {1e-4, 1, 1e-14, 2e-9}, EXACT);
    assertThat(drawing.text()).contains("h^2Ω").doesNotContain("Binned");
    assertThat(panel.marks(style -> style.filled() && style.rgb() == 0)).isEmpty();

    Mark injection = panel.mark("Injection");
    assertClose(injection.y(), Vectors.filled(injection.y().length, H2 * 1e-11), EXACT);
    // The band of a flat spectrum is that of its amplitude, also beyond the data.
    Mark band = panel.mark("Background, 68%");
    assertClose(Vectors.max(band.x()), 1, EXACT);
    double median =
        Cli.number(base.resolve("summary.json"), "parameters", "omega_ref", "quantiles", "0.5");
    assertThat(List.of(band.contains(0.5, H2 * median), band.contains(0.5, median)))
        .containsExactly(true, false);
  }

  /**
   * At low frequencies, Ω = 4π²f³/3H0² × S_n/R with the noises of the mission's requirements, and R
   * = 3/10 for A.
   */
  @Test
  void theNoiseIsLisasAndAnotherSensitivityScalesWithItsSnrAndTime() throws IOException {
    Path longer =
        Runs.write(
            out,
            "longer.yaml",
            Files.readString(home.resolve("run.yaml"))
                .replace("duration: 1 yr", "duration: 100 yr"));
    Panel panel =
        plot(
                base,
                "--noise",
                "--sensitivity",
                longer,
                "--label",
                longer + "=Century",
                "--sensitivity=lisa",
                "--snr=10")
            .panel(0, "xy");

    double f = 1e-3;
    double acceleration =
        9e-30
            * (1 + Math.pow(4e-4 / f, 2))
            * (1 + Math.pow(f / 8e-3, 4))
            / Math.pow(2 * Math.PI * f, 4);
    double position = 225e-24 * (1 + Math.pow(2e-3 / f, 4));
    double strain = (position + 4 * acceleration) / (2.5e9 * 2.5e9) / 0.3;
    double omega =
        4 * Math.PI * Math.PI * f * f * f / (3 * Math.pow(67.8 / 3.0856776e19, 2)) * strain;
    // The arms are 0.05 radians long here.
    assertClose(panel.mark("Noise, channel A").y()[0], omega, 0.01);

    Curve own = curve(panel.mark("Sensitivity"));
    assertClose(curve(panel.mark("Century")).at(3e-3), own.at(3e-3) / 10, 0.01);

    // A and E together, for 4 years: SNR² = 2 T ∫ (Ω / Ω_noise)² df, nearly all of it in this band.
    Mark noise = panel.mark("Noise");
    double integral =
        Vectors.sum(
            Vectors.of(
                noise.x().length - 1,
                i -> (noise.x()[i + 1] - noise.x()[i]) / noise.y()[i] / noise.y()[i + 1]));
    assertClose(
        Vectors.min(panel.mark("LISA, 4 yr").y()),
        10 / Math.sqrt(2 * 4 * 31_557_600 * integral),
        0.02);
  }

  @Test
  void aModelThatIsDrawnBeyondItsValiditySaysSo() {
    Path pulsars = out.resolve("pulsars");
    Cli.run(
            "run",
            "src/test/resources/release-e2f6d4b/pulsars.yaml",
            "--out",
            pulsars,
            "--no-plots")
        .succeeded();
    assertThat(
            Cli.run("plot", pulsars, "--no-plots", "--frequency-range=1nHz:1Hz").succeeded().err())
        .contains("beyond the data", "cutoff_frequency");
    assertThat(
            Cli.run("plot", pulsars, "--no-plots", "--frequency-range=1nHz:30nHz")
                .succeeded()
                .err())
        .doesNotContain("beyond the data");
  }

  @Test
  void aCurvesFileIsTakenInItsOwnQuantity() throws IOException {
    Path file = Runs.write(out, "probe.txt", "0.1 1e-12\n10 1e-15\n100 1e-11\n");
    Panel panel =
        plot(
                base,
                "--sensitivity={file: " + file + ", quantity: h2-omega}",
                "--sensitivity={file: " + file + ", quantity: omega, label: Plain}")
            .panel(0, "xy");
    assertClose(panel.mark("probe").y(), new double[] {1e-12 / H2, 1e-15 / H2, 1e-11 / H2}, EXACT);
    assertClose(panel.mark("Plain").y(), new double[] {1e-12, 1e-15, 1e-11}, EXACT);
    assertClose(panel.ends()[1], 100, EXACT);
    assertThat(panel.ends()[2]).isLessThan(1e-15);
  }

  @Test
  void labelsStayTextAndWithinTheColumnOverTheTruthOfAnotherModel() throws IOException {
    String label =
        "White dwarfs & <b>50%</b> of \\input{x}, which go on for far more than the width of one"
            + " column";
    Path run =
        run(
            "other",
            "signal.0.label='" + label + "'",
            "signal.1.label=Strings",
            "sampler.ess=400",
            "truth.signal=[{model: galactic, cleaning_time: 4 yr}, {model: log-normal}]",
            "injection={galactic_amplitude: 1, omega_peak: 1e-11, peak_frequency: 3 mHz,"
                + " peak_width: 3}",
            "prior.alpha=0");
    Drawing drawing = plot(run);
    assertThat(drawing.text())
        .contains(label.replace(" ", ""), "Strings,68%", "Injectedforegrounds");
    assertThat(drawing.textEnd()).isLessThan(COLUMN_POINTS);
    Mark truth = drawing.panel(0, "xy").mark("Injection");
    assertClose(
        truth.y(),
        Vectors.map(truth.x(), f -> 1e-11 * Math.exp(-Math.pow(Math.log(f / 3e-3) / 3, 2) / 2)),
        EXACT);

    Cli.run(
            "compare",
            base,
            run,
            "--out",
            out.resolve("both"),
            "--parameters=omega_ref",
            "--quantity=h2-omega",
            "--label=galactic=Galaxy")
        .succeeded();
    Drawing both = new Drawing(out.resolve("both/omega.pdf"));
    assertThat(both.panel(0, "xy").marks("Galaxy")).hasSize(2);
    assertClose(both.panel(0, "xy").marks("Injection").get(0).y()[0], H2 * 1e-11, EXACT);
    assertThat(Files.readAllLines(out.resolve("both/omega.csv")))
        .map(row -> row.split(",")[0])
        .containsOnly("run", "1", "2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--quantity=h2omega | h2-omega",
        "--frequency-range=1Hz:1mHz | LOW below HIGH",
        "--frequency-range=1km:2km | unit",
        "--omega-range=0:1 | logarithmic",
        "--hide=dta | data",
        "--label=galactc=x | galactic",
        "--sensitivity=lissa | lisa",
        "--sensitivity=pom.xml | say what the curve holds",
        "--sensitivity={file: none.txt, quantity: omega} | no such file"
      })
  void aBadOptionIsNamedBeforeAnythingIsWritten(String option, String words) {
    Cli.run("plot", base, "--out", out.resolve("none"), option).refused(words);
    assertThat(out.resolve("none")).doesNotExist();
  }
}
