package org.relicmc.io.chains;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files whose rows are not, as they stand, samples of one posterior. */
class OtherMeaningsTest extends WrittenChains {
  /** A row of a, b and ln L, on a unit Gaussian at some radius. */
  private static String point(int i, double radius, boolean likelihood) {
    double scale = radius / Math.hypot(A[i], B[i]);
    return scale * A[i] + " " + scale * B[i] + (likelihood ? " " + -radius * radius / 2 : "");
  }

  /** The prior's volume within a dead point shrinks by e in every 200 of them. */
  @ParameterizedTest
  @CsvSource({"true, 1", "false, 1", "true, 1999", "false, 1999", "true, 777"})
  void deadPointsWithNoWeightsAreAFaultInAnyOrder(boolean likelihood, int stride) {
    write(
        "t.txt",
        likelihood ? "a b logL" : "a b",
        ROWS,
        i -> point(i, 30 * Math.exp(-((i + 1) * stride - 1) % ROWS / 400.0), likelihood));
    assertThat(faults(read("t.txt"))).contains("no weights", "dead points");
  }

  /** Half the squared radius of a two-dimensional Gaussian is exponential. */
  @ParameterizedTest
  @CsvSource({"true, 1", "false, 1", "true, 2", "false, 2"})
  void equalDrawsInOrderOfLikelihoodAreDrawsWithNoFault(boolean likelihood, int copies) {
    write(
        "t.txt",
        likelihood ? "a b logL" : "a b",
        copies * ROWS,
        i -> point(i / copies, Math.sqrt(-2 * Math.log((i / copies + 0.5) / ROWS)), likelihood));
    ChainFiles chains = read("t.txt");
    assertThat(chains.samples().independent()).isTrue();
    assertThat(faults(chains) + warnings(chains)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"nmodel, -0.4, 1.4", "model_index, 0, 1", "Model, noise, signal"})
  void modelsArePooledWithAWarningOrOneIsChosen(String name, String first, String second) {
    write("t.csv", "a," + name, ROWS, i -> A[i] + "," + (i % 4 == 0 ? first : second));
    assertThat(warnings(read("t.csv"))).contains(name, "25.0% in model 0", "--model");
    ChainFiles chosen = readModel("t.csv", 0);
    assertThat(warnings(chosen)).isEmpty();
    assertThat(names(chosen)).containsExactly("a");
    assertClose(mean(chosen, "a"), meanOfA(i -> i % 4 == 0 ? 1 : 0), 1e-10);
    assertThatThrownBy(() -> readModel("t.csv", 2)).hasMessageContaining("75.0% in model 1");
  }

  @Test
  void erynsColdLeavesAreCountedAndPacked() {
    // One leaf is in use in the odd rows, and it is the second.
    writeEryn(
        folder.resolve("e.h5"),
        4,
        2,
        ROWS / 4,
        (row, c) -> c < 2 && row % 2 == 1 ? Double.NaN : (c == 2 ? A : B)[row]);
    assertThat(warnings(read("e.h5"))).contains("50.0% in model 1 and 50.0% in model 2");
    ChainFiles single = readModel("e.h5", 1);
    assertThat(names(single)).containsExactly("r[0]", "beta[0]");
    assertClose(mean(single, "r[0]"), meanOfA(i -> i % 2), 1e-10);
    assertClose(mean(readModel("e.h5", 2), "r[1]"), meanOfA(i -> 1 - i % 2), 1e-10);
  }

  @Test
  void ptarcadesFoldersAreChainsOfOneRun() {
    for (int k = 0; k < 2; k++) {
      int first = k * ROWS / 2;
      write(
          "np/chain_" + k + "/chain_1.txt",
          "",
          ROWS / 2,
          i -> A[first + i] + "\t" + B[i] / 99 + "\t-1\t-1\t0.3\t1");
      write("np/chain_" + k + "/pars.txt", "log10_A\nnmodel\n");
    }
    ChainFiles chains = read("np");
    assertThat(chains.name()).isEqualTo("np");
    assertThat(chains.samples().chains()).isEqualTo(2);
    assertThat(chains.samples().columns().get(0).values()).isEqualTo(A);
    assertThat(warnings(chains)).isEmpty();
  }

