package org.relicmc.io.chains;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.analysis.posterior.Comparison;
import org.relicmc.inference.density.Variable;
import org.relicmc.support.Seed;

/** What each sampler's side files and comments mean. */
class SamplersFilesTest extends WrittenChains {
  private ChainFiles cobaya(String prior, String rest) {
    write(
        "c.1.txt",
        "# weight minuslogpost a b.x",
        ROWS,
        i -> "1 " + A[i] * A[i] / 2 + " " + A[i] + " " + (1.5 + Math.tanh(B[i]) / 3));
    write(
        "c.updated.yaml",
        "params:\n"
            + "  a: {derived: true}\n"
            + "  b.x:\n"
            + "    latex: b_x\n"
            + "    ref: {min: 1.4, max: 1.6}\n"
            + "    prior: "
            + prior
            + "\n"
            + rest);
    return read("c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[1, 2] | 1 | 2",
        "{min: 1, max: 2.e+0} | 1 | 2",
        "{dist: uniform, loc: 1, scale: 3} | 1 | 4",
        "{loc: 1} | 1 | 2",
        "{dist: halfnorm, loc: 1, scale: 9} | 1 | Infinity",
        "{dist: norm, loc: 1, scale: 1} | -Infinity | Infinity",
        "{dist: truncnorm, loc: 2, scale: 0.5, a: -2, b: .inf} | 1 | Infinity",
        "{dist: truncnorm, loc: 2, scale: 0.5, min: 1, max: 3} | 1 | 3",
        "{dist: loguniform, a: 0.1, b: 10} | 0.1 | 10",
        "{dist: beta, a: 2, b: 3, min: 1, max: 5} | 1 | 5"
      })
  void cobayasPriorsGiveTheirSupport(String prior, double minimum, double maximum) {
    ChainFiles chains =
        cobaya(
            prior,
            "likelihood: {m: {external: !!python/name:os.system '', x:"
                + " !!python/object/apply:os.system [boom]}}\n");
    assertThat(names(chains)).containsExactly("b.x");
    assertThat(variable(chains, "b.x"))
        .isEqualTo(new Variable("b.x", "b_x", prior.contains("loguniform"), minimum, maximum));
  }

  @Test
  void aHotChainIsCooledOnce() throws IOException {
    String hot = "sampler: {mcmc: {temperature: 4}}\n";
    double cold = meanOfA(i -> Math.exp(-1.5 * A[i] * A[i]));
    assertClose(mean(cobaya("[1, 2]", hot), "a"), cold, 1e-10);
    assertThat(read("c").samples().independent()).isFalse();
    assertClose(mean(cobaya("[1, 2]", hot + "post: {suffix: p}\n"), "a"), meanOfA(i -> 1), 1e-10);
    write(
        "bare.1.txt",
        "# weight minuslogpost a minuslogprior chi2",
        ROWS,
        i -> "1 " + (1 + A[i] * A[i] / 2) + " " + A[i] + " 4 " + 4 * A[i] * A[i]);
    assertClose(mean(read("bare"), "a"), cold, 1e-10);
    Files.createDirectory(folder.resolve("run"));
    Files.move(folder.resolve("c.1.txt"), folder.resolve("run/1.txt"));
    write("run/updated.yaml", hot);
    write("run/2.txt", "# weight minuslogpost a b.x\n");
    assertClose(mean(read("run"), "a"), cold, 1e-10);
    assertThat(warnings(read("run"))).contains("2.txt has no samples yet");
  }

  @Test
  void montePythonsChainsAreScaledToItsCovmatAndARestartCountsOnce() {
    write(
        "log.param",
        """
        #data.parameters['old'] = [1, None, None, 1, 1, 'cosmo']
        data.parameters['z'] = [0, None, None, 0, 1e-9, 'derived']
        data.parameters['omega_b'] = [2.2, -9.0, -1, 0.02, 0.01, 'cosmo']  # scaled
        data.parameters['fixed'] = [1, None, None, 0, 1, 'nuisance']
        data.parameters["100*theta"] = [1, -1, 9, 3e-4, 1, 'cosmo']
        """);
    IntFunction<String> row = i -> "2  5.5\t" + A[i] + "\t" + B[i] + "\t" + A[i] * B[i] + "\t";
    write("2026-01-01_100__1.txt", "", 100, row);
    write("2026-01-02_2000__1.txt", "", ROWS, row);
    write(
        "2026-01-02_2000_.paramnames",
        "omega_b \t 10^{-2}\\omega_{b }\n100theta \t 100\\theta\nz \t z\n");
    ChainFiles chains = read("");
    assertThat(names(chains)).containsExactly("omega_b", "100*theta");
    assertClose(mean(chains, "omega_b"), 0.01 * meanOfA(i -> 1), 1e-10);
    assertThat(variable(chains, "omega_b"))
        .isEqualTo(new Variable("omega_b", "\\omega_{b }", false, -0.09, Double.POSITIVE_INFINITY));
    assertThat(warnings(chains)).contains("_100__1.txt is repeated");
    Path covmat =
        write(
            "m.covmat",
            "#          omega_b,        100*theta\n"
                + " 1.000000e-04\t 0.000000e+00\n"
                + " 0.000000e+00\t 1.000000e+00\n");
    assertThat(
            Comparison.of(
                    chains.samples(),
                    CovmatFile.read(covmat, Map.of("omega_b", 0.0, "100*theta", 0.0), chains))
                .verdict())
        .isEqualTo("agrees");
  }

