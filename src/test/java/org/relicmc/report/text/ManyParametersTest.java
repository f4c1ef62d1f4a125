package org.relicmc.report.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relicmc.Runs;
import org.relicmc.analysis.Experiment;
import org.relicmc.api.Session;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Words;

/** A run may have 128 free parameters, and what is said of it stays short. */
class ManyParametersTest {
  private static List<String> numbered(String form, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(form::formatted).toList();
  }

  private static Session withKnots(int count) {
    String knots = Arrays.toString(Vectors.logarithmic(1e-3, 0.05, count));
    return Runs.file(
        Runs.SINGLE,
        "data.segment_width=1e-3",
        "data.detector={name: lisa, position_factor: {knots: " + knots + "}}",
        "prior={r: 'Uniform(0, 1)', ln_pos_*: 'Gaussian(0, 0.1)'}");
  }

  @Test
  void theLimitHasEnoughWalkersByDefault() {
    Experiment experiment = withKnots(127).experiment();
    assertThat(experiment.space().dimension()).isEqualTo(128);
    assertThat(experiment.sampler().walkers()).isEqualTo(512);
    assertThatThrownBy(() -> withKnots(128)).hasMessageContaining("limit of 128");
  }

  @Test
  void aLongListOfNumberedNamesBecomesRanges() {
    List<String> names = new ArrayList<>(List.of("alpha"));
    names.addAll(numbered("ln_pos_%d_b", 11));
    names.addAll(List.of("ln_acc_1", "ln_acc_2", "ln_acc_4"));
    assertThat(Words.list(names))
        .isEqualTo("alpha, ln_pos_1_b to ln_pos_11_b, ln_acc_1, ln_acc_2 and ln_acc_4");
    assertThat(Words.list(numbered("a_%d", 9))).isEqualTo("a_1 to a_9");
    assertThat(Words.list(numbered("a_%d", 3))).isEqualTo("a_1, a_2 and a_3");
  }

  @Test
  void aLargeMatrixIsGivenAsItsStrongestPairs() {
    double[][] rho = Matrices.of(40, (a, b) -> a == b ? 1 : a * b == 37 * 5 ? -0.9 : 0.1);
    TextTable table = ResultTables.correlations(numbered("p%d", 40), rho);
    assertThat(table.rows()).hasSize(20).first().isEqualTo(List.of("p6 and p38", "-0.900000"));
  }
}
