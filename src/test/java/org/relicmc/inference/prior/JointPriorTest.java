package org.relicmc.inference.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

class JointPriorTest {
  private static final FreeParameter AMPLITUDE = new FreeParameter("a", 2, new Uniform(1, 5), true);
  private static final FreeParameter SLOPE = new FreeParameter("s", 0, new Uniform(-1, 1), false);
  private static final Constraint SUM = new Constraint("sum", 2, 4, () -> v -> v[0] + v[2]);

  private static ParameterSpace space(Constraint... constraints) {
    return new ParameterSpace(
        List.of(AMPLITUDE, SLOPE), new double[] {Double.NaN, 7, Double.NaN}, List.of(constraints));
  }

  @Test
  void coordinatesAndValuesAreInverses() {
    ParameterSpace space = space();
    assertThat(space.names()).containsExactly("a", "s");
    assertClose(space.values(new double[] {Math.log(3), 0.5}), new double[] {0.5, 7, 3}, 1e-15);
    assertClose(
        space.coordinates(new double[] {0.5, 7, 3}), new double[] {Math.log(3), 0.5}, 1e-15);
    assertThat(space.bounds().lower()).containsExactly(0, -1);
    assertThat(space.bounds().upper()).containsExactly(Math.log(5), 1);
    assertThat(space.fixed()[0]).isNaN();
  }

  @Test
  void theJacobianIsTheSlopeOfTheValue() {
    for (FreeParameter parameter : List.of(AMPLITUDE, SLOPE)) {
      assertClose(
          parameter.jacobian(parameter.value(0.7)),
          Closeness.slope(x -> parameter.value(x[0]), new double[] {0.7}, 0, 1e-5),
          1e-9);
    }
  }

  /** The midpoints of 400 equal masses have a variance 1/400² short of a flat prior's. */
  @Test
  void theWidthOfAFlatPriorIsItsRangeOverRootTwelve() {
    double shrink = Math.sqrt((1 - 1 / 160_000.0) / 12);
    assertClose(AMPLITUDE.priorSigma(false), 4 * shrink, 1e-12);
    assertClose(Vectors.mean(AMPLITUDE.evenDraws(false)), 3, 1e-12);
    assertClose(
        new FreeParameter("r", 0, new PowerLawPrior(-1, 1e-3, 1), true).priorSigma(true),
        Math.log(1e3) * shrink,
        1e-12);
  }

  @Test
  void theDensityOfTheCoordinatesIsNormalised() {
    JointPrior prior = new JointPrior(space());
    double mass =
        Closeness.integral(
            u -> Closeness.integral(s -> Math.exp(prior.logDensity(new double[] {u, s})), -1, 1, 2),
            0,
            Math.log(5) - 1e-12,
            200);
    assertClose(mass, 1, 1e-9);
  }

  @Test
  void aConstraintRemovesMassAndChangesNothingElse() {
    JointPrior prior = new JointPrior(space(SUM));
    assertClose(prior.logDensity(new double[] {Math.log(3), 0.5}), Math.log(3.0 / 8), 1e-14);
    assertClose(prior.values(), new double[] {0.5, 7, 3}, 1e-15);
    for (double[] outside :
        new double[][] {
          {Math.log(4), 0.5}, {Math.log(2), -0.5}, {Math.log(2), 1.5}, {Double.NaN, 0}
        }) {
      assertThat(prior.logDensity(outside)).isEqualTo(Double.NEGATIVE_INFINITY);
    }
    assertThat(DoubleStream.of(1.99, 2, 4, 4.01, Double.NaN).filter(SUM::allows))
        .containsExactly(2.0, 4.0);
  }

  @Test
  void aConstraintIsNotAskedOutsideThePrior() {
    AtomicInteger calls = new AtomicInteger();
    JointPrior prior =
        new JointPrior(space(new Constraint("count", 0, 9, () -> v -> calls.incrementAndGet())));
    prior.logDensity(new double[] {1, 2});
    prior.logDensity(new double[] {1, 0});
    assertThat(calls).hasValue(1);
  }

  @Test
  void itNamesWhatExcludesAPoint() {
    ParameterSpace space = space(SUM);
    assertThat(space.excluding(new double[] {1, 7, 1})).isEmpty();
    assertThat(space.excluding(new double[] {-1, 7, 5})).isEmpty();
    assertThat(space.excluding(new double[] {-2, 7, 5})).containsExactly("s");
    assertThat(space.excluding(new double[] {0, 7, 6})).containsExactly("a", "sum");
    assertThat(space.excluding(new double[] {1, 7, 4})).containsExactly("sum");
  }

  /**
   * Within 2 < a + s < 4 both the sum and s are flat. Two KS tests, each with a false alarm in 1e5.
   */
  @Test
  void drawsFollowTheConstrainedPrior() {
    ParameterSpace space = space(SUM);
    JointPrior prior = new JointPrior(space);
    UniformRandomProvider random = new Seed(1).stream();
    List<double[]> draws =
        Stream.generate(() -> space.values(prior.draw(random))).limit(2000).toList();
    List<ToDoubleFunction<double[]>> flat =
        List.of(v -> (v[0] + v[2] - 2) / 2, v -> (v[0] + 1) / 2);
    for (ToDoubleFunction<double[]> fraction : flat) {
      double[] sorted = draws.stream().mapToDouble(fraction).sorted().toArray();
      double distance = Vectors.max(Vectors.of(2000, i -> Math.abs(sorted[i] - (i + 0.5) / 2000)));
      assertThat(distance).isLessThan(Math.sqrt(Math.log(2e5) / 4000));
    }
  }

  @Test
  void theMostExtremeRandomBitsGiveFiniteMirroredDraws() {
    ParameterSpace space =
        new ParameterSpace(
            List.of(new FreeParameter("x", 0, new Gaussian(0, 1), false)),
            new double[1],
            List.of());
    double lowest = space.drawUnconstrained(() -> 0L)[0];
    assertThat(lowest).isBetween(-9.0, -8.0);
    assertClose(space.drawUnconstrained(() -> -1L)[0], -lowest, 1e-9);
  }

  @Test
  void constraintsThatLeaveNothingAreNamed() {
    JointPrior prior = new JointPrior(space(SUM, new Constraint("never", 1, 2, () -> v -> 0)));
    assertThatThrownBy(() -> prior.draw(new Seed(1).stream()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("sum and never");
  }
}
