package org.relicmc.inference.fisher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.Gaussian;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.PowerLawPrior;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Vectors;

/** Maxima that are known in closed form. A search ends within 1e-4 σ of one. */
class NewtonRaphsonTest {
  private static final Prior WIDE = new Uniform(-10, 10);

  /**
   * A line a + b t through (0, 1), (1, 2) and (2, 5), each ± 0.1. Least squares gives 2/3 and 2.
   */
  private static final Squares LINE =
      new Squares(
          v -> new double[] {10 * (v[0] - 1), 10 * (v[0] + v[1] - 2), 10 * (v[0] + 2 * v[1] - 5)});

  private static final double[] BEST_LINE = {2 / 3.0, 2};
  private static final double[][] LINE_MATRIX = {{300, 300}, {300, 500}};

  private static NewtonRaphson.Fit inPrior(Squares term, ParameterSpace space, double... start) {
    return term.search(space).highestInPrior(List.of(space.coordinates(start)));
  }

  private static void assertEnds(
      NewtonRaphson.Fit fit,
      NewtonRaphson.Outcome outcome,
      ParameterSpace space,
      double tolerance,
      double... values) {
    assertThat(fit.outcome()).isEqualTo(outcome);
    assertThat(fit.converged()).isTrue();
    assertThat(NewtonRaphson.values(space, fit.point())).containsExactly(values, within(tolerance));
    assertThat(fit.last().coordinates()).isEqualTo(fit.point());
  }

  @Test
  void aLinearModelIsSolvedByTheFirstFullStep() {
    NewtonRaphson search = LINE.search(Squares.space(WIDE, WIDE));
    double[] start = {5, -3};
    NewtonRaphson.Fit fit = search.from(start);
    double gain = LINE.at(BEST_LINE) - LINE.at(start);
    assertThat(fit.outcome()).isEqualTo(NewtonRaphson.Outcome.CONVERGED);
    assertClose(fit.path().get(1).coordinates(), BEST_LINE, 1e-8);
    assertThat(fit.path().get(1).stepFraction()).isEqualTo(1);
    assertClose(fit.path().get(0).remaining(), Math.sqrt(2 * gain), 1e-8);
    assertClose(fit.matrix().information(), LINE_MATRIX, 1e-8);
    assertClose(search.matrixAt(start).information(), LINE_MATRIX, 1e-8);
    assertClose(search.scoreStatistic(start), 2 * gain, 1e-8);
    assertClose(search.logLikelihood(BEST_LINE), -100 / 3.0, 1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e-3, 50, 1e12})
  void anAmplitudeIsFoundFromAnyDecade(double start) {
    ParameterSpace space = Squares.space(new PowerLawPrior(-1, 1e-40, 1e20), WIDE);
    assertEnds(
        inPrior(LINE, space, start, 0), NewtonRaphson.Outcome.CONVERGED, space, 1e-4, BEST_LINE);
  }

