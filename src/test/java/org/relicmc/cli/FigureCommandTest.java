package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.Runs;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.io.chains.ChainFiles;
import org.relicmc.io.chains.ChainJudgement;
import org.relicmc.io.chains.ChainRequest;
import org.relicmc.io.results.FinishedRuns;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.io.text.Json;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** 'plot' and 'compare'. */
@Tag("slow")
class FigureCommandTest extends FinishedFolder {

  /** The text of a PDF that is so many centimetres wide, all of which must be in embedded fonts. */
  private static String text(Path pdf, double centimetres) throws IOException {
    try (PDDocument document = Loader.loadPDF(pdf.toFile())) {
      assertClose(document.getPage(0).getMediaBox().getWidth() / 72 * 2.54, centimetres, 1e-3);
      DoubleStream.Builder sizes = DoubleStream.builder();
      String text =
          new PDFTextStripper() {
            @Override
            protected void processTextPosition(TextPosition glyph) {
              assertThat(glyph.getFont().isEmbedded()).isTrue();
              sizes.add(Math.abs(glyph.getTextMatrix().getScalingFactorX()));
              super.processTextPosition(glyph);
            }
          }.getText(document);
      assertThat(Vectors.median(sizes.build().toArray())).isBetween(6.5, 9.5);
      return text;
    }
  }

  @Test
  void aRunIsDrawnAgainAtAColumnsWidthWithItsInjectionAndForecast() throws IOException {
    assertThat(
            Cli.run(
                    "plot",
                    base,
                    "--parameters",
                    "squared,log10_omega_ref",
                    "--label",
                    "squared=Power & more",
                    "--range",
                    "log10_omega_ref=-11.1:-10.9",
                    "--no-titles",
                    "--out",
                    out)
                .succeeded()
                .err())
        .contains("leaves out galactic_amplitude");
    assertThat(text(out.resolve("corner.pdf"), 8.6))
        .contains("Power & more", "Fisher", "Injection", "−11.0")
        .doesNotContain("=");
    assertThat(text(out.resolve("omega.pdf"), 8.6)).contains("Galactic binaries");
    assertThat(Files.readAllLines(out.resolve("constraints.tex")))
        .filteredOn(line -> line.contains(" & "))
        .map(line -> line.split(" & "))
        .map(cells -> cells[0] + " " + cells[1] + " " + cells.length)
        .containsExactly(
            "Parameter Injected 5",
            "$\\mathrm{Power\\ \\&\\ more}$ $1 \\times 10^{-22}$ 5",
            "$\\log_{10}\\,\\Omega_\\mathrm{ref}$ $-11$ 5");
    Cli.run("plot", base, "--width", "5in", "--out", out).succeeded();
    assertThat(text(out.resolve("corner.pdf"), 12.7)).contains("=");
    assertThat(out.resolve("constraints.tex"))
        .content()
        .containsSubsequence("\\Omega_\\mathrm{ref}", "A_\\mathrm{gal}");
  }

  @Test
  void theForecastIsCarriedByTheChainRule() throws IOException {
    FinishedRun run = finished(base, warning -> {});
    double estimate = Cli.number(base.resolve("summary.json"), "fisher", "estimate", "omega_ref");
    double sigma = Cli.number(base.resolve("summary.json"), "fisher", "sigma", "omega_ref");
    Forecast forecast = run.forecast().orElseThrow().linear();
    assertClose(forecast.sigma(forecast.drawable("squared")), 2 * estimate * sigma, 1e-6);
    assertClose(
        forecast.sigma(forecast.drawable("log10_omega_ref")),
        sigma / estimate / Math.log(10),
        1e-6);
    assertClose(
        forecast.correlation(forecast.drawable("squared"), forecast.drawable("galactic_amplitude")),
        Cli.number(
            base.resolve("summary.json"),
            "fisher",
            "correlation",
            "omega_ref",
            "galactic_amplitude"),
        1e-6);
  }

  @Test
  void aFolderOfTheFirstReleaseIsDrawn() throws IOException {
    Cli.copy(Path.of("src/test/resources/format-1/run"), out.resolve("old"));
    Cli.run("plot", out.resolve("old")).succeeded();
    assertThat(text(out.resolve("old/corner.pdf"), 8.6)).contains("Fisher", "Injection");
  }