  private ChainFiles cosmosis(String sampler, String columns, IntFunction<String> rest, String end)
      throws IOException {
    Path file =
        write(
            "c.txt",
            "#p--a\tP--EXTRA\tprior\tpost"
                + columns
                + "\n#sampler="
                + sampler
                + "\n## START_OF_PARAMS_INI\n## [emcee]\n## walkers = 50\n"
                + "## a b c d\n".repeat(300)
                + "## END_OF_PARAMS_INI\n"
                + "## START_OF_VALUES_INI\n"
                + "## [P]\n"
                + "## A = -9 0 8 ; wide\n"
                + "## END_OF_VALUES_INI",
            ROWS,
            i -> A[i] + "\t" + B[i] + "\t0.0\t" + B[i] + rest.apply(i));
    Files.writeString(file, end, StandardOpenOption.APPEND);
    return read("c.txt");
  }

  @Test
  void cosmosisIsReadAsItsSamplerWroteIt() throws IOException {
    ChainFiles chains = cosmosis("metropolis", "", i -> "", "");
    assertThat(names(chains)).containsExactly("p--a");
    assertThat(chains.samples().walkers()).isEqualTo(1);
    assertThat(variable(chains, "p--a").maximum()).isEqualTo(8);
    assertThat(cosmosis("emcee\n#walkers=20", "", i -> "", "").samples().walkers()).isEqualTo(20);
    assertClose(
        mean(
            cosmosis("multinest", "\tweight", i -> "\t" + Math.exp(A[i]), "#nsample=500\n"),
            "p--a"),
        meanOfA(i -> i < 1500 ? 0 : Math.exp(A[i])),
        1e-10);
    assertClose(
        mean(
            cosmosis(
                "importance",
                "\told_weight\tlog_weight",
                i -> "\t" + Math.exp(A[i]) + "\t" + B[i],
                ""),
            "p--a"),
        meanOfA(i -> Math.exp(A[i] + B[i])),
        1e-10);
    assertClose(
        mean(cosmosis("grid", "", i -> "", ""), "p--a"), meanOfA(i -> Math.exp(B[i])), 1e-10);
    assertThatThrownBy(() -> cosmosis("apriori", "", i -> "", ""))
        .hasMessageContaining("no samples of a posterior");
  }

  @Test
  void onlyPtmcmcsColdChainIsRead() {
    write("chain_1.0.txt", "", ROWS, i -> A[i] + "\t1.0\t2.0\t0.4\t0.2");
    write("chain_1.5.txt", "", ROWS, i -> 9 * B[i] + "\t1.0\t2.0\t0.4\t1.0");
    write("pars.txt", "gamma\n");
    write("priors.txt", "gamma:Uniform(pmin=-7, pmax=7)\n");
    assertClose(mean(read(""), "gamma"), meanOfA(i -> 1), 1e-10);
    assertThat(variable(read("chain"), "gamma").minimum()).isEqualTo(-7);
    assertThatThrownBy(() -> read("chain_1.5.txt")).hasMessageContaining("temperature '1.5'");
  }

  /**
   * A unit Gaussian in a disc of radius 10. With 500 live points the error of the mean r² is 0.05.
   */
  @Test
  void deadPointsGiveThePosterior() {
    UniformRandomProvider random = new Seed(5).stream();
    PriorityQueue<double[]> live =
        new PriorityQueue<>(Comparator.comparingDouble(point -> -point[0]));
    IntStream.range(0, 500).forEach(k -> live.add(new double[] {100 * random.nextDouble(), -1e30}));
    write(
        "n_dead-birth.txt",
        "",
        2500,
        i -> {
          double[] worst = live.remove();
          live.add(new double[] {worst[0] * random.nextDouble(), -worst[0] / 2});
          return worst[0] + " " + -worst[0] / 2 + " " + worst[1];
        });
    List<double[]> rest = List.copyOf(live);
    write(
        "n_phys_live-birth.txt",
        "",
        500,
        i -> rest.get(i)[0] + " " + -rest.get(i)[0] / 2 + " " + rest.get(i)[1]);
    // Five errors: a false alarm in under one seed in 100,000.
    assertThat(mean(read("n"), "param1")).isCloseTo(2, within(0.25));
  }

