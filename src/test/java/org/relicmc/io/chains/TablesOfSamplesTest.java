package org.relicmc.io.chains;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.inference.density.Variable;
import org.relicmc.numerics.Vectors;

/** Tables that no sampler describes: their names, or their numbers, must show the layout. */
class TablesOfSamplesTest extends WrittenChains {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "# a b weight | A B W", "weights,a,b | W,A,B", "a;Weight;b | A;W;B",
            "# a b log_weight | A B L", "a,b,logwt,logl,logz | A,B,L,B,B",
        "# weight, minuslogpost, a, b | W B A B", "\"a\",\"b\",\".log_weight\" | A,B,L",
            "a b weight log_weight | A B W L", ",a,b,weights,log_likelihood | N,A,B,W,B",
            "# made by a test/# a b wt/# x = 1 | A B W"
      })
  void aWeightIsFoundInAnyPlaceAndSpelling(String header, String row) {
    write(
        "t.txt",
        header.replace('/', '\n'),
        ROWS,
        i ->
            row.replace("N", "" + i)
                .replace("A", "" + A[i])
                .replace("B", "" + B[i])
                .replace("W", "" + Math.exp(A[i]))
                .replace("L", "" + (A[i] - 900)));
    ChainFiles chains = read("t.txt");
    assertThat(names(chains)).containsExactly("a", "b");
    assertClose(mean(chains, "a"), meanOfA(i -> Math.exp(A[i])), 1e-10);
    assertThat(chains.samples().independent()).isTrue();
  }

  /** C, S and N stand for the chain, the step and the row. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,.chain,.iteration,.draw | A,C,S,N",
        "chain__,iter__,draw__,lp__,a | C,S,N,0,A",
        "lp__,a,.chain | 0,A,C",
        "chain,draw,a | C,S,A",
        ",a | S,A",
        "a chain | N A C",
        "Chain,a,note,lp | \"run C\",A,ok,0",
        "chain,draw,\"('posterior', 'a')\",\"('sample_stats', 'energy')\" | C,S,A,0.5",
        "n,a | S,A"
      })
  void stackedChainsAreSplitAndTheirCountersAreNoParameters(String header, String row) {
    write(
        "t.csv",
        header,
        ROWS,
        i ->
            row.replace("N", "" + i)
                .replace("C", "" + i / 500)
                .replace("S", "" + i % 500)
                .replace("A", "" + A[i]));
    ChainFiles chains = read("t.csv");
    assertThat(names(chains)).containsExactly("a");
    assertThat(chains.samples().chains()).isEqualTo(4);
    assertThat(chains.samples().columns().get(0).values()).isEqualTo(A);
  }

  @Test
  void rowsInAnyOrderAndChainsSideBySideGiveTheSameChains() {
    write(
        "mixed.csv",
        "draw,chain,a",
        ROWS,
        k -> k * 7 % ROWS % 500 + "," + k * 7 % ROWS / 500 + "," + A[k * 7 % ROWS]);
    write("wide.csv", "1.a,2.a", 1000, i -> A[i] + "," + A[1000 + i]);
    for (String name : List.of("mixed.csv", "wide.csv")) {
      assertThat(read(name).samples().column("a").orElseThrow().values()).isEqualTo(A);
    }
    write("long.csv", "chain,draw,a_dim_0,a", ROWS, i -> "0," + i / 2 + "," + i % 2 + "," + A[i]);
    assertThatThrownBy(() -> read("long.csv"))
        .hasMessageContaining("long.csv:3: step 0 is there more than once");
  }

  @Test
  void aThinnedCountThatStartsAgainBeginsAChain() {
    write("t.csv", "iteration,a,lnP", ROWS, i -> 10 * (1 + i % 500) + "," + A[i] + "," + B[i]);
    assertThat(read("t.csv").samples().chains()).isEqualTo(4);
    assertThat(names(read("t.csv"))).containsExactly("a");
  }

  @Test
  void aChainThatIsStillClimbingIsNoNestedRunAndAnEmptyWeightIsRefused() {
    write(
        "t.txt",
        "weight minuslogpost a",
        ROWS,
        i -> (1 + i * i % 5) + " " + 1e4 / (i + 1) + " " + A[i]);
    assertThat(read("t.txt").samples().independent()).isFalse();
    write("u.csv", "a,b,weight", ROWS, i -> A[i] + "," + B[i] + ",");
    assertThatThrownBy(() -> read("u.csv")).hasMessageContaining("'weight' is empty");
  }

  @Test
  void parametersThatSoundLikeBookkeepingStay() {
    write("t.txt", "w index step", ROWS, i -> (A[i] - 1) + " " + B[i] + " " + A[i] * B[i]);
    assertThat(names(read("t.txt"))).containsExactly("w", "index", "step");
    write("u.txt", "a w", ROWS, i -> A[i] + " " + Math.exp(B[i]));
    assertThat(warnings(read("u.txt"))).contains("'w' is assumed to be a parameter", "--columns");
  }

  @Test
  void withNoNamesTheNumbersDecideOrTheFileIsRefused() {
    write("counts.txt", "", ROWS, i -> (1 + i * i % 5) + " 0 " + A[i]);
    write("reweighted.txt", "", ROWS, i -> Math.exp(B[i] / 4) + " " + A[i] * A[i] / 2 + " " + A[i]);
    write("plain.txt", "", ROWS, i -> A[i] + " " + B[i] + " " + A[i] * B[i]);
    write("pandas.csv", ",0,1", ROWS, i -> i + "," + A[i] + "," + B[i]);
    Map.of(
            "counts.txt",
            meanOfA(i -> 1 + i * i % 5),
            "reweighted.txt",
            meanOfA(i -> Math.exp(B[i] / 4)),
            "plain.txt",
            meanOfA(i -> 1),
            "pandas.csv",
            meanOfA(i -> 1))
        .forEach(
            (name, mean) -> {
              assertClose(mean(read(name), "param1"), mean, 1e-10);
              assertThat(warnings(read(name))).contains("assumed", "--columns");
            });
    write("positive.txt", "", ROWS, i -> Math.exp(A[i]) + " " + B[i] + " " + A[i]);
    write("indexed.txt", "", ROWS, i -> (1 + i / 500) + " " + B[i] + " " + A[i]);
    for (String name : List.of("positive.txt", "indexed.txt")) {
      assertThatThrownBy(() -> read(name)).hasMessageContaining("--columns");
      assertClose(mean(read(name, "-", "b*", "a"), "a"), meanOfA(i -> 1), 1e-10);
    }
    assertThat(read("indexed.txt", "chain", "b", "a").samples().chains()).isEqualTo(4);
    assertThatThrownBy(() -> read("plain.txt", "a")).hasMessageContaining("3 columns");
  }

  @Test
  void walkersAreTakenFromAStatementAColumnOrTheRepeats() {
    double[] flat = A.clone();
    Arrays.setAll(flat, i -> i >= 8 && B[i] > 0 ? flat[i - 8] : flat[i]);
    write("stated.txt", "# a\n# nwalkers = 8", ROWS + 3, i -> "" + flat[i % ROWS]);
    write("marked.txt", "walker a", ROWS, i -> i / 250 + " " + flat[i % 250 * 8 + i / 250]);
    write("steps.txt", "step a", ROWS, i -> i / 8 + " " + flat[i]);
    write("flat.txt", "a", ROWS, i -> "" + flat[i]);
    for (String name : List.of("stated.txt", "marked.txt", "steps.txt", "flat.txt")) {
      assertThat(read(name).samples().walkers()).as(name).isEqualTo(8);
      assertThat(read(name).samples().columns().get(0).values()).isEqualTo(flat);
    }
    assertThat(warnings(read("stated.txt"))).contains("last step lacks some walkers");
  }

  @Test
  void aNanIsPlacedUnlessItHasNoWeight() {
    write(
        "t.csv",
        "weight,a,b",
        ROWS,
        i ->
            (i == 7 ? 0 : 1)
                + ","
                + (i == 7 ? "nan" : A[i])
                + ","
                + (i == 9 ? "NA" : i == 30 ? "" : B[i]));
    ChainFiles chains = read("t.csv");
    assertClose(mean(chains, "a"), meanOfA(i -> i == 7 ? 0 : 1), 1e-10);
    assertThat(warnings(chains))
        .contains("b is NaN or infinite in 2 row(s)", "t.csv:11")
        .doesNotContain("a is");
    write("u.csv", "weight,a", 9, i -> 3 - i + "," + A[i]);
    assertThatThrownBy(() -> read("u.csv")).hasMessageContaining("u.csv:6: the weight");
  }

  @Test
  void aReweightedOrNormalisedMarkovChainStaysOne() {
    double[] path = A.clone();
    Arrays.setAll(path, i -> i == 0 ? 0 : 0.8 * path[i - 1] + A[i]);
    write("post.txt", "weight a", ROWS, i -> Math.exp(B[i] / 3) + " " + path[i]);
    write("normalised.txt", "weight a", ROWS, i -> (1 + i * i % 5) / 7001.0 + " " + A[i]);
    assertThat(read("post.txt").samples().independent()).isFalse();
    assertThat(read("normalised.txt").samples().steps())
        .isEqualTo(IntStream.range(0, ROWS).map(i -> 1 + i * i % 5).sum());
  }

  @Test
  void minusTwiceTheLogLikelihoodIsHalved() {
    write("t.csv", "a,-2lnL", ROWS, i -> A[i] + "," + A[i] * A[i]);
    assertThat(read("t.csv").logPosterior()).isEqualTo(Vectors.map(A, a -> -(a * a) / 2));
  }

  @Test
  void chainsSideBySideTakeTheirBoundsFromARangesFile() {
    write("wide.csv", "1.a,2.a", 1000, i -> A[i] + "," + A[1000 + i]);
    Runs.write(folder, "wide.ranges", "a -7 9\n");
    Variable variable = read("wide.csv").samples().column("a").orElseThrow().variable();
    assertThat(List.of(variable.minimum(), variable.maximum())).containsExactly(-7.0, 9.0);
  }
}
