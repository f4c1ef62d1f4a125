package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.ReferenceData;
import org.relicmc.Runs;
import org.relicmc.io.table.Delimiter;
import org.relicmc.support.Seed;

@Tag("slow")
class SummarizeCommandTest {
  @TempDir Path folder;

  private Path summarize(Object... arguments) {
    Path out = folder.resolve("summary");
    Cli.Result result = Cli.run("summarize", arguments, "--out", out, "--force");
    assertThat(result.code()).as(result.err()).isIn(0, 3);
    return out.resolve("summary.json");
  }

  /** Rows of weight, cost and normal columns with a mean of 10 times their number. */
  private static String gaussianRows(int rows, int columns, long seed) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(seed).stream());
    return IntStream.range(0, rows)
        .mapToObj(
            row ->
                IntStream.range(0, columns)
                    .mapToObj(c -> " " + (10 * c + normal.sample()))
                    .collect(Collectors.joining("", "1 0", "\n")))
        .collect(Collectors.joining());
  }

  @Test
  void ourOwnFolderAndItsExportsGiveTheRunsNumbers() throws IOException {
    Path run = folder.resolve("run");
    Cli.run("run", Runs.write(folder, "r.yaml", Runs.BASE), "--out", run, "--no-plots").succeeded();
    Cli.run("export", run).succeeded();
    for (Path source :
        List.of(run, run.resolve("chain"), run.resolve("chain.h5"), run.resolve("stan"))) {
      Path summary = summarize(source, "--no-plots");
      for (String key : List.of("mean", "sd", "rhat", "ess_bulk", "ess_tail", "tau")) {
        assertThat(Cli.number(summary, "parameters", "beta", key))
            .as("%s of %s", key, source)
            .isCloseTo(
                Cli.number(run.resolve("summary.json"), "parameters", "beta", key),
                withinPercentage(1e-4));
      }
    }
  }

  @Test
  void itSaysWhatItReadAndPlotsRaggedOrWeightedSamples() throws IOException {
    Runs.write(folder, "g_1.txt", "# weight minuslogpost x y\n" + gaussianRows(3000, 2, 1));
    Runs.write(folder, "g_2.txt", "# weight minuslogpost x y\n" + gaussianRows(7, 2, 2));
    Path out = folder.resolve("g-out");
    assertThat(Cli.run("summarize", folder.resolve("g"), "--out", out).succeeded().err())
        .contains("2 chain(s), 3007 rows", "parameters: x, y", "weight: weight");
    assertThat(out.resolve("traces.png")).exists();
    Path draws = Runs.write(folder, "d.txt", gaussianRows(3000, 3, 1));
    Cli.Result result =
        Cli.run(
                "summarize",
                draws,
                "--columns=-,-,log_weight,x,y",
                "--burn-in",
                0.3,
                "--out",
                out,
                "--force")
            .succeeded();
    assertThat(result.out() + result.err())
        .contains("Enough weighted draws", "no burn-in", "3000 rows")
        .doesNotContain("Converged", "two halves");
    assertThat(Cli.text(out.resolve("summary.json"), "source", "columns", "log_weight"))
        .isEqualTo("[log_weight]");
    assertThat(out.resolve("traces.png")).doesNotExist();
  }

  @Test
  void aNamedColumnWithNoValuesIsReported() throws IOException {
    Path stan = Runs.write(folder, "e.csv", "lp__,a,b\n" + "0,1,\n0,2,\n0,4,\n".repeat(10));
    assertThat(Cli.run("summarize", stan, "--out", folder.resolve("e"), "--no-plots").err())
        .contains("the column 'b' is empty");
  }

  @Test
  void weightsCountAsRepeatsAndChainsMayBeNumberedWithGaps() throws IOException {
    Runs.write(folder, "c.paramnames", "a  a_1\nb* \\beta\n");
    Runs.write(folder, "c_1.txt", "9 0 100 100\n3 0 1 5\n1 0 2 6\n");
    Runs.write(folder, "c_3.txt", "9 0 100 100\n2 0 4 5\n");
    Runs.write(folder, "c_4.txt", "9 0 100 100\n4 0 0 7\n");
    Path summary = summarize(folder.resolve("c"), "--burn-in", 1);
    assertThat(Cli.number(summary, "parameters", "a", "mean")).isCloseTo(1.3, within(1e-12));
    assertThat(Cli.number(summary, "parameters", "a", "sd"))
        .isCloseTo(Math.sqrt(3.9 - 1.69), within(1e-12));
    assertThat(Cli.number(summary, "derived", "b", "mean")).isCloseTo(5.9, within(1e-12));
  }

  @Test
  void judgesAnyonesForecast() throws IOException {
    Path first =
        Runs.write(folder, "g.1.txt", "# weight minuslogpost x y\n" + gaussianRows(3000, 2, 1));
    Runs.write(folder, "g.2.txt", "# weight minuslogpost x y\n" + gaussianRows(3000, 2, 2));
    Map<String, String> reasons =
        Map.of(
            "1 0\n0 1",
            "[]",
            "1 0\n0 2",
            "[non-gaussian]",
            "1 0.7\n0.7 1",
            "[non-gaussian]",
            "1 1\n1 1",
            "[singular]");
    for (Map.Entry<String, String> forecast : reasons.entrySet()) {
      Path covmat = Runs.write(folder, "f.covmat", "# y x\n" + forecast.getKey() + "\n");
      assertThat(
              Cli.text(
                  summarize(folder.resolve("g"), "--covmat", covmat, "--centre", "x=0,y=10"),
                  "comparison",
                  "reasons"))
          .isEqualTo(forecast.getValue());
    }
    Cli.run("summarize", first, "--covmat", folder.resolve("f.covmat"), "--centre", "x=0")
        .refused("needs a value for 'y'");
    Cli.run(
            "summarize",
            first,
            "--covmat",
            Runs.write(folder, "bad.covmat", "# x y\n1 2\n2 1\n"),
            "--centre",
            "x=0,y=0")
        .refused("not a covariance");
  }

  @Test
  void savedWarmUpIsLeftOutAndNamesStayText() throws IOException {
    Path stan =
        Runs.write(
            folder,
            "fit.csv",
            "# num_warmup = 2\n"
                + "# save_warmup = 1\n"
                + "lp__,energy__,../<b>\n"
                + "0,0,99\n"
                + "0,0,99\n"
                + "# Adaptation terminated\n"
                + "0,0,1\n"
                + "0,0,2\n"
                + "0,0,6\n");
    Path summary = summarize(stan);
    assertThat(Cli.number(summary, "parameters", "../<b>", "mean")).isEqualTo(3);
    assertThat(summary.resolveSibling("report.html")).content().doesNotContain("<b>");
    assertThat(summary.resolveSibling("corner/1d_..__b_.csv")).exists();
  }

  static Stream<String> awkwardChains() {
    return Stream.of(
        gaussianRows(500, 1, 1),
        gaussianRows(300, 8, 1),
        gaussianRows(20, 3, 1),
        gaussianRows(1, 2, 1),
        gaussianRows(300, 2, 1).replace("\n", " 7\n"),
        gaussianRows(300, 2, 1).replace("\n", " nan\n"),
        gaussianRows(600, 2, 1).replaceAll("0 -[\\d.E-]+", "0 0"));
  }

  @ParameterizedTest
  @MethodSource("awkwardChains")
  void awkwardChainsStillGiveAPicture(String rows) throws IOException {
    BufferedImage image =
        ImageIO.read(
            summarize(Runs.write(folder, "awkward.txt", rows))
                .resolveSibling("corner.png")
                .toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    long blue = Arrays.stream(pixels).filter(rgb -> (rgb & 0xFF) > (rgb >> 16 & 0xFF) + 40).count();
    // The legend's swatches alone have about 1,500 blue pixels.
    assertThat(blue).isGreaterThan(2500).isLessThan(pixels.length / 2);
  }

  @Test
  void diagnosticsMatchThePosteriorPackage() throws IOException {
    Path blocker = ReferenceData.path("diagnostics/blocker");
    Path summary =
        summarize(
            blocker.resolve("blocker.1.csv"),
            blocker.resolve("blocker.2.csv"),
            "--no-plots",
            "--parameters",
            "d");
    List<List<String>> rows =
        Files.readAllLines(blocker.resolve("reference_posterior.csv")).stream()
            .map(Delimiter.COMMA::split)
            .toList();
    assertThat(rows).hasSize(49);
    for (List<String> row : rows.subList(1, rows.size())) {
      for (String key : List.of("rhat", "ess_bulk", "ess_tail")) {
        double expected =
            Double.parseDouble(
                row.get(rows.get(0).indexOf(key.equals("rhat") ? "rhat_rank" : key)));
        assertThat(Cli.number(summary, "parameters", row.get(0), key))
            .as("%s of %s", key, row.get(0))
            .isCloseTo(expected, within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"getdist/gd", "cobaya/cb"})
  void momentsMatchGetDist(String root) throws IOException {
    Path chains = ReferenceData.path("chains/" + root);
    Path summary = summarize(chains, "--no-plots");
    List<String> lines = Files.readAllLines(chains.resolveSibling("getdist-1.7.7.margestats"));
    for (String line : lines.subList(3, lines.size())) {
      String[] cells = line.split("\\s+");
      String group = cells[0].endsWith("*") ? "derived" : "parameters";
      assertThat(Cli.number(summary, group, cells[0].replace("*", ""), "mean"))
          .isCloseTo(Double.parseDouble(cells[1]), withinPercentage(1e-5));
      assertThat(Cli.number(summary, group, cells[0].replace("*", ""), "sd"))
          .isCloseTo(Double.parseDouble(cells[2]), withinPercentage(1e-5));
    }
  }
}
