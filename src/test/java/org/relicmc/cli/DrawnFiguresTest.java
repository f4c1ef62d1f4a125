package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.cli.Drawing.Mark;
import org.relicmc.cli.Drawing.Panel;
import org.relicmc.cli.Drawing.Style;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.Vectors;

/** Each kind of figure shows what the tables, the chains or a closed form say. */
@Tag("slow")
class DrawnFiguresTest {
  private static final String RUN =
      """
      signal: {model: power-law, reference_frequency: 2 mHz}
      define: {thrice: 3 * alpha}
      prior: {omega_ref: 'Uniform(0, 1e-10)', alpha: 'Uniform(-3, 3)'}
      injection: {omega_ref: 2e-12, alpha: 0.5}
      data: {estimator: segmented, source: simulated, detector: lisa, duration: 1 yr, periods: 50,
             band: [1 mHz, 10 mHz], segment_width: 0.25 mHz}
      sampler: {ess: 4000}
      seed: 1
      """;
  private static final Path FROZEN = Path.of("src/test/resources/release-e2f6d4b");

  /** The SNR for 5% of false alarms and 95% of detections: twice the Gaussian's 95% quantile. */
  private static final double THRESHOLD = 2 * 1.6448536;

  /** A PDF's coordinates have about five digits. */
  private static final double EXACT = 1e-3;

  @TempDir static Path home;
  private static Path file;
  private static Path run;
  private static double[] omegas;
  private static double[] alphas;

  @TempDir Path out;

  @BeforeAll
  static void sample() throws IOException {
    file = Runs.write(home, "run.yaml", RUN);
    run = home.resolve("run");
    Cli.run("run", file, "--out", run).succeeded();
    omegas = samples(run, 0);
    alphas = samples(run, 1);
  }

  private static double[] samples(Path folder, int parameter) throws IOException {
    List<String> rows = new ArrayList<>();
    for (int chain = 1; chain <= 4; chain++) {
      rows.addAll(Files.readAllLines(folder.resolve("chain_" + chain + ".txt")));
    }
    return rows.stream()
        .mapToDouble(row -> Double.parseDouble(row.trim().split("\\s+")[2 + parameter]))
        .toArray();
  }

  private static double[] column(Path csv, String name) throws IOException {
    List<String> lines = Files.readAllLines(csv);
    int index = List.of(lines.get(0).split(",")).indexOf(name);
    return lines.stream()
        .skip(1)
        .mapToDouble(l -> Double.parseDouble(l.split(",")[index]))
        .toArray();
  }

  private static double fisher(String... keys) throws IOException {
    return Double.parseDouble(
        Json.text(Json.at(Json.read(run.resolve("summary.json")), "fisher"), keys));
  }

  private static double fractionBelow(double[] values, double limit) {
    return Arrays.stream(values).filter(value -> value < limit).count() / (double) values.length;
  }

  private static double fractionInside(List<Mark> rings, double[] x, double[] y) {
    return IntStream.range(0, x.length)
            .filter(i -> rings.stream().filter(ring -> ring.contains(x[i], y[i])).count() % 2 == 1)
            .count()
        / (double) x.length;
  }

  private static void assertLine(Mark line, double[] x, double[] y) {
    assertClose(line.x(), x, EXACT);
    assertClose(line.y(), y, EXACT);
  }

  private static void assertDots(List<Mark> dots, double[] x, double[] y) {
    assertClose(dots.stream().mapToDouble(dot -> dot.x()[0]).toArray(), x, EXACT);
    assertClose(dots.stream().mapToDouble(dot -> dot.y()[0]).toArray(), y, EXACT);
  }

  /** A marginal's Fisher curve is this Gaussian, scaled to its peak. */
  private static void assertGaussian(Mark curve, double centre, double sigma) {
    double peak = Vectors.max(curve.y());
    assertThat(Vectors.map(curve.y(), y -> y / peak))
        .containsExactly(
            Vectors.map(curve.x(), x -> Math.exp(-Math.pow((x - centre) / sigma, 2) / 2)),
            within(3e-3));
  }

