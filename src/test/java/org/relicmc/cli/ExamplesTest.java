package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.FreeSpectra;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.support.Seed;

/**
 * Runs every example in runs/, and every sh, yaml and java block of the docs, as a reader would.
 */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ExamplesTest {
  @TempDir static Path home;
  @TempDir static Path scratch;
  private static Path checkout;
  private static Path errors;
  private static Process server;

  @BeforeAll
  static void layOutACheckout() throws IOException {
    for (String name : List.of("runs", "priors", "validation")) {
      Cli.copy(Path.of(name), home.resolve(name));
    }
    // A stand-in for the LIGO-Virgo release, which the project does not ship.
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(1).stream());
    Files.write(
        home.resolve("runs/data/C_O1_O2_O3.dat"),
        IntStream.range(20, 1000)
            .mapToObj(f -> f + " " + normal.sample() * 1e-12 * f * f * f + " " + 1e-12 * f * f * f)
            .toList());
    // And one for NANOGrav's.
    FreeSpectra.write(home.resolve("runs/data/nanograv15"), FreeSpectra.gaussians());
    String launcher =
        """
        #!/bin/sh
        { printf '%s\\t' "$@"; echo; } >&3
        read -r code
        exit "$code"
        """;
    assertThat(Runs.write(home, "relicmc", launcher).toFile().setExecutable(true)).isTrue();
    checkout = Files.createDirectory(scratch.resolve("checkout"));
    errors = scratch.resolve("errors.txt");
    // With the launcher's settings, of which the last are for a long life, Java spends less of this
    // test compiling.
    String[] compilers =
        Pattern.compile("-XX:\\w*(Loop|Inline|Tier)\\w*=\\d+")
            .matcher(Files.readString(Path.of("src/dist/bin/relicmc")))
            .results()
            .map(MatchResult::group)
            .toArray(String[]::new);
    List<String> java = Cli.java(compilers);
    server =
        new ProcessBuilder(
                Cli.words(java.subList(0, java.size() - 1), CommandServer.class.getName()))
            .directory(checkout.toFile())
            .redirectError(Redirect.appendTo(errors.toFile()))
            .start();
  }

  @AfterAll
  static void stopTheServer() throws InterruptedException {
    server.destroyForcibly().waitFor();
  }

  /**
   * Runs a script in a fresh checkout, or a folder with only data. Its launcher hands each command
   * to the server.
   */
  private static void runInShell(String script, boolean tutorial)
      throws IOException, InterruptedException {
    Path used = Files.createTempDirectory(scratch, "used");
    for (Path old : files(checkout.toString(), "")) {
      Files.move(old, used.resolve(old.getFileName()));
    }
    for (Path part : tutorial ? List.of(home.resolve("runs/data")) : files(home.toString(), "")) {
      Cli.copy(part, checkout.resolve(part.getFileName()));
    }
    Files.writeString(errors, "");
    Process shell =
        new ProcessBuilder(
                "sh", "-ec", "exec 3>&1 >/dev/null\nPATH=\"$0:$PATH\"\n" + script, home.toString())
            .directory(checkout.toFile())
            .redirectError(Redirect.appendTo(errors.toFile()))
            .start();
    for (String command; (command = shell.inputReader().readLine()) != null; ) {
      server.outputWriter().append(command).append('\n').flush();
      String code = server.inputReader().readLine();
      assertThat(code).as("%s%n%s", command, Files.readString(errors)).isEqualTo("0");
      shell.outputWriter().append(code).append('\n').flush();
    }
    assertThat(shell.waitFor()).as(Files.readString(errors)).isZero();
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
    try (Stream<Path> all = Files.walk(Path.of("docs"))) {
      return Stream.concat(
          Stream.of("README.md", "CHANGELOG.md").map(Path::of),
          all.filter(path -> path.toString().endsWith(".md")).sorted())
          .toList()
          .stream();
    }
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(page))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  /** Whether a page runs it unchanged, which succeeds only if it converges. */
  private static boolean isRunByAPage(Path run) throws IOException {
    for (Path page : pages().toList()) {
      if (String.join("", blocks(page, "sh"))
          .lines()
          .anyMatch(
              line ->
                  line.replace(" --no-plots", "")
                      .replace("runs/", "")
                      .equals("relicmc run " + run.getFileName()))) {
        return true;
      }
    }
    return false;
  }

  @ParameterizedTest
  @MethodSource("runs")
  void anExampleRunConvergesAndEveryCommandTakesIt(Path run, @TempDir Path out) throws IOException {
    List<Object> common = List.of(home.resolve(run), "--out", out, "--no-plots");
    if (!isRunByAPage(run)) {
      assertThat(Cli.run("run", common).succeeded().out()).contains("Converged.");
    }
    Experiment experiment = Session.read(home.resolve(run)).experiment();
    if (experiment.surrogate().isPresent()) {
      Cli.run("fisher", common).refused("free spectrum");
      return;
    }
    Cli.run("fisher", common).succeeded();
    Cli.run("sensitivity", common, "--points", 50).succeeded();
    boolean injected = !run.endsWith("lvk-o3.yaml");
    Cli.run("calibrate", common, "--injections", 2, "--from", injected ? "injection" : "prior")
        .succeeded();
    assertThat(out.resolve("injections.csv")).content().doesNotContain("failed", "unconverged");
    if (injected) {
      Cli.run("snr", common).succeeded();
      double amplitude = experiment.truth().array()[0];
      Cli.run(
              "scan",
              common,
              "--grid",
              experiment.model().names().get(0)
                  + "="
                  + (amplitude > 0 ? amplitude / 2 : amplitude - 0.3)
                  + ":"
                  + amplitude
                  + ":2")
          .succeeded();
      assertThat(out.resolve("scan.csv")).content().doesNotContain("failed", "unconverged");
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void theCommandsOfAPageSucceedAndItsLinksExist(Path page, @TempDir Path work) throws Exception {
    // Maven is what runs this test, so its lines are left to CI.
    runInShell(
        String.join("", blocks(page, "sh")).replaceAll("(?m)^mvn.*$", ""),
        page.startsWith("docs/tutorials"));
    for (String settings : blocks(page, "yaml")) {
      Cli.run(
              "fisher",
              Runs.write(checkout.resolve("runs"), "page.yaml", settings),
              "--out",
              work.resolve("page"),
              "--force",
              "--no-plots")
          .succeeded();
    }
    for (MatchResult link :
        Pattern.compile("(?:]\\(|src=\")(?!http)([^)#\"]*)(?:#([^)]+))?")
            .matcher(Files.readString(page))
            .results()
            .toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(Files.readAllLines(target))
            .as("%s", link.group())
            .anyMatch(
                line ->
                    line.startsWith("#")
                        && line.toLowerCase(Locale.ROOT)
                            .replaceAll("^#+ |[^\\w -]", "")
                            .replace(' ', '-')
                            .equals(link.group(2)));
      }
    }
  }

  /** Compiles and runs one program of the library's page, and returns what it prints. */
  private static String libraryExample(Path work, int index, String name) throws Exception {
    Path source =
        Runs.write(
            work, name + ".java", blocks(Path.of("docs/reference/library.md"), "java").get(index));
    List<String> java = Cli.java("-Xmx256m");
    String classes = java.get(java.size() - 2);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", classes, source.toString()))
        .isZero();
    return Cli.finish(Cli.start(java.get(0), "-cp", classes + File.pathSeparator + work, name))
        .succeeded()
        .out();
  }

  /** For one amplitude of Gaussian data with fixed errors, all its ways to the SNR must agree. */
  @Test
  void theSessionExampleFindsOneSnrInEveryWay(@TempDir Path work) throws Exception {
    double[] snrs =
        libraryExample(work, 0, "Forecast")
            .lines()
            .mapToDouble(line -> Double.parseDouble(line.replaceFirst(".*: ", "")))
            .toArray();
    assertThat(snrs).hasSize(4).startsWith(snrs[0], snrs[0], snrs[0]);
    // Five errors of a width from 10,000 effective samples: a false alarm in 1e6.
    assertThat(snrs[3] / snrs[0]).isBetween(0.965, 1.035);
    assertThat(snrs[0]).isGreaterThan(5);
  }

  @Test
  void theLibraryExampleFitsItsLine(@TempDir Path work) throws Exception {
    // Least squares gives a slope of 1.97 ± 0.2/√10.
    assertThat(libraryExample(work, 1, "Line"))
        .contains("converged: true", "slope = 1.97 +/- 0.06");
  }
}
