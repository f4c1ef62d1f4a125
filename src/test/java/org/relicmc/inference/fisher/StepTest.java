package org.relicmc.inference.fisher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/** Single steps whose ends are known in closed form. */
class StepTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Prior WIDE = new Uniform(-10, 10);

  private static Landscape open(Squares term, Prior... priors) {
    int d = priors.length;
    return new Landscape(
        Squares.space(priors),
        List.of(term),
        new Bounds(Vectors.filled(d, -INFINITY), Vectors.filled(d, INFINITY)),
        Vectors.of(d, a -> 3 + 4 * a));
  }

  private static StepSearch.Step step(StepSearch search, Landscape landscape, double... x) {
    Landscape.Slope slope = landscape.slope(x);
    double[] newton = landscape.step(slope, slope.information());
    return search.next(
        slope,
        landscape.logLikelihood(x),
        BoxQuadratic.decrement(slope.information(), slope.score(), newton));
  }

  private static StepSearch.Step step(Landscape landscape, double... x) {
    return step(new StepSearch(landscape, false), landscape, x);
  }

  /**
   * For a convex problem, the conditions of Karush, Kuhn and Tucker hold at the optimum and nowhere
   * else.
   */
  @Test
  void theBestStepInABoxIsPulledOnlyAgainstItsFaces() {
    int held = 0;
    for (int seed = 0; seed < 60; seed++) {
      double[] z = Closeness.normals(seed, 40);
      double[][] matrix = Matrices.of(4, (a, b) -> ArrayMath.dot(z, 5 * a, z, 5 * b, 5));
      double[] gradient = Vectors.of(4, a -> 3 * z[20 + a]);
      Bounds box =
          new Bounds(
              Vectors.of(4, a -> Math.min(0, z[24 + a] - 0.5)),
              Vectors.of(4, a -> 0.1 + Math.abs(z[28 + a])));
      double[] step = BoxQuadratic.solve(matrix, gradient, box);
      for (int a = 0; a < 4; a++) {
        double pull = gradient[a] - ArrayMath.dot(matrix[a], step);
        assertThat(step[a]).isBetween(box.lower()[a], box.upper()[a]);
        assertThat(pull)
            .isBetween(
                step[a] == box.lower()[a] ? -INFINITY : -1e-8,
                step[a] == box.upper()[a] ? INFINITY : 1e-8);
        held += Math.abs(pull) > 1e-8 ? 1 : 0;
      }
    }
    assertThat(held).isBetween(60, 180);
  }

  @Test
  void theDecrementIsTwiceTheGain() {
    assertClose(
        BoxQuadratic.decrement(new double[][] {{4}}, new double[] {6}, new double[] {0.5}),
        2 * (3 - 0.5),
        1e-15);
  }

  /** The true curvature is 4, so the best share of the step is the stated one over 4. */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1, 2.5, 6, 14})
  void aParabolaCorrectsTheLengthOfAStep(double stated) {
    StepSearch.Step step =
        step(
            open(
                new Squares(
                    v -> new double[] {2 * (v[0] - 3), 1}, matrix -> new double[][] {{stated}}),
                WIDE),
            2.9);
    assertClose(step.end()[0], 3, 1e-9);
    assertClose(step.fraction(), stated / 4, 1e-7);
    assertClose(step.logLikelihood(), -0.5, 1e-12);
  }

  @Test
  void aStepThatGainsWhatItPromisedIsTakenWhole() {
    StepSearch.Step step =
        step(
            open(
                new Squares(
                    v -> new double[] {2 * (v[0] - 3), 1}, matrix -> new double[][] {{4.2}}),
                WIDE),
            1);
    assertClose(step.end()[0], 1 + 8 / 4.2, 1e-9);
    assertThat(step.fraction()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-20, -2, 0})
  void anAmplitudeThatIsLinearInTheDataTakesOneStep(double logStart) {
    StepSearch.Step step =
        step(
            open(new Squares(v -> new double[] {v[0] - 3, v[1] - v[0]}), new Uniform(0, 9), WIDE),
            logStart,
            1);
    assertClose(step.end(), new double[] {Math.log(3), 3}, 1e-6);
    assertThat(step.fraction()).isNaN();
  }

  /** The stated correlation sends the Newton step astray, and the gradient points at the peak. */
  @Test
  void farFromThePeakTheScaledGradientCompetes() {
    Squares term =
        new Squares(
            v -> new double[] {20 * v[0], 5 * v[1]},
            matrix -> new double[][] {{400, 99.9}, {99.9, 25}});
    Landscape landscape = open(term, WIDE, WIDE);
    assertThat(step(landscape, 3, 5).logLikelihood())
        .isGreaterThan(0.12 * landscape.logLikelihood(new double[] {3, 5}));
  }

  /** The damping costs about its weight over the least curvature, which is below 1e-3 here. */
  @Test
  void onceScoringHasFailedTheObservedHessianTakesOver() {
    Squares term =
        new Squares(
            v -> new double[] {30 * (v[0] + v[1]), 12 * (v[1] - 2 * v[2]), 20 * v[2]},
            matrix -> new double[][] {{900, 100, 20}, {100, 50, -10}, {20, -10, 4000}});
    Landscape landscape = open(term, WIDE, WIDE, WIDE);
    StepSearch search = new StepSearch(landscape, false);
    double[] start = {0.05, -0.04, 0.06};
    List<Double> left =
        Stream.generate(
                () ->
                    step(search, landscape, start).logLikelihood() / landscape.logLikelihood(start))
            .limit(12)
            .toList();
    assertThat(left.get(0)).isGreaterThan(0.1);
    assertThat(left.get(11)).isLessThan(1e-6);
  }

  @Test
  void aStepInOwnUnitsStopsOnTheFacesOfTheBox() {
    Bounds box = new Bounds(new double[] {Math.log(0.5), -1}, new double[] {Math.log(8), 2});
    Function<double[], Landscape> towards =
        peak ->
            new Landscape(
                Squares.space(new Uniform(0.5, 8), WIDE),
                List.of(new Squares(v -> new double[] {v[0] - peak[0], v[1] - peak[1]})),
                box,
                new double[] {1, 1});
    double[] x = {Math.log(2), 0.5};
    Landscape high = towards.apply(new double[] {20, -9});
    assertClose(high.linearStep(high.slope(x)), new double[] {3, -1.5}, 1e-12);
    assertClose(
        high.movedLinearly(x, new double[] {3, -1.5}, 0.5),
        new double[] {Math.log(5), -0.25},
        1e-12);
    Landscape low = towards.apply(new double[] {-5, 9});
    assertThat(low.movedLinearly(x, low.linearStep(low.slope(x)), 1))
        .containsExactly(Math.log(0.5), 2);
    assertThat(low.movedLinearly(x, new double[] {-4, 0}, 0.5)).containsExactly(Math.log(0.5), 0.5);
    assertThat(low.clamp(new double[] {Math.log(8) - 1e-13, -1 + 1e-13}))
        .containsExactly(Math.log(8), -1);
  }

  /** A wall 3a + b ≤ 1, with the scales 1 and 4: a breach of v is v/5 scales deep. */
  @Test
  void aWallCostsTheSquareOfTheDepthBeyondIt() {
    ParameterSpace space =
        Squares.space(
            List.of(new Constraint("sum", -1, 1, () -> v -> 3 * v[0] + v[1])), WIDE, WIDE);
    ConstraintWalls walls = new ConstraintWalls(space, new double[] {1, 4});
    assertThat(walls.at(new double[] {0.1, 0.2})).isCloseTo(0, within(0.0));
    for (double[] x : new double[][] {{1, -1.9}, {-1, 1.9}}) {
      double[] score = new double[2];
      double[][] fisher = new double[2][2];
      walls.addDerivatives(space.free(), x, score, fisher);
      assertClose(walls.at(x), -Math.pow(0.02 / 1e-5, 2) / 2, 1e-7);
      assertClose(score, Vectors.of(2, a -> Closeness.slope(walls::at, x, a, 1e-3)), 1e-6);
      assertClose(fisher, Closeness.curvature(walls::at, x, new double[] {1e-2, 1e-2}), 1e-6);
    }
  }

  /** The peak is at 8, and there is no likelihood beyond a wall. */
  private static Squares walledAt(double wall) {
    return new Squares(v -> new double[] {v[0] < wall ? v[0] - 8 : Double.NaN});
  }

  @ParameterizedTest
  @CsvSource({"5, 0.5", "3, 0.25"})
  void aStepIsHalvedUntilItGains(double wall, double fraction) {
    StepSearch.Step step = step(open(walledAt(wall), WIDE), 0);
    assertThat(step.fraction()).isEqualTo(fraction);
    assertClose(step.end()[0], 8 * fraction, 1e-9);
  }

  @Test
  void aStepInOwnUnitsIsQuarteredUntilItGains() {
    assertClose(step(open(walledAt(3), new Uniform(0, 9)), -20).end()[0], Math.log(2), 1e-7);
  }

  /**
   * With the scale 3, a weight w gives the step 8/(1 + w/9); 100 is the first power of ten that
   * stops short of the wall.
   */
  @Test
  void whereHalvingGainsLittleTheStepIsDamped() {
    assertClose(step(open(walledAt(1), WIDE), 0).end()[0], 72 / 109.0, 1e-9);
  }

  /**
   * The true curvature is 4. The parabola asks for five times the first step, and 95% of half the
   * second.
   */
  @ParameterizedTest
  @CsvSource({"20, 1", "1.9, 0.5"})
  void aParabolaIsNeitherTrustedFarNorAskedForLittle(double stated, double fraction) {
    Squares term =
        new Squares(v -> new double[] {2 * (v[0] - 3), 1}, matrix -> new double[][] {{stated}});
    assertThat(step(open(term, WIDE), 2).fraction()).isEqualTo(fraction);
  }

  /**
   * In u = ln a, Newton's step towards a = 3 is 3/a − 1, which from a = 5 gains 97% of its promise.
   */
  @Test
  void aGoodNewtonStepHasNoRival() {
    StepSearch.Step step =
        step(open(new Squares(v -> new double[] {v[0] - 3, 2}), new Uniform(0, 9)), Math.log(5));
    assertClose(step.end()[0], Math.log(5) - 0.4, 1e-9);
  }

  /**
   * The scaled gradient is −x. The stated matrix puts its best length at 4225/6625, and twice that
   * is nearest to the true 1.
   */
  @Test
  void theGradientIsTriedAtLengthsThatDifferByFactorsOfTwo() {
    Squares term =
        new Squares(
            v -> new double[] {20 * v[0], 5 * v[1]},
            matrix -> new double[][] {{400, 80}, {80, 25}});
    double left = 1 - 2 * 4225 / 6625.0;
    assertClose(step(open(term, WIDE, WIDE), 3, 5).end(), new double[] {3 * left, 5 * left}, 1e-8);
  }

  @Test
  void aLinearCoordinateIsNoLogarithmHoweverLarge() {
    assertThat(open(walledAt(1), WIDE, new Uniform(0, 9)).longestLogarithm(new double[] {500, -7}))
        .isEqualTo(7);
  }
}
