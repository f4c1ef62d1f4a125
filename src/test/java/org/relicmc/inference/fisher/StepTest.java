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
import org.relicmc.inference.optimiser.Optimiser;
import org.relicmc.inference.optimiser.Step;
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

  private static LikelihoodSurface open(Squares term, Prior... priors) {
    int d = priors.length;
    return new LikelihoodSurface(
        Squares.space(priors),
        List.of(term),
        new Bounds(Vectors.filled(d, -INFINITY), Vectors.filled(d, INFINITY)),
        Vectors.of(d, a -> 3 + 4 * a));
  }

  private static Step step(FisherScoring model, LikelihoodSurface surface, double... x) {
    return new Optimiser(0, 1).maximise(Step.to(surface, x), model, end -> true).last();
  }

  private static Step step(LikelihoodSurface surface, double... x) {
    return step(new FisherScoring(surface, false, x), surface, x);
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

  /** The true curvature is 4, so the best fraction of the step is the stated one over 4. */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1, 2.5, 6, 14})
  void aParabolaCorrectsTheLengthOfAStep(double stated) {
    Step step =
        step(
            open(
                new Squares(
                    v -> new double[] {2 * (v[0] - 3), 1}, matrix -> new double[][] {{stated}}),
                WIDE),
            2.9);
    assertClose(step.end()[0], 3, 1e-9);
    assertClose(step.fraction(), stated / 4, 1e-7);
    assertClose(step.value(), -0.5, 1e-12);
  }

  @Test
  void aStepThatGainsWhatItPromisedIsTakenWhole() {
    Step step =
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
    Step step =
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
    LikelihoodSurface surface = open(term, WIDE, WIDE);
    assertThat(step(surface, 3, 5).value()).isGreaterThan(0.12 * surface.at(new double[] {3, 5}));
  }

  /** The damping costs about its weight over the least curvature, which is below 1e-3 here. */
  @Test
  void onceScoringHasFailedTheObservedHessianTakesOver() {
    Squares term =
        new Squares(
            v -> new double[] {30 * (v[0] + v[1]), 12 * (v[1] - 2 * v[2]), 20 * v[2]},
            matrix -> new double[][] {{900, 100, 20}, {100, 50, -10}, {20, -10, 4000}});
    LikelihoodSurface surface = open(term, WIDE, WIDE, WIDE);
    double[] start = {0.05, -0.04, 0.06};
    FisherScoring search = new FisherScoring(surface, false, start);
    List<Double> left =
        Stream.generate(() -> step(search, surface, start).value() / surface.at(start))
            .limit(12)
            .toList();
    assertThat(left.get(0)).isGreaterThan(0.1);
    assertThat(left.get(11)).isLessThan(1e-6);
  }

  @Test
  void aStepInTheValuesStopsOnTheFacesOfTheBox() {
    Bounds box = new Bounds(new double[] {Math.log(0.5), -1}, new double[] {Math.log(8), 2});
    Function<double[], LikelihoodSurface> towards =
        peak ->
            new LikelihoodSurface(
                Squares.space(new Uniform(0.5, 8), WIDE),
                List.of(new Squares(v -> new double[] {v[0] - peak[0], v[1] - peak[1]})),
                box,
                new double[] {1, 1});
    double[] x = {Math.log(2), 0.5};
    LikelihoodSurface high = towards.apply(new double[] {20, -9});
    assertClose(high.linearStep(high.derivatives(x)), new double[] {3, -1.5}, 1e-12);
    assertClose(
        high.movedLinearly(x, new double[] {3, -1.5}, 0.5),
        new double[] {Math.log(5), -0.25},
        1e-12);
    LikelihoodSurface low = towards.apply(new double[] {-5, 9});
    assertThat(low.movedLinearly(x, low.linearStep(low.derivatives(x)), 1))
        .containsExactly(Math.log(0.5), 2);
    assertThat(low.movedLinearly(x, new double[] {-4, 0}, 0.5)).containsExactly(Math.log(0.5), 0.5);
    assertThat(low.clamp(new double[] {Math.log(8) - 1e-13, -1 + 1e-13}))
        .containsExactly(Math.log(8), -1);
  }

  /** A wall 3a + b ≤ 1, with the scales 1 and 4: a violation of v is v/5 scales deep. */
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
    Step step = step(open(walledAt(wall), WIDE), 0);
    assertThat(step.fraction()).isEqualTo(fraction);
    assertClose(step.end()[0], 8 * fraction, 1e-9);
  }

  @Test
  void aStepInTheValuesIsQuarteredUntilItGains() {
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
    Step step =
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

  /** The scales are 3, 7 and 11, and the data do not narrow the third. */
  @Test
  void theTrustedRegionIsAThirdOfAScaleAlongWhatIsMeasured() {
    LikelihoodSurface surface =
        open(new Squares(v -> new double[] {v[0], v[1] / 6, v[2] / 12}), WIDE, WIDE, WIDE);
    Bounds box = surface.near(surface.derivatives(new double[] {2, 5, 1})).box();
    assertThat(box.lower()).containsExactly(1, 5 - 7 / 3.0, -INFINITY);
    assertThat(box.upper()).containsExactly(3, 5 + 7 / 3.0, INFINITY);
  }

  /** Only within a prior, and from over 10σ away. The scale is 3. */
  @ParameterizedTest
  @CsvSource({"true, 11, 1", "true, 9, 9", "false, 11, 11"})
  void aFarStepKeepsToTheTrustedRegion(boolean inPrior, double peak, double end) {
    LikelihoodSurface surface = open(new Squares(v -> new double[] {v[0] - peak}), WIDE);
    assertClose(
        step(new FisherScoring(surface, inPrior, new double[1]), surface, 0).end()[0], end, 1e-8);
  }

  @Test
  void aNewtonStepInALogarithmIsCutAtForty() {
    LikelihoodSurface surface =
        open(new Squares(v -> new double[] {v[0] - 101}), new Uniform(0, 9));
    FisherScoring model = new FisherScoring(surface, false, new double[1]);
    assertClose(model.centreOn(Step.to(surface, new double[1])), 1e4, 1e-8);
    assertClose(model.newton().step()[0], 100, 1e-8);
    assertClose(model.newton().slope(), 1e4, 1e-8);
    assertClose(model.newton().firstFraction(), 0.4, 1e-8);
  }

  /** The true curvature is JᵀJ, whatever matrix the data state. */
  @Test
  void theObservedHessianIsThatOfTheScore() {
    Squares term =
        new Squares(
            v -> new double[] {3 * (v[0] + v[1]), 2 * (v[1] - 2 * v[2]), v[2]},
            matrix -> new double[][] {{90, 10, 2}, {10, 5, -1}, {2, -1, 40}});
    LikelihoodSurface surface = open(term, WIDE, WIDE, WIDE);
    assertClose(
        Hessian.at(surface, surface.derivatives(new double[] {0.3, -0.1, 0.2})),
        new double[][] {{9, 9, 0}, {9, 13, -8}, {0, -8, 17}},
        1e-4);
  }

  /** ln L = −(a² − 1)²/2 has the second derivative 2 − 6a², which is +1.76 at 0.2. */
  @Test
  void whereTheLikelihoodIsConvexTheHessianChangesSign() {
    LikelihoodSurface surface = open(new Squares(v -> new double[] {v[0] * v[0] - 1}), WIDE);
    assertClose(Hessian.at(surface, surface.derivatives(new double[] {0.2}))[0][0], 1.76, 1e-3);
  }

  /** JᵀJ is {{4, 4}, {4, 5}}, and the data pull b towards 9. */
  @ParameterizedTest
  @CsvSource({"1, 0", "0.5, 4", "-1, 4"})
  void aCoordinateThatIsPressedOnAFaceIsLeftOutOfTheHessian(double b, double coupling) {
    LikelihoodSurface surface =
        new LikelihoodSurface(
            Squares.space(WIDE, WIDE),
            List.of(new Squares(v -> new double[] {2 * (v[0] + v[1]), v[1] - 9})),
            new Bounds(new double[] {-9, -1}, new double[] {9, 1}),
            new double[] {3, 7});
    assertClose(
        Hessian.at(surface, surface.derivatives(new double[] {0.1 - b, b})),
        new double[][] {{4, coupling}, {coupling, 5}},
        1e-4);
  }

  /**
   * With the scale 3 and a weight w, a step covers 1/(1 + w/9) of the way. Each success divides w
   * by 5.
   */
  @Test
  void theDampingFallsWhileStepsGainWhatTheyPromise() {
    LikelihoodSurface surface = open(new Squares(v -> new double[] {v[0] - 8}), WIDE);
    RidgeStep ridge = new RidgeStep();
    for (double weight : new double[] {1, 0.2, 0.04}) {
      assertClose(dampedStep(ridge, surface, 1).end()[0], 8 / (1 + weight / 9), 1e-8);
    }
  }

  /**
   * A matrix of 4 for a curvature of 1 promises 7.99, and the step gains 13.7. One of 0.4 promises
   * 76.2 of the 32 that there are, so all six corrections follow, each with ten times the weight.
   */
  @Test
  void aStepIsCorrectedOnlyWhileItLacksWhatItPromised() {
    LikelihoodSurface surface = open(new Squares(v -> new double[] {v[0] - 8}), WIDE);
    assertClose(dampedStep(new RidgeStep(), surface, 4).end()[0], 72 / 37.0, 1e-8);
    RidgeStep ridge = new RidgeStep();
    for (double weight : new double[] {1, 1.5}) {
      double miss = 8 / (0.4 + weight / 9) - 8;
      for (int k = 1; k <= 6; k++) {
        miss *= 1 - 1 / (1 + weight * Math.pow(10, k) / 9);
      }
      assertClose(dampedStep(ridge, surface, 0.4).end()[0], 8 + miss, 1e-8);
    }
  }

  private static Step dampedStep(RidgeStep ridge, LikelihoodSurface surface, double matrix) {
    double[] x = {0};
    return ridge.from(
        surface, surface.derivatives(x), new double[][] {{matrix}}, Step.to(surface, x));
  }

  @Test
  void aLinearCoordinateIsNoLogarithmHoweverLarge() {
    assertThat(open(walledAt(1), WIDE, new Uniform(0, 9)).longestLogarithm(new double[] {500, -7}))
        .isEqualTo(7);
  }
}