  @Test
  void theCornerHasTheInjectionTheContoursAndFishersEllipses() throws IOException {
    Panel joint = new Drawing(run.resolve("corner.pdf")).panel(1, "");
    assertClose(joint.marks("Injection").get(0).x(), new double[] {2e-12, 2e-12}, EXACT);
    assertClose(joint.marks("Injection").get(1).y(), new double[] {0.5, 0.5}, EXACT);
    // The contours come from these very samples, so only their smoothing is allowed for.
    assertThat(fractionInside(joint.marks("Posterior, 68%"), omegas, alphas))
        .isCloseTo(0.68, within(0.025));
    assertThat(fractionInside(joint.marks("Posterior, 95%"), omegas, alphas))
        .isCloseTo(0.95, within(0.012));
    double rho = fisher("correlation", "omega_ref", "alpha");
    assertThat(joint.marks("Fisher")).hasSize(2);
    for (int k = 0; k < 2; k++) {
      Mark ellipse = joint.marks("Fisher").get(k);
      double[] u = standardised(ellipse.x(), "omega_ref");
      double[] v = standardised(ellipse.y(), "alpha");
      assertClose(
          Vectors.of(
              u.length, i -> (u[i] * u[i] - 2 * rho * u[i] * v[i] + v[i] * v[i]) / (1 - rho * rho)),
          Vectors.filled(u.length, -2 * Math.log(k == 0 ? 0.32 : 0.05)),
          5e-3);
    }
  }

  private static double[] standardised(double[] values, String name) throws IOException {
    double estimate = fisher("estimate", name);
    double sigma = fisher("sigma", name);
    return Vectors.map(values, value -> (value - estimate) / sigma);
  }

  @Test
  void aMarginalIsShadedBetweenItsQuantilesUnderFishersGaussian() throws IOException {
    Panel first = new Drawing(run.resolve("corner.pdf")).panel(0, "");
    assertGaussian(
        first.mark("Fisher"), fisher("estimate", "omega_ref"), fisher("sigma", "omega_ref"));
    // The shading ends on the density's grid.
    Map.of("Posterior, 68%", 0.16, "Posterior, 95%", 0.025)
        .forEach(
            (legend, tail) -> {
              double[] shaded = first.mark(legend).x();
              assertClose(fractionBelow(omegas, Vectors.min(shaded)), tail, 0.15);
              assertClose(1 - fractionBelow(omegas, Vectors.max(shaded)), tail, 0.15);
            });
  }

  @Test
  void theMeasuredCombinationsAreThoseOfTheSummary() throws IOException {
    List<?> all =
        (List<?>) Json.at(Json.read(run.resolve("summary.json")), "fisher", "combinations");
    Drawing drawing = new Drawing(run.resolve("corner_measured.pdf"));
    double[][] combined = new double[2][];
    for (int k = 0; k < 2; k++) {
      Object combination = all.get(k);
      double ofOmega = Double.parseDouble(Json.text(combination, "coefficients", "ln omega_ref"));
      double ofAlpha = Double.parseDouble(Json.text(combination, "coefficients", "alpha"));
      combined[k] =
          Vectors.of(omegas.length, s -> ofOmega * Math.log(omegas[s]) + ofAlpha * alphas[s]);

      Panel marginal = drawing.panel(2 * k, "");
      double sigma = Double.parseDouble(Json.text(combination, "sigma"));
      assertGaussian(
          marginal.mark("Fisher"), Double.parseDouble(Json.text(combination, "value")), sigma);
      assertThat(marginal.mark("Injection").x()[0])
          .isCloseTo(ofOmega * Math.log(2e-12) + ofAlpha * 0.5, within(0.01 * sigma));
    }
    // The contours come from these very samples, so only their smoothing is allowed for.
    Panel joint = drawing.panel(1, "");
    assertThat(fractionInside(joint.marks("Posterior, 68%"), combined[0], combined[1]))
        .isCloseTo(0.68, within(0.025));
    assertThat(fractionInside(joint.marks("Posterior, 95%"), combined[0], combined[1]))
        .isCloseTo(0.95, within(0.012));
  }