  @ParameterizedTest
  @CsvSource({
    "10, -1.2, 1",
    "1e3, -1.2, 1",
    "1e4, 3, -2",
    "1e5, -2, 4",
    "1e5, 3, -2",
    "1e5, -3, 9.5"
  })
  void aThinCurvedRidgeIsFollowedToItsPeak(double steepness, double a, double b) {
    ParameterSpace space = Squares.space(WIDE, WIDE);
    Squares rosenbrock =
        new Squares(v -> new double[] {steepness * (v[1] - v[0] * v[0]), 1 - v[0]});
    NewtonRaphson.Fit fit = inPrior(rosenbrock, space, a, b);
    assertEnds(fit, NewtonRaphson.Outcome.CONVERGED, space, 3e-4, 1, 1);
    assertThat(fit.path().stream().map(NewtonRaphson.Iteration::logLikelihood).toList()).isSorted();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e4, 1e5})
  void aThinCurvedRidgeTakesFewStepsFromAnywhereOnOrOffItsCrest(double steepness) {
    ParameterSpace space = Squares.space(WIDE, WIDE);
    Squares rosenbrock =
        new Squares(v -> new double[] {steepness * (v[1] - v[0] * v[0]), 1 - v[0]});
    for (double a : Vectors.linear(-3, 3, 12)) {
      for (double b : new double[] {a * a, -7, 8}) {
        NewtonRaphson.Fit fit = inPrior(rosenbrock, space, a, b);
        assertEnds(fit, NewtonRaphson.Outcome.CONVERGED, space, 3e-4, 1, 1);
        assertThat(fit.path()).hasSizeLessThan(50);
      }
    }
  }

  /** Beyond double precision, the direction along the ridge must count as unmeasured. */
  @Test
  void aRidgeTooThinToFollowGivesNoErrors() {
    Squares rosenbrock = new Squares(v -> new double[] {1e7 * (v[1] - v[0] * v[0]), 1 - v[0]});
    assertThat(inPrior(rosenbrock, Squares.space(WIDE, WIDE), -1.2, 1).matrix().covariance()[0][0])
        .isNaN();
  }

  @Test
  void aFisherMatrixThatIsAPoorHessianStillLeadsToThePeak() {
    ParameterSpace space = Squares.space(WIDE, new Uniform(-1, 3), new Uniform(-40, 40));
    Squares term =
        new Squares(
            v -> new double[] {30 * (v[0] + v[1] - 3), 2 * (v[1] - 2), v[2] - v[0]},
            matrix -> new double[][] {{5, 1, 0}, {1, 2e3, 3}, {0, 3, 0.5}});
    assertEnds(
        term.search(space).from(new double[] {1.2, 1.7, 3}),
        NewtonRaphson.Outcome.CONVERGED,
        space,
        0.01,
        1,
        2,
        1);
  }

  @Test
  void aDegenerateModelSettlesOnItsCombination() {
    NewtonRaphson.Fit fit =
        new Squares(v -> new double[] {v[0] + 2 * v[1] - 3})
            .search(Squares.space(WIDE, WIDE))
            .from(new double[2]);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.matrix().rank()).isEqualTo(1);
    assertClose(fit.point()[0] + 2 * fit.point()[1], 3, 1e-6);
  }

  /** With b held, the best a is 8/3 − b. */
  @ParameterizedTest
  @CsvSource({"-10, 1.5, 1.5", "2.2, 9, 2.2"})
  void aMaximumOnABoundIsNamedAndCanBeReleased(double least, double most, double bound) {
    ParameterSpace space = Squares.space(WIDE, new Uniform(least, most));
    NewtonRaphson.Fit fit = inPrior(LINE, space, 5, (least + most) / 2);
    assertEnds(fit, NewtonRaphson.Outcome.AT_BOUND, space, 1e-4, 8 / 3.0 - bound, bound);
    assertThat(fit.bounds()).containsExactly("b");
    assertThat(NewtonRaphson.values(space, fit.point())[1]).isEqualTo(bound);
    NewtonRaphson.Fit released = LINE.search(space).released(fit);
    assertEnds(released, NewtonRaphson.Outcome.CONVERGED, space, 1e-4, BEST_LINE);
    assertThat(released.bounds()).isEmpty();
    assertThat(released.path()).startsWith(fit.path().toArray(new NewtonRaphson.Iteration[0]));
    assertThat(LINE.search(space).released(released)).isSameAs(released);
  }

  /** The data want −2 ± 1 of an amplitude, whose shape b then means nothing. */
  @Test
  void anAmplitudeThatTheDataWantNegativeEndsAtZero() {
    ParameterSpace space = Squares.space(new Uniform(0, 5), WIDE);
    Squares term = new Squares(v -> new double[] {v[0] + 2, v[0] * (v[1] - 1)});
    NewtonRaphson search = term.search(space);
    NewtonRaphson.Fit fit = inPrior(term, space, 1, 3);
    assertThat(fit.outcome()).isEqualTo(NewtonRaphson.Outcome.AT_BOUND);
    assertThat(fit.bounds()).containsExactly("a");
    assertThat(NewtonRaphson.values(space, fit.point())[0]).isZero();
    assertThat(fit.matrix().rank()).isEqualTo(1);
    assertThat(search.released(fit)).isSameAs(fit);
    assertClose(search.scoreStatistic(new double[] {fit.point()[0], 1}), 4, 1e-6);
  }

  @Test
  void withNoPriorThatAmplitudeHasNoMaximum() {
    ParameterSpace space = Squares.space(new PowerLawPrior(-1, 1e-3, 5));
    Squares term = new Squares(v -> new double[] {v[0] + 2});
    NewtonRaphson.Fit open = term.search(space).from(new double[] {0.5});
    assertThat(open.outcome()).isEqualTo(NewtonRaphson.Outcome.RAN_AWAY);
    assertThat(open.converged()).isFalse();
    assertThat(open.point()).containsExactly(0.5);
    assertClose(open.matrix().information()[0][0], Math.E, 1e-8);
    NewtonRaphson.Fit bounded = inPrior(term, space, 1);
    assertEnds(bounded, NewtonRaphson.Outcome.AT_BOUND, space, 0, 1e-3);
    assertThat(term.search(space).released(bounded)).isSameAs(bounded);
  }

  @ParameterizedTest
  @CsvSource({"4.5, true", "-4.5, true", "6, false", "-6, false"})
  void anEndlessPriorIsSearchedToItsFarTail(double peak, boolean found) {
    NewtonRaphson.Fit fit =
        inPrior(new Squares(v -> new double[] {v[0] - peak}), Squares.space(new Gaussian(0, 1)), 0);
    assertThat(fit.outcome())
        .isEqualTo(found ? NewtonRaphson.Outcome.CONVERGED : NewtonRaphson.Outcome.RAN_AWAY);
    assertThat(fit.point()[0]).isCloseTo(found ? peak : Math.signum(peak) * 5.1993, within(1e-4));
  }

  /** The nearest point to (3, 4) on a circle. */
  @ParameterizedTest
  @CsvSource({"0, 1, 1", "10, 12, 10"})
  void aMaximumSlidesAlongAConstraint(double least, double most, double radius) {
    ParameterSpace space =
        Squares.space(
            List.of(new Constraint("radius", least, most, () -> v -> Math.hypot(v[0], v[1]))),
            WIDE,
            WIDE);
    NewtonRaphson.Fit fit =
        inPrior(
            new Squares(v -> new double[] {10 * (v[0] - 3), 10 * (v[1] - 4)}),
            space,
            (least + most) / 2,
            0);
    assertEnds(fit, NewtonRaphson.Outcome.AT_BOUND, space, 1e-3, 0.6 * radius, 0.8 * radius);
    assertThat(fit.bounds()).containsExactly("radius");
    assertClose(fit.matrix().information(), new double[][] {{100, 0}, {0, 100}}, 1e-8);
  }

  @Test
  void theHighestOfSeveralPeaksWinsAndOfEqualOnesTheFirst() {
    ParameterSpace space = Squares.space(WIDE);
    List<double[]> starts = List.of(new double[] {-3}, new double[] {-2.001}, new double[] {3});
    Squares equal = new Squares(v -> new double[] {10 * (v[0] * v[0] - 4)});
    assertEnds(
        equal.search(space).highestInPrior(starts),
        NewtonRaphson.Outcome.CONVERGED,
        space,
        1e-5,
        -2);
    Squares tilted = new Squares(v -> new double[] {10 * (v[0] * v[0] - 4), v[0] - 2});
    for (double other : new double[] {3, 2.001, 10, 0.1}) {
      assertEnds(
          tilted.search(space).highestInPrior(List.of(new double[] {-3}, new double[] {other})),
          NewtonRaphson.Outcome.CONVERGED,
          space,
          1e-5,
          2);
    }
  }

  @Test
  void aStartOnTheFlankOfAKnownPeakIsNotClimbedAgain() {
    AtomicInteger matrices = new AtomicInteger();
    NewtonRaphson search =
        new Squares(
                LINE.pulls(),
                matrix -> {
                  matrices.incrementAndGet();
                  return matrix;
                })
            .search(Squares.space(WIDE, WIDE));
    search.highestInPrior(List.of(new double[2]));
    int alone = matrices.getAndSet(0);
    search.highestInPrior(List.of(new double[2], new double[] {1, 1}, new double[] {0.7, 2}));
    assertThat(matrices).hasValue(alone);
  }

  @Test
  void aMaximumNearAllStartsMayLieBeyondThePriorButNeedsOneMeasuredPeak() {
    ParameterSpace space = Squares.space(WIDE, new Uniform(-10, 1.5));
    NewtonRaphson.Fit fit =
        LINE.search(space).nearAll(List.of(new double[2], new double[] {1, 1})).orElseThrow();
    assertEnds(fit, NewtonRaphson.Outcome.CONVERGED, space, 1e-6, BEST_LINE);
    NewtonRaphson twoPeaks =
        new Squares(v -> new double[] {10 * (v[0] * v[0] - 4)}).search(Squares.space(WIDE));
    assertThat(twoPeaks.nearAll(List.of(new double[] {2.01}))).isPresent();
    assertThat(twoPeaks.nearAll(List.of(new double[] {2.01}, new double[] {-2}))).isEmpty();
    assertThat(
            new Squares(v -> new double[] {v[0] + v[1]})
                .search(space)
                .nearAll(List.of(new double[] {1, 1})))
        .isEmpty();
  }

  private static NewtonRaphson.Fit ending(NewtonRaphson.Outcome outcome, double logLikelihood) {
    return new NewtonRaphson.Fit(
        outcome,
        List.of(new NewtonRaphson.Iteration(new double[1], logLikelihood, 1, 0)),
        new double[1],
        new FisherMatrix(new double[1][1]),
        List.of());
  }

  @ParameterizedTest
  @CsvSource({
    "STALLED, 5.01, CONVERGED, 5, true",
    "CONVERGED, 5, STALLED, 5.01, false",
    "CONVERGED, 5, STALLED, 5.0001, true",
    "CONVERGED, 5.0001, AT_BOUND, 5, false",
    "STALLED, 5, RAN_AWAY, 5, false",
    "STALLED, 5, RAN_AWAY, NaN, true"
  })
  void aFitBeatsAnotherIfHigherOrAsHighAndSettled(
      NewtonRaphson.Outcome outcome,
      double height,
      NewtonRaphson.Outcome other,
      double otherHeight,
      boolean beats) {
    assertThat(ending(outcome, height).beats(ending(other, otherHeight))).isEqualTo(beats);
  }

  /** The model a² cannot reach −1, and at its fold the Fisher matrix vanishes. */
  @Test
  void aFoldOfTheModelIsAMaximum() {
    ParameterSpace space = Squares.space(WIDE);
    assertEnds(
        inPrior(new Squares(v -> new double[] {v[0] * v[0] + 1}), space, 2),
        NewtonRaphson.Outcome.CONVERGED,
        space,
        0.01,
        0);
  }

  @Test
  void aCliffStallsTheSearchAndNoNumberEndsIt() {
    ParameterSpace space = Squares.space(WIDE);
    Squares cliff = new Squares(v -> new double[] {v[0] - 5});
    LikelihoodTerm walled =
        new Squares(v -> new double[] {v[0] > 1 ? 100 : 0}, matrix -> new double[1][1]);
    assertThat(new NewtonRaphson(space, List.of(cliff, walled)).from(new double[] {0}).converged())
        .isFalse();
    assertThat(
            new Squares(v -> new double[] {Math.sqrt(v[0])})
                .search(space)
                .from(new double[] {-1})
                .outcome())
        .isEqualTo(NewtonRaphson.Outcome.RAN_AWAY);
  }

  @Test
  void aSignalThatVanishesOrNeverShowsHasNoPeak() {
    ParameterSpace space = Squares.space(WIDE, WIDE);
    Squares fading = new Squares(v -> new double[] {v[0], v[0] > 0.5 ? v[1] : 0});
    Squares flat = new Squares(v -> new double[] {1});
    for (Squares term : List.of(fading, flat)) {
      assertThat(term.search(space).from(new double[] {1, 1}).outcome())
          .isEqualTo(NewtonRaphson.Outcome.RAN_AWAY);
      assertThat(inPrior(term, space, 1, 1).outcome()).isEqualTo(NewtonRaphson.Outcome.CONVERGED);
    }
  }

  @ParameterizedTest
  @CsvSource({"200, CONVERGED", "250, RAN_AWAY"})
  void aValueBeyondAnyPhysicsIsARunawayUnlessThePriorAllowsIt(
      double logPeak, NewtonRaphson.Outcome outcome) {
    ParameterSpace space = Squares.space(new PowerLawPrior(-1, 1, 1e120));
    Squares term = new Squares(v -> new double[] {Math.log(v[0]) - logPeak});
    assertThat(term.search(space).from(new double[] {1}).outcome()).isEqualTo(outcome);
    NewtonRaphson.Fit fit = inPrior(term, space, 2);
    assertThat(fit.outcome()).isEqualTo(NewtonRaphson.Outcome.CONVERGED);
    assertClose(fit.point()[0], logPeak, 1e-6);
  }

  @Test
  void anEndlessSlopeIsGivenUp() {
    NewtonRaphson.Fit fit =
        new Squares(v -> new double[] {1e140 / v[0]})
            .search(Squares.space(WIDE))
            .from(new double[] {1});
    assertThat(fit.outcome()).isEqualTo(NewtonRaphson.Outcome.TOO_MANY_ITERATIONS);
    assertThat(fit.point()).containsExactly(1);
  }

  /** A constant of −5e17 in ln L hides every gain. */
  @ParameterizedTest
  @CsvSource({"3.003, CONVERGED", "3.5, STALLED"})
  void whereRoundingHidesTheGainOnlyAHundredthOfASigmaIsNearEnough(
      double start, NewtonRaphson.Outcome outcome) {
    ParameterSpace space = Squares.space(WIDE);
    Squares term = new Squares(v -> new double[] {v[0] - 3, 1e9});
    assertThat(term.search(space).from(new double[] {start}).outcome()).isEqualTo(outcome);
    assertThat(inPrior(term, space, start).outcome()).isEqualTo(outcome);
  }

  @Test
  void aHugeStepInALogarithmThatGainsNothingIsARunaway() {
    NewtonRaphson search =
        new Squares(v -> new double[] {v[0] + 3, 1e10}).search(Squares.space(new Uniform(0, 9)));
    assertThat(search.from(new double[] {Math.log(1e-3)}).outcome())
        .isEqualTo(NewtonRaphson.Outcome.RAN_AWAY);
    assertThat(search.from(new double[] {0}).outcome()).isEqualTo(NewtonRaphson.Outcome.STALLED);
  }

  /** The score 2a pulls by 2a × 5.8 across the prior's width, against a limit of 0.01. */
  @ParameterizedTest
  @CsvSource({"5e-4, CONVERGED", "2e-3, STALLED"})
  void nearAFoldThePriorsWidthJudgesTheScore(double start, NewtonRaphson.Outcome outcome) {
    assertThat(
            inPrior(
                    new Squares(v -> new double[] {v[0] * v[0] + 1, 1e9}),
                    Squares.space(WIDE),
                    start)
                .outcome())
        .isEqualTo(outcome);
  }

  @Test
  void aFaintAmplitudeIsAsFarFromItsPeakAsInItsOwnUnits() {
    NewtonRaphson.Fit fit =
        inPrior(new Squares(v -> new double[] {v[0] - 3}), Squares.space(new Uniform(0, 9)), 1e-20);
    assertClose(fit.path().get(0).remaining(), 3, 1e-6);
  }

  @Test
  void anAmplitudeThatHasAllButFadedIsPutAtZero() {
    ParameterSpace space = Squares.space(new Uniform(0, 5), new Uniform(0, 5), WIDE);
    NewtonRaphson.Fit fit =
        inPrior(new Squares(v -> new double[] {v[0] + 2, v[1] - 2, v[2] - 3}), space, 1e-10, 2, 3);
    assertEnds(fit, NewtonRaphson.Outcome.AT_BOUND, space, 1e-14, 0, 2, 3);
    assertThat(NewtonRaphson.values(space, fit.point())[0]).isZero();
    assertThat(fit.bounds()).containsExactly("a");
  }

  /** With c held at 1, the peak is at a = 2 and b = 1, whatever matrix the data state. */
  @Test
  void aPoorHessianIsMendedBesideABound() {
    ParameterSpace space = Squares.space(WIDE, new Uniform(-1, 3), new Uniform(-40, 1));
    Squares term =
        new Squares(
            v -> new double[] {3 * (v[0] + v[1] - 3 * v[2]), v[1] - v[2], 0.5 * (v[2] - 9)},
            matrix -> new double[][] {{2, 1, 3}, {1, 400, 30}, {3, 30, 20}});
    NewtonRaphson.Fit fit = inPrior(term, space, 1, 2.5, 1);
    assertEnds(fit, NewtonRaphson.Outcome.AT_BOUND, space, 0.01, 2, 1, 1);
    assertThat(fit.path().size()).isLessThan(25);
  }
}
