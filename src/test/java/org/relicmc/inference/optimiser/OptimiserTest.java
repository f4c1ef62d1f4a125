package org.relicmc.inference.optimiser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relicmc.Closeness.assertClose;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steps and stops on 5 − 2(x − 3)², whose curvature is 4, with a model that may misstate that. */
class OptimiserTest {
  private static final class Stated implements QuadraticModel {
    private final Objective objective;
    private final double curvature;
    private double gradient;

    Stated(double curvature, DoubleUnaryOperator extra) {
      this.objective =
          new Box(x -> 5 - 2 * Math.pow(x[0] - 3, 2) + extra.applyAsDouble(x[0]), 1, 1e6);
      this.curvature = curvature;
    }

    @Override
    public double centreOn(Step here) {
      gradient = 4 * (3 - here.end()[0]);
      return gradient * gradient / curvature;
    }

    @Override
    public Newton newton() {
      return new Newton(
          objective, new double[] {gradient / curvature}, gradient * gradient / curvature, 1);
    }

    Optimiser.Result run(double tolerance, int steps, Predicate<double[]> abandon) {
      return new Optimiser(tolerance, steps)
          .maximise(Step.to(objective, new double[] {1}), this, abandon);
    }
  }

  /**
   * The best fraction is the stated curvature over 4. It is not sought for a gain within 10% of the
   * promise, or a change under 10% or over fourfold.
   */
  @ParameterizedTest
  @CsvSource({
    "4.2, 1",
    "3.7, 1",
    "3.5, 0.875",
    "6, 1.5",
    "15, 3.75",
    "17, 1",
    "1.9, 0.5",
    "1.5, 0.375",
    "0.01, 0.0025"
  })
  void aParabolaCorrectsTheLengthOfAStep(double stated, double fraction) {
    Optimiser.Result result = new Stated(stated, x -> 0).run(0, 9, x -> true);
    assertThat(result.stop()).isEqualTo(Optimiser.Stop.ABANDONED);
    assertClose(result.last().fraction(), fraction, 1e-12);
    assertClose(result.last().end()[0], 1 + fraction * 8 / stated, 1e-12);
  }

  @ParameterizedTest
  @CsvSource({"2.5, 2", "1.8, 1.5", "1.4, 1.125", "1.1, 1.03125"})
  void aStepIntoAWallIsHalvedTwiceAndThenQuartered(double wall, double end) {
    assertThat(new Stated(4, x -> x < wall ? 0 : Double.NaN).run(0, 9, x -> true).last().end())
        .containsExactly(end);
  }

  /** With a curvature of 20 each step leaves 0.8 of the way, and the decrement is 3.2 × 0.64ⁿ. */
  @ParameterizedTest
  @CsvSource({
    "3.3, 9, CONVERGED, 0",
    "1, 9, CONVERGED, 3",
    "1, 3, CONVERGED, 3",
    "1, 2, TOO_MANY_STEPS, 2"
  })
  void itStopsAtTheToleranceOrTheLastStep(
      double tolerance, int most, Optimiser.Stop stop, int steps) {
    Optimiser.Result result = new Stated(20, x -> 0).run(tolerance, most, x -> false);
    assertThat(result.stop()).isEqualTo(stop);
    assertClose(result.last().end()[0], 3 - 2 * Math.pow(0.8, steps), 1e-12);
  }

  @Test
  void itStaysWhereNothingGainsOrThereIsNoValue() {
    Optimiser.Result walled = new Stated(4, x -> x > 1 ? -99 : 0).run(0, 9, x -> false);
    assertThat(walled.stop()).isEqualTo(Optimiser.Stop.NO_GAIN);
    assertThat(walled.last().end()).containsExactly(1);
    assertThat(new Stated(1e12, x -> 0).run(0, 9, x -> false).stop())
        .isEqualTo(Optimiser.Stop.NO_GAIN);
    assertThat(new Stated(4, x -> Double.NaN).run(0, 9, x -> false).stop())
        .isEqualTo(Optimiser.Stop.NOT_FINITE);
  }

  /** The scale is 10, so rounding reaches to 1e-11. */
  @Test
  void aMoveEndsInTheBox() {
    assertThat(
            new Box(x -> 0, 6, 2)
                .moved(
                    new double[] {1, 1, -2 + 5e-12, 2 - 5e-12, 2 - 5e-11, 1},
                    new double[] {4, -8, 0, 0, 0, -3},
                    0.5))
        .containsExactly(2, -2, -2, 2, 2 - 5e-11, -0.5);
  }
}
