package org.relicmc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Runs;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.io.runfile.Catalogue;
import org.relicmc.numerics.Vectors;
import picocli.CommandLine;

@Tag("slow")
class RunCommandTest {
  @TempDir Path folder;
  private Path file;
  private Path out;

  @BeforeEach
  void writeRunFile() throws IOException {
    file =
        Runs.write(
            Files.createDirectory(folder.resolve("données et plus")), "run file.yaml", Runs.BASE);
    out = folder.resolve("out");
  }

  private Cli.Result command(String name, Path to, Object... more) {
    return Cli.run(name, file, "--out", to, "--no-plots", more);
  }

  @Test
  void writesTheWholeFolder() throws IOException {
    Cli.Result result = Cli.run("run", file, "--out", out).succeeded();
    assertThat(result.out())
        .contains("Fisher", "omega_band*", "Fisher verdict: disagrees (prior-dominated)");
    assertThat(Cli.contents(out))
        .containsKeys(
            "chain_4.txt",
            "chain.ranges",
            "chain.covmat",
            "corner/1d_r.csv",
            "corner/2d_beta__alpha_t.csv",
            "corner/contours.json",
            "corner.png",
            "corner.pdf",
            "omega.png",
            "traces.png",
            "report.html",
            "constraints.tex");
    assertThat(Files.readAllLines(out.resolve("chain.paramnames")))
        .startsWith("r\tr", "beta\t\\beta", "alpha_t\t\\alpha_t", "n_t*\tn_t");
    Path summary = out.resolve("summary.json");
    assertThat(Cli.text(summary, "converged")).isEqualTo("true");
    assertThat(Cli.text(summary, "fixed", "noise_pos")).isEqualTo("1.0");
    assertThat(Cli.number(summary, "correlation", "beta", "alpha_t"))
        .isEqualTo(Cli.number(summary, "correlation", "alpha_t", "beta"))
        .isCloseTo(-0.996, within(0.001));
    assertThat(Cli.number(out.resolve("provenance.json"), "likelihood_calls"))
        .isGreaterThan(Cli.number(summary, "sampler", "samples") / 2);
  }