  @Test
  void aChoiceThatCannotBeDrawnIsRefused() {
    Map.of(
            "--parameters=omega_rf",
            "omega_ref",
            "--range=omega_ref=0:1",
            "logarithmic",
            "--range=squared=1:2",
            "is not drawn",
            "--width=8",
            "--width must be",
            "--label=x=y",
            "no 'x'")
        .forEach(
            (option, cause) ->
                Cli.run("plot", base, option, "--out", out.resolve("none")).refused(cause));
    Cli.run("compare", base, "--out", out.resolve("none")).refused("from 2 to 7");
    Cli.run("compare", base, base, "--out", out.resolve("none")).refused("named twice");
    assertThat(out.resolve("none")).doesNotExist();
  }

  private Object compared(Path first, Path second, String field) throws IOException {
    Object json =
        Json.parse(
            Cli.run("compare", first, second, "--json", "--no-plots", "--out", out, "--force")
                .succeeded()
                .out());
    return Json.at(((List<?>) Json.at(json, "bayes_factors")).get(0), field);
  }

  /**
   * A prior that is twice as wide, where the likelihood is nil, halves the evidence. Within 4.5
   * errors: 1 false alarm in 100,000.
   */
  @Test
  void theSameDataGiveABayesFactor() throws IOException {
    Cli.run("simulate", home.resolve("run.yaml"), "--out", home.resolve("sky")).succeeded();
    Path wide =
        run(
            "wide",
            "prior.omega_ref=LogUniform(1e-15, 1e-7)",
            "data.source=" + home.resolve("sky/data.csv"),
            "seed=2");
    assertThat(Double.parseDouble(compared(base, wide, "log_bayes_factor").toString()))
        .isCloseTo(
            -Math.log(2),
            within(
                4.5
                    * Double.parseDouble(
                        compared(base, wide, "log_bayes_factor_error").toString())));
    assertThat(
            compared(
                    wide,
                    run(
                        "longer",
                        "data.source=" + home.resolve("sky/data.csv"),
                        "data.duration=2 yr"),
                    "reason")
                .toString())
        .contains("data differ");
    Files.delete(home.resolve("sky/data.csv"));
    assertThat(compared(base, wide, "reason").toString()).contains("nothing shows");
  }

  @Test
  void otherDataAndOtherPeoplesChainsGiveNone() throws IOException {
    Path other = run("other", "seed=2");
    assertThat(compared(base, other, "reason").toString()).contains("data differ");
    double[] normals = Closeness.normals(1, 2000);
    Path table =
        Runs.write(
            home,
            "theirs.csv",
            "omega_ref,x\n"
                + IntStream.range(0, 1000)
                    .mapToObj(i -> (1e-11 + 2e-13 * normals[i]) + "," + normals[1000 + i] + "\n")
                    .collect(Collectors.joining()));
    assertThat(
            Cli.run(
                    "compare",
                    base,
                    other,
                    table,
                    "--labels",
                    "One <b>",
                    "Two",
                    "Theirs",
                    "--out",
                    out,
                    "--force")
                .succeeded()
                .out())
        .contains("only a run of relicmc has an evidence");
    assertThat(text(out.resolve("corner.pdf"), 8.6)).contains("One <b>", "Two", "Theirs");
    assertThat(text(out.resolve("omega.pdf"), 8.6)).contains("Two").doesNotContain("Theirs");
    assertThat(out.resolve("report.html")).content().doesNotContain("<b>");
  }

  @Test
  void aMaximumOnABoundHasNoFisherErrorHereEither() throws IOException {
    Path faint =
        run(
            "faint",
            "injection.omega_ref=0",
            "prior.omega_ref=Uniform(0, 1e-10)",
            "define=",
            "data.source=simulated",
            "injection.galactic_amplitude=0.4",
            "prior.galactic_amplitude=Uniform(0.9, 1.5)");
    assertThat(Cli.text(faint.resolve("summary.json"), "fisher", "outcome")).isEqualTo("at-bound");
    assertThat(finished(faint, warning -> {}).forecast()).isEmpty();
  }