  @Test
  void bilbysPriorsWalkersAndOddColumnsAreUnderstood() {
    String posterior =
        "\"posterior\": {\"__dataframe__\": true, \"content\": {\"snr\": [{\"__complex__\": true}],"
            + " \"a\": [1, 2, 3, 4, 5, 6], \"m\": [1, 1, 1, 1, 1, NaN], \"log_prior\": [0, 0, 0, 0,"
            + " 0, 0]}}";
    write(
        "e_result.json",
        "{\"outdir\": \"a\\/b\", \"log_evidence\": NaN, \"sampler\": \"emcee\", \"sampler_kwargs\":"
            + " {\"nwalkers\": 2}, \"search_parameter_keys\": [\"a\"], "
            + posterior
            + ", \"priors\": {\"a\": {\"__name__\": \"LogUniform\", \"kwargs\": {\"minimum\": 0.5,"
            + " \"maximum\": Infinity, \"latex_label\": \"$\\\\alpha$\"}}}}");
    ChainFiles chains = read("");
    assertThat(names(chains)).containsExactly("a");
    assertThat(chains.samples().parameters().get(0).values()).containsExactly(1, 4, 2, 5, 3, 6);
    assertThat(variable(chains, "a"))
        .isEqualTo(new Variable("a", "\\alpha", true, 0.5, Double.POSITIVE_INFINITY));
    write(
        "old.json",
        "{\"sampler\": \"dynesty\", \"priors\": {\"a\": \"Uniform(minimum=np.float32(0.5),"
            + " maximum=7, name='a')\"}, "
            + posterior
            + "}");
    assertThat(read("old.json").samples().independent()).isTrue();
    assertThat(
            List.of(
                variable(read("old.json"), "a").minimum(),
                variable(read("old.json"), "a").maximum()))
        .containsExactly(0.5, 7.0);
  }

  @Test
  void emceesFinishedStepsAndOtherRunsAreFound() {
    Path path = folder.resolve("e.h5");
    try (WritableHdfFile file = HdfFile.write(path)) {
      for (String name : List.of("mcmc", "second")) {
        WritableGroup group = file.putGroup(name);
        group.putAttribute("iteration", name.equals("mcmc") ? 2L : 1L);
        group.putDataset("chain", new double[][][] {{{1}, {2}}, {{3}, {4}}, {{0}, {0}}});
      }
    }
    assertThat(read("e.h5", "x").samples().column("x").orElseThrow().values())
        .containsExactly(1, 2, 3, 4);
    assertThat(warnings(read("e.h5"))).contains("mcmc, second", "--group");
    assertThat(
            ChainFiles.read(List.of(path), new ChainRequest(0, 0, List.of(), "second"))
                .samples()
                .rows())
        .isEqualTo(2);
    assertThatThrownBy(
            () -> ChainFiles.read(List.of(path), new ChainRequest(0, 0, List.of(), "third")))
        .hasMessageContaining("one of mcmc, second");
  }

  @Test
  void divergencesAreCountedAfterTheWarmUp() {
    write(
        "few.csv",
        "# save_warmup = true\n# num_warmup = 1000\nlp__,divergent__,a",
        ROWS,
        i -> "0," + (i < 1002 ? 1 : 0) + "," + A[i]);
    write("many.csv", "a,diverging", ROWS, i -> A[i] + (i % 10 == 0 ? ",True" : ",False"));
    assertThat(warnings(read("few.csv"))).contains("2 of 1000 transitions diverged");
    assertThat(read("many.csv").findings().faults())
        .singleElement()
        .asString()
        .contains("200 of 2000");
  }

  @Test
  void aPeriodicPeakIsNotCutInTwoAndARootMayEndInANumber() {
    write("m_2018.txt", "", ROWS, i -> "1 0 " + (A[i] / 10 + 6.1) % 6);
    write("m_2018.paramnames", "phase\n");
    write("m_2018.ranges", "phase 0 6 periodic\n");
    write("m.paramnames", "other\n");
    assertClose(mean(read("m_2018"), "phase"), 0.1 + meanOfA(i -> 1) / 10, 1e-10);
    assertThat(warnings(read("m_2018.txt"))).contains("phase is periodic");
  }
}