  @Test
  void aDefinedQuantityHasItsInjectionAndForecast() throws IOException {
    Panel thrice = new Drawing(run.resolve("corner_derived.pdf")).panel(0, "");
    assertClose(thrice.mark("Injection").x()[0], 1.5, EXACT);
    assertGaussian(
        thrice.mark("Fisher"), 3 * fisher("estimate", "alpha"), 3 * fisher("sigma", "alpha"));
  }

  @Test
  void theBandOfOmegaHoldsItsFractionOfThePosteriorsSpectra() throws IOException {
    Panel panel = new Drawing(run.resolve("omega.pdf")).panel(0, "xy");
    Mark injection = panel.mark("Injection");
    assertClose(injection.y(), Vectors.map(injection.x(), f -> 2e-12 * Math.sqrt(f / 2e-3)), EXACT);
    for (Map.Entry<String, Double> band :
        Map.of("Posterior, 68%", 0.16, "Posterior, 95%", 0.025).entrySet()) {
      Mark edge = panel.mark(band.getKey());
      int points = edge.x().length;
      for (int i = 0; i < points; i += 7) {
        double f = edge.x()[i];
        double[] spectra =
            Vectors.of(omegas.length, s -> omegas[s] * Math.pow(f / 2e-3, alphas[s]));
        double tail = band.getValue();
        // The band is of 1000 samples or more: 5 binomial errors give under 1 false alarm in
        // 10,000.
        assertThat(fractionBelow(spectra, edge.y()[i]))
            .isCloseTo(
                i < points / 2 ? tail : 1 - tail, within(5 * Math.sqrt(tail * (1 - tail) / 1000)));
      }
    }
    // The lowest point of a power-law-integrated curve is the faintest flat spectrum that is seen.
    Cli.run(
            "snr",
            file,
            "--out",
            out,
            "--no-plots",
            "--solve",
            "omega_ref",
            Cli.set("injection.alpha=0"))
        .succeeded();
    assertClose(
        Vectors.min(panel.mark("Sensitivity").y()),
        Cli.number(out.resolve("snr.json"), "limit"),
        0.02);
  }

  @Test
  void theTableOfOmegaIsTheBandThatIsDrawn() throws IOException {
    Panel panel = new Drawing(run.resolve("omega.pdf")).panel(0, "xy");
    Path csv = run.resolve("omega.csv");
    double[] hz = column(csv, "frequency");
    for (String mass : List.of("68", "95")) {
      double[] edge = panel.mark("Posterior, " + mass).y();
      assertClose(Arrays.copyOf(edge, hz.length), column(csv, "omega_lower_" + mass), EXACT);
      assertClose(
          Vectors.of(hz.length, i -> edge[2 * hz.length - 1 - i]),
          column(csv, "omega_upper_" + mass),
          EXACT);
    }
    assertClose(
        column(csv, "h2_omega_injection"),
        Vectors.map(hz, f -> 0.678 * 0.678 * 2e-12 * Math.sqrt(f / 2e-3)),
        1e-9);
  }