  /** Free noise has a default of 1, which is no injection. */
  @Test
  void dataFromAFileHaveNoInjection() throws IOException {
    Cli.run("simulate", home.resolve("run.yaml"), "--out", out).succeeded();
    Path real =
        run(
            "real",
            "injection=",
            "prior.alpha=0",
            "prior.noise_pos=Uniform(0.5, 2)",
            "data.source=" + out.resolve("data.csv"));
    assertThat(finished(real, warning -> {}).truth().byName()).isEmpty();
    assertThat(
            Runs.posterior(
                    Runs.SINGLE
                        .replace("[A, E, T]", "A")
                        .replace("simulated", "'" + out.resolve("data.csv") + "'")
                        .replace(
                            "[1e-4, 0.05], segment_width: 1e-4",
                            "[1e-3, 0.01], segment_width: 5e-4"),
                    "signal={model: power-law, reference_frequency: 3 mHz}",
                    "injection=",
                    "prior={omega_ref: 'Uniform(0, 1e-8)', alpha: 0, noise_pos: 'Uniform(0.5, 2)'}")
                .experiment()
                .trueValues()
                .byName())
        .isEmpty();
  }

  @Test
  void aRunFileThatHasGainedAComponentIsNotTrusted() throws IOException {
    Path edited = out.resolve("edited");
    Cli.copy(
        run(
            "single",
            "signal={model: power-law, reference_frequency: 3 mHz}",
            "prior.galactic_amplitude=",
            "injection.galactic_amplitude=",
            "injection.omega_ref=1e-10"),
        edited);
    String settings = Files.readString(edited.resolve("run.yaml"));
    Files.writeString(
        edited.resolve("run.yaml"),
        settings
            .replaceFirst(
                "(?s)signal:\\n.*?\\n(?=\\w)",
                "signal: [{model: power-law, reference_frequency: 3 mHz}, {model: galactic,"
                    + " cleaning_time: 4 yr}]\n")
            .replace("injection:\n", "injection:\n  galactic_amplitude: 1\n"));
    List<String> warnings = new ArrayList<>();
    assertThat(finished(edited, warnings::add).setup()).isEmpty();
    assertThat(warnings).singleElement().asString().contains("have changed since the run");
  }

  private static FinishedRun finished(Path folder, Consumer<String> warnings) {
    ChainFiles chains = ChainFiles.read(List.of(folder), new ChainRequest(0, 0));
    return FinishedRuns.of(
        chains, ChainJudgement.of(chains).faults(), RunFile.Request.of(), warnings);
  }

  /** One walker of 64 never moves, which R-hat does not see. */
  @Test
  void aStuckWalkerInAnotherProgramsChainIsNoConvergence() {
    double[] x = Closeness.normals(1, 64 * 200);
    for (boolean stuck : new boolean[] {false, true}) {
      Path chain =
          Runs.write(
              out,
              "chain.txt",
              IntStream.range(0, x.length)
                  .mapToObj(i -> (stuck && i % 64 == 5 ? 0.1 : x[i]) + "\n")
                  .collect(Collectors.joining("", "# walkers = 64\n# a\n", "")));
      FinishedRun run = finished(chain, warning -> {});
      assertThat(run.summary().shortfalls()).allMatch(shortfall -> shortfall.contains("is stuck"));
      assertThat(run.converged()).isEqualTo(!stuck);
    }
  }

  /**
   * Its relative error is that of omega_ref, though its variance is beyond the range of a double.
   */
  @Test
  void aTinyDefinedQuantityHasItsFisherErrorInEveryTable() throws IOException {
    String define = "define={tiny: 1e-200 * omega_ref}";
    Path tiny = run("tiny", define);
    double sigma =
        1e-200 * Cli.number(tiny.resolve("summary.json"), "fisher", "sigma", "omega_ref");
    Forecast carried = finished(tiny, warning -> {}).forecast().orElseThrow();
    assertClose(carried.linearSigma(carried.drawable("tiny")), sigma, 1e-6);
    Cli.run("plot", tiny, "--parameters", "tiny", "--no-plots", "--out", out).succeeded();
    assertThat(out.resolve("constraints.tex")).content().contains("tiny").doesNotContain("---");
    assertThat(
            Cli.run(
                    "fisher",
                    home.resolve("run.yaml"),
                    Cli.set(define),
                    "--no-plots",
                    "--out",
                    out.resolve("fit"))
                .succeeded()
                .out()
                .lines())
        .filteredOn(line -> line.startsWith("tiny"))
        .singleElement()
        .asString()
        .contains(" " + Numbers.significant(sigma, 3) + " ");
  }
}