  @Test
  void ultraNestsFolderGivesItsWeightedSamples() {
    for (String file : List.of("weighted_post.txt", "weighted_post_untransformed.txt")) {
      write(
          "un/run1/chains/" + file,
          "weight logl log A step",
          ROWS,
          i -> Math.exp(A[i]) + " 0 " + A[i] + " 1");
    }
    write("un/run1/info/results.json", "{\"paramnames\": [\"log A\", \"step\"]}");
    for (String name : List.of("un", "un/run1", "un/run1/chains")) {
      assertThat(names(read(name))).containsExactly("log A", "step");
      assertClose(mean(read(name), "log A"), meanOfA(i -> Math.exp(A[i])), 1e-10);
    }
    assertThatThrownBy(() -> read("un/run1/chains/weighted_post_untransformed.txt"))
        .hasMessageContaining("give weighted_post.txt");
    write("un/run2/chains/weighted_post.txt", "");
    assertThatThrownBy(() -> read("un")).hasMessageContaining("2 runs");
  }

  @Test
  void anestheticsWeightsAreInItsIndex() {
    write(
        "a.csv",
        "A title\n,,a,logL,logL_birth,nlive,note,\nlabels,,$\\alpha$,$L$,$L_b$,,,\n,weights,,,,,,",
        ROWS,
        i -> i + "," + Math.exp(A[i]) + "," + A[i] + "," + B[i] + ",,125,ok,");
    ChainFiles chains = read("a.csv");
    assertThat(names(chains)).containsExactly("a");
    assertThat(variable(chains, "a").label()).isEqualTo("\\alpha");
    assertThat(chains.samples().independent()).isTrue();
    assertClose(mean(chains, "a"), meanOfA(i -> Math.exp(A[i])), 1e-10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# method = pathfinder\nlp_approx__,lp__,a",
        "# method = laplace\nlog_p__,log_q__,a",
        "# method = variational\nlp__,b,a",
        "a,lp_approx__,lp__"
      })
  void stansApproximationsAreNoPosterior(String header) {
    write("fit.csv", header, ROWS, i -> A[i] + "," + B[i] + "," + A[i]);
    assertThat(faults(read("fit.csv"))).contains("approximation");
  }

  @Test
  void aColumnOfTemperaturesIsAFaultButAParameterOfThatNameIsNot() {
    write("ladder.csv", "a,beta", ROWS, i -> A[i] + "," + 1.0 / (1 + i % 4));
    assertThat(faults(read("ladder.csv"))).contains("'beta' takes 4 values");
    write("plain.csv", "a,beta", ROWS, i -> A[i] + "," + B[i]);
    assertThat(faults(read("plain.csv"))).isEmpty();
  }

  /** The samples' covariance is ((1, 0.6), (0.6, 1)) times the square of the unit. */
  @ParameterizedTest
  @CsvSource({
    "1e-9, 1.5625e18, -0.9375e18, true", "1, 1.5625, -0.9375, true", "0.1, 400, -200, true",
    "1e-9, 1e-18, 0.6e-18, false", "1, 1, 0.6, false", "0.1, 1e5, 0, false"
  })
  void aFisherMatrixIsToldFromACovarianceEvenAPoorOne(
      double unit, String diagonal, String across, boolean fisher) {
    write("t.csv", "a,b", ROWS, i -> unit * A[i] + "," + unit * (0.6 * A[i] + 0.8 * B[i]));
    ChainFiles chains = read("t.csv");
    CovmatFile.read(
        write("m.txt", "# a b\n%1$s %2$s\n%2$s %1$s\n".formatted(diagonal, across)),
        Map.of("a", 0.0, "b", 0.0),
        chains);
    assertThat(warnings(chains).contains("inverse")).isEqualTo(fisher);
  }
}