  @Test
  void theSecondColumnIsMinusLnPosteriorInOwnUnits() throws IOException {
    command("run", out).succeeded();
    LogLikelihood direct = LikelihoodTerm.product(Runs.terms(Runs.experiment()));
    double[] offsets =
        Files.readAllLines(out.resolve("chain_2.txt")).stream()
            .limit(100)
            .map(line -> Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .mapToDouble(
                row ->
                    row[1]
                        + direct.at(new double[] {row[2], row[3], row[4], 1, 1})
                        - Math.log(row[2]))
            .toArray();
    assertThat(Vectors.max(offsets) - Vectors.min(offsets)).isLessThan(PosteriorRun.ALLOWED_ERROR);
  }

  /** The seed is drawn afresh, so nothing here may depend on convergence. */
  @Test
  void theSameSeedGivesTheSameBytesOnAnyThreadsAndFromRunYaml() throws IOException {
    Cli.Result first =
        Cli.run("run", file, "--out", out, "--threads", 1, Cli.set(Runs.SIMULATED, "seed="));
    assertThat(first.code()).as(first.err()).isIn(0, 3);
    assertThat(
            Cli.run(
                    "run",
                    out.resolve("run.yaml"),
                    "--out",
                    folder.resolve("again"),
                    "--threads",
                    3)
                .code())
        .isEqualTo(first.code());
    assertThat(Cli.contents(folder.resolve("again"), "provenance.json"))
        .isEqualTo(Cli.contents(out, "provenance.json"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        Runs.SIMULATED,
        "data.source=noise-free",
        Runs.INTEGRATED,
        Runs.SINGLE,
        Runs.CROSS
      })
  void simulatedDataReadBackGiveTheSameChains(String design) throws IOException {
    command("simulate", out, Cli.set(Runs.R_ONLY, design)).succeeded();
    command("run", out, Cli.set(Runs.R_ONLY, design)).succeeded();
    String source =
        design.equals(Runs.CROSS)
            ? "data={estimator: cross-spectrum, source: '" + out.resolve("data.csv") + "'}"
            : "data.source=" + out.resolve("data.csv");
    command("run", folder.resolve("read"), Cli.set(Runs.R_ONLY, design, source)).succeeded();
    assertThat(folder.resolve("read/chain_1.txt"))
        .hasSameBinaryContentAs(out.resolve("chain_1.txt"));
  }

  @Test
  void atMaxStepsItWritesEverythingAndExitsWith3() throws IOException {
    Cli.Result result = Cli.run("run", file, "--out", out, Cli.set("sampler.max_steps=10"));
    assertThat(result.code()).as(result.err()).isEqualTo(3);
    assertThat(result.err()).contains("had not converged");
    assertThat(Cli.text(out.resolve("summary.json"), "converged")).isEqualTo("false");
    assertThat(out.resolve("report.html")).content().contains("did not converge");
    command("run", out, "--resume").succeeded();
  }

  @Test
  void otherResultsAreKeptUnlessForced() throws IOException {
    command("run", out).succeeded();
    Runs.write(out, "notes.txt", "mine");
    Map<String, String> before = Cli.contents(out);
    command("run", out, Cli.set(Runs.R_ONLY)).refused("prior.r", "--force");
    command("run", out, "--resume", "--force", Cli.set("injection.r=0.2"))
        .refused("cannot resume", "injection.r (0.1 there, 0.2 here)");
    command("run", out, "--resume", Cli.set("sampler.ess=100")).refused("sampler.ess");
    command("run", out, "--force", Cli.set("data.periods=0")).refused("periods");
    assertThat(Cli.contents(out)).isEqualTo(before);
    command("run", out, "--force", Cli.set(Runs.R_ONLY)).succeeded();
    assertThat(Cli.contents(out)).containsKey("notes.txt").doesNotContainKey("corner/1d_beta.csv");
  }

  @Test
  void commandsShareAFolderWithoutLosingAFile() throws IOException {
    command("fisher", out).succeeded();
    String alone = Cli.text(out.resolve("summary.json"), "fisher");
    command("run", out).succeeded();
    command("fisher", out).succeeded();
    assertThat(Cli.text(out.resolve("summary.json"), "fisher")).isEqualTo(alone);
    assertThat(Cli.text(out.resolve("summary.json"), "converged")).isEqualTo("true");
    assertThat(Cli.text(out.resolve("summary.fisher.json"), "fisher")).isEqualTo(alone);
  }

  @Test
  void filesThatAreNotOursAndInputsAreNotOverwritten() throws IOException {
    Path theirs = Runs.write(Files.createDirectory(out), "summary.json", "theirs");
    command("run", out).refused("not from relicmc");
    assertThat(theirs).hasContent("theirs");
    Path input = Runs.write(out, "run.yaml", "# my comments\n" + Runs.BASE);
    Cli.run("run", input, "--out", out, "--force").refused("is an input");
    assertThat(input).content().startsWith("# my comments");
  }

  @Test
  void resumingWithAHigherEssGivesTheLongerRunWhateverTheLayoutOfTheRunFile() throws IOException {
    command("run", out).succeeded();
    Files.writeString(
        file,
        "# a comment\nseed: 1\n" + Runs.BASE.replace("seed: 1\n", "").replace("1 yr", "365.25 d"));
    command("run", out, "--resume", Cli.set("sampler.ess=20000")).succeeded();
    command("run", folder.resolve("long"), Cli.set("sampler.ess=20000")).succeeded();
    assertThat(Cli.text(out.resolve("provenance.json"), "resumed")).isEqualTo("true");
    assertThat(Cli.contents(out, "provenance.json"))
        .isEqualTo(Cli.contents(folder.resolve("long"), "provenance.json"));
  }

  @Test
  void resumingWithOtherDataOrADamagedCheckpointIsRefused() throws IOException {
    Path data = folder.resolve("sim/data.csv");
    command("simulate", data.getParent(), Cli.set(Runs.SIMULATED)).succeeded();
    command("run", out, Cli.set("data.source=" + data)).succeeded();
    byte[] state = Files.readAllBytes(out.resolve("checkpoint.bin"));
    state[state.length / 2] ^= 1;
    Files.write(out.resolve("checkpoint.bin"), state);
    command("run", out, "--resume", Cli.set("data.source=" + data)).refused("damaged");
    command("simulate", data.getParent(), "--force", "--seed", 2, Cli.set(Runs.SIMULATED))
        .succeeded();
    command("run", out, "--resume", Cli.set("data.source=" + data)).refused("data.source");
  }

  @Test
  void usersTextStaysText() throws IOException {
    Runs.write(
        file.getParent(),
        "p.prior",
        "r = Uniform(0, 0.3, latex_label=r'$\\input{x}$ <script>alert(1)</script> 5%')\n");
    Cli.run("run", file, "--out", out, Cli.set("prior=p.prior")).succeeded();
    assertThat(out.resolve("report.html"))
        .content()
        .contains("&lt;script&gt;")
        .doesNotContain("<script", "://");
    assertThat(out.resolve("constraints.tex")).content().doesNotContain("\\input", "5%'");
  }

  @Test
  void everyCommandHasAnExampleAndEveryOptionHasHelp() {
    CommandLine line = Main.commandLine("", Caller.shell(Catalogue.BUILT_IN));
    line.getSubcommands()
        .forEach(
            (name, command) -> {
              assertThat(command.getCommandSpec().args())
                  .allMatch(argument -> argument.description().length > 0);
              if (!name.equals("help")) {
                assertThat(Cli.run(name, "--help").succeeded().out())
                    .contains("Example:", "relicmc " + name);
              }
            });
    assertThat(Cli.run("completion").succeeded().out()).contains("--injections", "complete -F");
    Cli.run("rnu").refused("run");
    Cli.run().refused("subcommand");
  }

  @Test
  void theStarterIsAForecastThatMeasuresItsInjection() throws IOException {
    Cli.run("init", folder).succeeded();
    assertThat(
            Cli.run("fisher", folder.resolve("relic.yaml"), "--out", out, "--no-plots")
                .succeeded()
                .err())
        .doesNotContain("warning");
    Path summary = out.resolve("summary.json");
    double r = Cli.number(summary, "injection", "r");
    assertThat(Cli.number(summary, "fisher", "estimate", "r")).isCloseTo(r, withinPercentage(0.01));
    // With r alone in the background, the marginal SNR is r over its σ, by other code.
    assertThat(r / Cli.number(summary, "fisher", "sigma", "r"))
        .isCloseTo(Cli.number(summary, "background", "marginal_snr"), withinPercentage(1e-6))
        .isGreaterThan(10);
  }
}