  @Test
  void eachFigureHasItsMarksInAFile() throws IOException {
    assertThat(Cli.contents(run).keySet())
        .filteredOn(name -> name.endsWith(".png"))
        .hasSizeGreaterThan(5)
        .allSatisfy(
            png ->
                assertThat(Files.readAllLines(run.resolve(png.replace(".png", ".drawn.csv"))))
                    .hasSizeGreaterThan(3));
    List<String[]> rows =
        Files.readAllLines(run.resolve("corner.drawn.csv")).stream()
            .map(row -> row.split(","))
            .filter(row -> row[0].equals("2") && row[3].equals("Posterior 68%"))
            .toList();
    Mark drawn = new Drawing(run.resolve("corner.pdf")).panel(1, "").mark("Posterior, 68%");
    assertClose(
        rows.stream().mapToDouble(row -> Double.parseDouble(row[6])).toArray(), drawn.x(), EXACT);
    assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row[7])).toArray())
        .containsExactly(drawn.y(), within(EXACT));
  }

  @Test
  void aComparisonGivesEachRunItsContoursAndItsSpectrum() throws IOException {
    Path louder = out.resolve("louder");
    Cli.run("run", file, "--out", louder, "--no-plots", Cli.set("injection.omega_ref=2.5e-12"))
        .succeeded();
    Cli.run("compare", run, louder, "--labels", "Faint,Loud", "--out", out.resolve("both"))
        .succeeded();
    Panel joint = new Drawing(out.resolve("both/corner.pdf")).panel(1, "");
    assertThat(fractionInside(joint.marks("Faint").subList(1, 2), omegas, alphas))
        .isCloseTo(0.68, within(0.025));
    assertThat(
            fractionInside(
                joint.marks("Loud").subList(1, 2), samples(louder, 0), samples(louder, 1)))
        .isCloseTo(0.68, within(0.025));
    Panel spectra = new Drawing(out.resolve("both/omega.pdf")).panel(0, "xy");
    Mark inner = spectra.marks("Loud").get(1);
    assertThat(inner.contains(2e-3, Vectors.median(samples(louder, 0)))).isTrue();
    assertThat(inner.contains(2e-3, Vectors.median(omegas))).isFalse();
  }

  /** Ω = (8π⁴/H0²) f⁵ T ρ², and the stand-in densities peak at known ρ. */
  @Test
  void aViolinIsWidestAtItsBinsMostProbablePower() throws IOException {
    Cli.run("run", FROZEN.resolve("pulsars.yaml"), "--out", out).succeeded();
    List<Mark> violins =
        new Drawing(out.resolve("omega.pdf")).panel(0, "xy").marks("Free spectrum");
    double seconds = 10 * 31_557_600;
    double hubble = 67.8 / 3.0856776e19;
    double[] peaks = {-6.3, -6.95, -7.33};
    assertThat(violins).hasSize(3);
    for (int bin = 0; bin < 3; bin++) {
      Mark violin = violins.get(bin);
      double f = (bin + 1) / seconds;
      double right = Vectors.max(violin.x());
      assertClose(Math.sqrt(Vectors.min(violin.x()) * right), f, EXACT);
      double[] widest =
          IntStream.range(0, violin.x().length)
              .filter(i -> violin.x()[i] == right)
              .mapToDouble(i -> violin.y()[i])
              .toArray();
      double rho =
          Math.sqrt(
              Vectors.median(widest)
                  * hubble
                  * hubble
                  / (8 * Math.pow(Math.PI, 4) * Math.pow(f, 5) * seconds));
      // Half a step of the densities' grid, and a step of the drawing's.
      assertThat(Math.log10(rho)).isCloseTo(peaks[bin], within(0.06));
    }
  }

  @Test
  void theSensitivityCurvesAreTheirTablesColumns() throws IOException {
    Cli.run("sensitivity", file, "--out", out, "--points", 30).succeeded();
    Path csv = out.resolve("sensitivity.csv");
    double[] hz = column(csv, "frequency");
    Drawing drawing = new Drawing(out.resolve("sensitivity.pdf"));
    List<String> endings = List.of("strain", "omega", "h2_omega", "response", "noise");
    for (int k = 0; k < endings.size(); k++) {
      Panel panel = drawing.panel(k, "xy");
      assertLine(panel.mark("michelson"), hz, column(csv, "michelson_" + endings.get(k)));
      if (k < 3) {
        assertLine(panel.mark("power"), hz, column(csv, "power_law_integrated_" + endings.get(k)));
      }
    }
    assertLine(
        drawing.panel(1, "xy").mark("signal"),
        hz,
        Vectors.map(hz, f -> 2e-12 * Math.sqrt(f / 2e-3)));
    assertLine(drawing.panel(5, "x").marks(style -> true).get(0), hz, column(csv, "pair_gamma"));
  }

  /**
   * The threshold's line gives the scale of heights, and the curve spans all but 5% at each end.
   */
  @Test
  void theSnrGrowsToItsTotal() throws IOException {
    Cli.run("snr", file, "--out", out, Cli.set("injection.omega_ref=5e-13")).succeeded();
    Pixels panel = new Pixels(out.resolve("snr.png"), 0);
    double top = THRESHOLD / panel.level(Pixels.GREY);
    double[] hz = column(out.resolve("snr.csv"), "frequency");
    double[] snr = column(out.resolve("snr.csv"), "snr_below");
    assertClose(snr[snr.length - 1], Cli.number(out.resolve("snr.json"), "snr"), EXACT);
    for (int i = 0; i < hz.length; i += hz.length / 9) {
      double across = (0.05 + Math.log(hz[i] / hz[0]) / Math.log(hz[hz.length - 1] / hz[0])) / 1.1;
      assertThat(top * panel.heightAt(Math.max(0.05, Math.min(0.95, across)), Pixels.BLUE))
          .isCloseTo(snr[i], within(0.02 * top));
    }
  }

  @Test
  void aGridShowsItsSnrsOrItsLimits() throws IOException {
    List<Object> grid = List.of("snr", file, "--grid", "alpha=1:3:3", Cli.set("prior="));
    Cli.run(grid, "--out", out).succeeded();
    double[] alpha = {1, 2, 3};
    Panel snrs = new Drawing(out.resolve("snr_grid.pdf")).panel(0, "y");
    assertDots(
        snrs.marks(Style::filled), alpha, column(out.resolve("snr_grid.csv"), "background_snr"));
    assertClose(snrs.mark("threshold").y()[0], THRESHOLD, EXACT);

    Cli.run(grid, "--out", out, "--force", "--solve", "omega_ref").succeeded();
    double[] low = column(out.resolve("snr_grid.csv"), "low");
    Panel limits = new Drawing(out.resolve("snr_grid.pdf")).panel(0, "y");
    assertLine(limits.marks(new Style(Pixels.BLUE, false, false)::equals).get(0), alpha, low);
    Mark detectable = limits.marks("detectable").get(1);
    assertThat(detectable.contains(2.01, 1.02 * low[1])).isTrue();
    assertThat(detectable.contains(2.01, 0.98 * low[1])).isFalse();
  }

  @Test
  void theEstimatedSpectrumAndItsPullsAreTheTables() throws IOException {
    Cli.run(
            "spectrum",
            file,
            "--out",
            out,
            "--method",
            "ensemble",
            "--bins",
            4,
            Cli.set("injection.omega_ref=2e-11"))
        .succeeded();
    Path csv = out.resolve("spectrum.csv");
    double[] hz = column(csv, "frequency");
    double[] power = column(csv, "strain_power");
    double[] sigma = column(csv, "strain_power_sigma");
    double[] truth = column(csv, "true_strain_power");
    Drawing drawing = new Drawing(out.resolve("spectrum.pdf"));
    Panel estimates = drawing.panel(0, "xy");
    assertDots(estimates.marks("positive"), hz, power);
    assertLine(estimates.mark("1σ error"), hz, sigma);
    assertLine(estimates.mark("truth"), hz, truth);
    assertThat(
            drawing.panel(1, "x").marks("positive").stream()
                .mapToDouble(dot -> dot.y()[0])
                .toArray())
        .containsExactly(
            Vectors.of(hz.length, i -> (power[i] - truth[i]) / sigma[i]), within(0.02));
  }

  @Test
  void theProbabilityCurvesCountTheRanks() throws IOException {
    int injections = 8;
    Cli.run(
            "calibrate",
            file,
            "--out",
            out,
            "--injections",
            injections,
            "--from",
            "prior",
            Cli.set("sampler.ess=100", "prior.omega_ref=Uniform(2e-12, 4e-12)"))
        .succeeded();
    Drawing drawing = new Drawing(out.resolve("pp.pdf"));
    for (Map.Entry<String, String> name : Map.of("omega_ref", "Ω", "alpha", "α").entrySet()) {
      double[] ranks = column(out.resolve("injections.csv"), name.getKey() + "_rank");
      for (int residual = 0; residual < 2; residual++) {
        Mark curve = drawing.panel(residual, "").mark(name.getValue());
        for (int i = 0; i < curve.x().length; i++) {
          double level = curve.x()[i];
          assertThat(curve.y()[i] + residual * level)
              .isBetween(
                  fractionBelow(ranks, level - EXACT) - EXACT,
                  fractionBelow(ranks, level + EXACT) + EXACT);
        }
      }
    }
    // Of 8 fair coins, 0 or 1 heads has the probability 0.035, and 0 heads 0.004.
    Mark band = drawing.panel(0, "").mark("95% band");
    assertThat(List.of(0.9, 1.1, 6.9, 7.1))
        .map(heads -> band.contains(0.5, heads / injections))
        .containsExactly(false, true, true, false);
  }

  @Test
  void aScansMapColoursEachPointByItsRatioAndPartsTheDetectable() throws IOException {
    Cli.run(
            "scan",
            file,
            "--out",
            out,
            "--grid",
            "omega_ref=2e-14:2e-12:3:log",
            "--grid",
            "alpha=0:1:2",
            Cli.set("sampler.ess=200", "prior.alpha=", "data.source=noise-free", "define="))
        .succeeded();
    Path csv = out.resolve("scan.csv");
    double[] omega = column(csv, "omega_ref");
    double[] alpha = column(csv, "alpha");
    double[] ratio = column(csv, "omega_ref_ratio");
    double[] snr = column(csv, "snr");
    Drawing drawing = new Drawing(out.resolve("scan.pdf"));
    Panel map = drawing.panel(0, "x");
    List<String> classes = new ArrayList<>();
    for (int i = 0; i < omega.length; i++) {
      int point = i;
      double r = ratio[i];
      classes.add(
          r < 0.5
              ? "below 0.5"
              : r < 0.8 ? "0.5 to" : r < 0.9 ? "0.8 to" : r < 1.1 ? "0.9 to" : "1.1 to");
      assertThat(map.marks(Style::filled))
          .filteredOn(cell -> cell.contains(omega[point], alpha[point]))
          .singleElement()
          .extracting(Mark::style)
          .isEqualTo(drawing.legend(classes.get(i)));
    }
    // A weak signal's SNR is proportional to its amplitude. The first two rows are the faintest.
    Mark threshold = map.mark("SNR 3.29");
    assertThat(threshold.x()).hasSize(2);
    for (int end = 0; end < 2; end++) {
      int row = (int) Math.round(threshold.y()[end]);
      assertThat(threshold.y()[end]).isCloseTo(alpha[row], within(EXACT));
      assertClose(threshold.x()[end], omega[row] * THRESHOLD / snr[row], 0.02);
    }
    assertThat(classes).contains("0.9 to", "0.5 to");
  }

  /** A weak signal's SNR is proportional to its amplitude. */
  @Test
  void aScanAlongOneAxisHasItsRatiosAndItsThreshold() throws IOException {
    Cli.run(
            "scan",
            file,
            "--out",
            out,
            "--grid",
            "omega_ref=2e-14:5e-13:2:log",
            Cli.set("sampler.ess=200", "prior.alpha=", "data.source=noise-free", "define="))
        .succeeded();
    Path csv = out.resolve("scan.csv");
    Panel panel = new Drawing(out.resolve("scan.pdf")).panel(0, "xy");
    assertDots(
        panel.marks(Style::filled).stream().filter(mark -> mark.x().length == 1).toList(),
        column(csv, "omega_ref"),
        column(csv, "omega_ref_ratio"));
    assertClose(panel.mark("SNR 3.29").x()[0], 2e-14 * THRESHOLD / column(csv, "snr")[0], 0.02);
  }

  @Test
  void aSeriesShowsItsPowerOverTheModelsAndTheTimeThatWasKept() throws IOException {
    Cli.run(
            "simulate",
            FROZEN.resolve("series.yaml"),
            "--series",
            "--out",
            out,
            Cli.set("data.duration=4 d", "injection.omega_ref=1e-6"))
        .succeeded();
    Cli.run(
            "simulate",
            out.resolve("series.yaml"),
            "--out",
            out.resolve("reduced"),
            Cli.set("data.exclude_times=[1 d, 2 d]", "injection.omega_ref=5e-7"))
        .succeeded();
    Drawing drawing = new Drawing(out.resolve("reduced/series.pdf"));
    // The signal is far above the noise, and twice the model's. Each of 12 points averages 250
    // modes, so 5 errors give 1 false alarm in 100,000.
    assertThat(
            drawing
                .panel(0, "x")
                .marks(style -> style.filled() && !style.equals(drawing.legend("2σ"))))
        .hasSize(12)
        .allSatisfy(dot -> assertClose(dot.y()[0], 2, 5 / Math.sqrt(250)));
    assertThat(
            drawing.panel(1, "").marks("Time kept").stream()
                .flatMapToDouble(kept -> Arrays.stream(kept.x(), 0, 2))
                .toArray())
        .containsExactly(new double[] {0, 1, 2, 4}, within(0.03));
  }

  /** Two chains that climb steadily, the first wholly below the second. */
  @Test
  void theTracesAndRanksFollowTheChains() throws IOException {
    Path table =
        Runs.write(
            out,
            "chains.csv",
            IntStream.range(0, 400)
                .mapToObj(i -> i / 200 + "," + Math.pow(i / 399.0, 2) + "\n")
                .collect(Collectors.joining("", "chain,x\n", "")));
    Cli.run("summarize", table, "--burn-in", 0, "--out", out.resolve("seen"));
    Pixels paths = new Pixels(out.resolve("seen/traces.png"), 0);
    Pixels ranks = new Pixels(out.resolve("seen/traces.png"), 1);
    double uniform = ranks.level(Pixels.GREY);
    for (double fraction : new double[] {0.1, 0.4, 0.9}) {
      // The values 0 to 1 span all but 5% at each end.
      assertThat(1.1 * paths.heightAt(fraction, Pixels.BLUE) - 0.05)
          .isCloseTo(Math.pow(199 * fraction / 399, 2), within(0.015));
      assertThat(1.1 * paths.heightAt(fraction, Pixels.VERMILION) - 0.05)
          .isCloseTo(Math.pow((200 + 199 * fraction) / 399, 2), within(0.015));
      assertClose(
          ranks.heightAt(fraction, fraction < 0.5 ? Pixels.BLUE : Pixels.VERMILION),
          2 * uniform,
          0.03);
    }
  }

  /** A moving sum of 4 has the autocorrelation 1 − lag/4, and then 0. Its error here is 0.01. */
  @Test
  void theAutocorrelationIsAMovingSums() throws IOException {
    double[] x = Closeness.normals(1, 40_003);
    Path table =
        Runs.write(
            out,
            "chains.csv",
            IntStream.range(0, 40_000)
                .mapToObj(i -> i / 10_000 + "," + (x[i] + x[i + 1] + x[i + 2] + x[i + 3]) + "\n")
                .collect(Collectors.joining("", "chain,x\n", "")));
    Path seen = out.resolve("seen");
    Cli.run("summarize", table, "--burn-in", 0, "--out", seen).succeeded();
    Pixels panel = new Pixels(seen.resolve("autocorrelation.png"), 0);
    // The axis holds the lags below 4τ, and its top is 5% of the span above 1.
    int lastLag =
        (int) (4 * Cli.number(seen.resolve("summary.json"), "parameters", "x", "tau")) - 1;
    double zero = panel.level(Pixels.GREY);
    for (int lag = 1; lag < 8; lag++) {
      assertThat((panel.heightAt((double) lag / lastLag, Pixels.BLUE) - zero) / (1.05 / 1.1 - zero))
          .isCloseTo(Math.max(0, 1 - lag / 4.0), within(0.05));
    }
  }

  /** The iterations span the frame but for 0.3 at each end, and the values but for 5%. */
  @Test
  void thePathOfTheFitIsTheSummarys() throws IOException {
    Cli.run("fisher", file, "--out", out, Cli.set("fisher.start={omega_ref: 8e-12, alpha: -1}"))
        .succeeded();
    List<?> path = (List<?>) Json.at(Json.read(out.resolve("summary.json")), "fisher", "path");
    double[] alpha =
        Vectors.of(path.size(), i -> Double.parseDouble(Json.text(path.get(i), "values", "alpha")));
    assertThat(alpha).hasSizeGreaterThan(4).startsWith(new double[] {-1}, within(1e-9));
    Pixels panel = new Pixels(out.resolve("newton_raphson.png"), 1);
    for (int i = 0; i < alpha.length; i++) {
      assertThat(1.1 * panel.heightAt((i + 0.3) / (alpha.length - 0.4), Pixels.VERMILION) - 0.05)
          .isCloseTo(
              (alpha[i] - Vectors.min(alpha)) / (Vectors.max(alpha) - Vectors.min(alpha)),
              within(0.02));
    }
  }
}
