package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.Explanation;
import org.relicmc.report.text.ModeText;
import org.relicmc.report.text.Warnings;

/** Modes within one formula, against quadrature. Each number is held to 4.5 errors: 1e-5. */
@Tag("slow")
class FormulaModesTest {
  @TempDir private Path folder;

  private static double line(double hz, double position, double width) {
    return Math.exp(-Math.pow((hz - position) / width, 2) / 2);
  }

  /** The lines lie far apart, so each way to assign them has a product of three integrals. */
  @Test
  void linesOfUnlikeWidthsTakeEveryOrder() {
    double[] widths = {1.35, 1.5, 1.65};
    double[] positions = {30, 70, 110};
    DoubleUnaryOperator data =
        hz -> 7 * Vectors.sum(Vectors.of(3, k -> line(hz, positions[k], widths[k])));
    double[][] each =
        Matrices.of(
            3,
            (k, at) ->
                Math.log(4.0 / 100)
                    + Vectors.logMeanExp(
                        Vectors.of(
                            200,
                            i ->
                                FormulaRuns.logRatio(
                                    data,
                                    hz ->
                                        7
                                            * line(
                                                hz, positions[at] + (i - 99.5) / 50, widths[k])))));
    int[][] orders = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    double[] ways = Vectors.of(6, w -> Vectors.sum(Vectors.of(3, k -> each[k][orders[w][k]])));
    double logTotal = Vectors.logMeanExp(ways) + Math.log(6);
    Posterior posterior =
        FormulaRuns.posterior(
            FormulaRuns.write(
                folder,
                data,
                "7 * (exp(-((f - x) / 1.35)^2 / 2) + exp(-((f - y) / 1.5)^2 / 2) + exp(-((f - z) /"
                    + " 1.65)^2 / 2))",
                "x: 'Uniform(20, 120)', y: 'Uniform(20, 120)', z: 'Uniform(20, 120)'"));
    Evidence found = posterior.evidence().bayesFactor();
    assertThat(found.logValue()).isCloseTo(logTotal, within(4.5 * found.error()));
    Arrays.sort(ways);
    for (int m = 0; m < 3; m++) {
      Mode mode = posterior.modes().get(m);
      assertThat(mode.mass())
          .isCloseTo(Math.exp(ways[5 - m] - logTotal), within(4.5 * mode.massError()));
    }
  }

  /**
   * The amplitude at a far pivot runs into its lower bound along a ridge on which the signal is
   * loud.
   */
  @Test
  void theEndOfALoudRidgeIsNoPlateau() {
    Posterior posterior =
        FormulaRuns.posterior(
            FormulaRuns.write(
                folder,
                hz -> 3,
                "10^y * (f / 1e-6)^n",
                "y: 'Uniform(0.4, 1)', n: 'Uniform(-1, 1)'"));
    assertThat(posterior.modes()).extracting(Mode::plateau).containsExactly(false);
  }

  @Test
  void aPlateauIsNamedAndHasNoPosition() {
    DoubleUnaryOperator data = hz -> 1.85 * line(hz, 60, 1.5);
    double all = 0;
    double faint = 0;
    for (double position : Vectors.linear(20.125, 119.875, 400)) {
      double once = FormulaRuns.logRatio(data, hz -> line(hz, position, 1.5));
      double squares = -2 * FormulaRuns.logRatio(hz -> 0, hz -> line(hz, position, 1.5));
      for (double height : Vectors.logarithmic(1e-7, 100, 900)) {
        double gain = height * (once + squares / 2) - height * height * squares / 2;
        all += Math.exp(gain);
        faint += gain < 2.5 ? Math.exp(gain) : 0;
      }
    }
    Posterior posterior =
        FormulaRuns.posterior(
            FormulaRuns.write(
                folder,
                data,
                "10^y * exp(-((f - m) / 1.5)^2 / 2)",
                "y: 'Uniform(-7, 2)', m: 'Uniform(20, 120)'"));
    assertThat(posterior.modes()).extracting(Mode::plateau).containsExactly(false, true);
    Mode plateau = posterior.modes().get(1);
    assertThat(plateau.mass()).isCloseTo(faint / all, within(4.5 * plateau.massError()));
    assertThat(ModeText.table(posterior).orElseThrow().rows().get(1))
        .startsWith("2 (plateau)")
        .endsWith("-", "-");
    assertThat(Warnings.of(posterior)).anyMatch(text -> text.contains("a peak and a plateau"));
    assertThat(Explanation.of(posterior).get(2)).contains("too faint to see");
  }
}
