package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.support.Seed;

/** Runs every example in runs/, and every sh and java block of the docs, as a reader would. */
@DisabledOnOs(OS.WINDOWS)
class ExamplesTest {
  @TempDir static Path home;

  @BeforeAll
  static void layOutACheckout() throws IOException {
    for (String name : List.of("runs", "priors", "validation")) {
      CompatibilityTest.copy(Path.of(name), home.resolve(name));
    }
    // A stand-in for the LIGO-Virgo release, which the project does not ship.
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(1).stream());
    Files.write(
        home.resolve("runs/data/C_O1_O2_O3.dat"),
        IntStream.range(20, 1000)
            .mapToObj(f -> f + " " + normal.sample() * 1e-12 * f * f * f + " " + 1e-12 * f * f * f)
            .toList());
    String launcher =
        Cli.java("-XX:TieredStopAtLevel=1").stream()
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" ", "#!/bin/sh\nexec ", " \"$@\"\n"));
    assertThat(Runs.write(home, "relicmc", launcher).toFile().setExecutable(true)).isTrue();
  }

  private static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> paths = Files.list(Path.of(folder))) {
      return paths.filter(path -> path.toString().endsWith(ending)).sorted().toList();
    }
  }

  static List<Path> runs() throws IOException {
    return files("runs", ".yaml");
  }

  static Stream<Path> pages() throws IOException {
    return Stream.concat(Stream.of(Path.of("README.md")), files("docs", ".md").stream());
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(page))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("runs")
  void anExampleRunConvergesAndEveryCommandTakesIt(Path run, @TempDir Path out) {
    List<Object> common = List.of(home.resolve(run), "--out", out, "--no-plots");
    assertThat(Cli.run("run", common).succeeded().out()).contains("Converged.");
    Cli.run("fisher", common).succeeded();
    Cli.run("sensitivity", common, "--points", 50).succeeded();
    boolean injected = !run.endsWith("lvk-o3.yaml");
    Cli.run("calibrate", common, "--injections", 2, "--from", injected ? "injection" : "prior")
        .succeeded();
    assertThat(out.resolve("injections.csv")).content().doesNotContain("failed", "unconverged");
    if (injected) {
      Cli.run("snr", common).succeeded();
      Experiment experiment = RunFile.read(home.resolve(run), RunFile.Request.of()).experiment();
      double amplitude = experiment.injection()[0];
      Cli.run(
              "scan",
              common,
              "--grid",
              experiment.model().names().get(0) + "=" + amplitude / 2 + ":" + amplitude + ":2")
          .succeeded();
      assertThat(out.resolve("scan.csv")).content().doesNotContain("failed", "unconverged");
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void theCommandsOfAPageSucceedAndItsLinksExist(Path page, @TempDir Path work) throws Exception {
    CompatibilityTest.copy(home, work.resolve("checkout"));
    // Maven is what runs this test, so its lines are left to CI.
    String script = String.join("", blocks(page, "sh")).replaceAll("(?m)^mvn .*$", "");
    Cli.finish(
            new ProcessBuilder("sh", "-ec", "exec >/dev/null\n" + script)
                .directory(work.resolve("checkout").toFile())
                .start())
        .succeeded();
    for (String settings : blocks(page, "yaml")) {
      Cli.run(
              "fisher",
              Runs.write(work.resolve("checkout/runs"), "page.yaml", settings),
              "--out",
              work.resolve("page"),
              "--force",
              "--no-plots")
          .succeeded();
    }
    Pattern.compile("]\\((?!http)([^)#]+)")
        .matcher(Files.readString(page))
        .results()
        .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
  }

  @Test
  void theLibraryExampleFitsItsLine(@TempDir Path work) throws Exception {
    Path source = Runs.write(work, "Line.java", blocks(Path.of("docs/library.md"), "java").get(0));
    List<String> java = Cli.java("-Xmx256m");
    String classes = java.get(java.size() - 2);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", classes, source.toString()))
        .isZero();
    String out =
        Cli.finish(Cli.start(java.get(0), "-cp", classes + File.pathSeparator + work, "Line"))
            .succeeded()
            .out();
    // Least squares gives a slope of 1.97 ± 0.2/√10.
    assertThat(out).contains("converged: true", "slope = 1.97 +/- 0.06");
  }
}
