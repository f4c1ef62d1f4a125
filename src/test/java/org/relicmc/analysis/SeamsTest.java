package org.relicmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.inference.evidence.Evidence;
import org.relicmc.inference.sampler.Mode;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/**
 * A periodic phase, against quadrature over the circle. Each number is held to 4.5 errors: 1e-5.
 */
@Tag("slow")
class SeamsTest {
  private static final String PHASE = "phi: \"Uniform(0, 2 * np.pi, boundary='periodic')\"";
  private static final String RIPPLE = "1 + 0.4 * cos(f + phi)";
  private static final double[] CIRCLE = Vectors.of(720, i -> Math.PI * (i - 359.5) / 360);

  @TempDir private Path folder;

  private static DoubleUnaryOperator ripple(double phase) {
    return hz -> 1 + 0.4 * Math.cos(hz + phase);
  }

  private static void assertEvidence(Posterior posterior, double[] logRatios) {
    assertThat(posterior.summary().shortfalls()).isEmpty();
    Evidence found = posterior.evidence().bayesFactor();
    assertThat(found.logValue())
        .isCloseTo(Vectors.logMeanExp(logRatios), within(4.5 * found.error()));
  }

  @Test
  void aPeakOnTheSeamIsOneModeWithAMaximum() {
    Posterior posterior =
        FormulaRuns.posterior(FormulaRuns.write(folder, ripple(0), RIPPLE, PHASE));
    double[] logRatios =
        Vectors.map(CIRCLE, phase -> FormulaRuns.logRatio(ripple(0), ripple(phase)));
    assertEvidence(posterior, logRatios);
    double[] weights = Vectors.normalised(Vectors.map(logRatios, Math::exp));
    double sd = Math.sqrt(ArrayMath.dot(weights, Vectors.map(CIRCLE, phase -> phase * phase)));
    double[] values = posterior.summary().samples().required("phi").values();
    assertThat(Math.sqrt(Vectors.variance(values)))
        .isCloseTo(sd, within(4.5 * sd / Math.sqrt(2 * 2000)));
    assertThat(posterior.modes()).hasSize(1);
    assertThat(posterior.fisher().peaked()).isTrue();
    assertThat(Math.sin(posterior.fisher().estimate()[0] / 2)).isCloseTo(0, within(1e-4));
    assertThat(Vectors.mean(values))
        .isCloseTo(posterior.fisher().estimate()[0], within(4.5 * sd / Math.sqrt(2000)));
  }

  /** The first harmonic makes the peak at 0 the heavier, so that at π lies opposite the mean. */
  @Test
  void twoOppositePeaksAreBothWhole() {
    DoubleFunction<DoubleUnaryOperator> model =
        phase -> hz -> 1 + 0.4 * Math.cos(hz + 2 * phase) + 0.07 * Math.cos(2 * hz + phase);
    Posterior posterior =
        FormulaRuns.posterior(
            FormulaRuns.write(
                folder,
                model.apply(0),
                "1 + 0.4 * cos(f + 2 * phi) + 0.07 * cos(2 * f + phi)",
                PHASE));
    double[] logRatios =
        Vectors.map(CIRCLE, phase -> FormulaRuns.logRatio(model.apply(0), model.apply(phase)));
    assertEvidence(posterior, logRatios);
    double[] weights = Vectors.normalised(Vectors.map(logRatios, Math::exp));
    assertThat(posterior.modes()).hasSize(2);
    Mode first = posterior.modes().get(0);
    assertThat(first.mass())
        .isCloseTo(ArrayMath.sum(weights, 180, 540), within(4.5 * first.massError()));
    double[] values = posterior.summary().samples().required("phi").values();
    assertThat(Vectors.max(values) - Vectors.min(values)).isLessThan(1.6 * Math.PI);
  }

  @Test
  void aFlatPhaseFillsTheCircleAsOneMode() {
    Posterior posterior =
        FormulaRuns.posterior(FormulaRuns.write(folder, hz -> 1, "1 + 0.01 * cos(f + phi)", PHASE));
    assertEvidence(
        posterior,
        Vectors.map(
            CIRCLE, phase -> FormulaRuns.logRatio(hz -> 1, hz -> 1 + 0.01 * Math.cos(hz + phase))));
    assertThat(posterior.modes()).hasSize(1);
    assertThat(posterior.limits().measuredParameters()).isEmpty();
    double[] values = posterior.summary().samples().required("phi").values();
    assertThat(Vectors.variance(values))
        .isCloseTo(Math.PI * Math.PI / 3, within(4.5 * 2.95 / Math.sqrt(2000)));
  }

  @Test
  void aRangeThatIsNoPeriodIsRefused() {
    Path run = FormulaRuns.write(folder, ripple(1), RIPPLE, PHASE.replace("2 * np.pi", "3"));
    assertThatThrownBy(() -> FormulaRuns.posterior(run))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'phi' is periodic, but the likelihood changes");
  }
}
