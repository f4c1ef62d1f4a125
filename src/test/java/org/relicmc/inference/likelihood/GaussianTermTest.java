package org.relicmc.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Vectors;

class GaussianTermTest {
  private static final double[] ELSEWHERE = {1.9, -0.5, 0.9};

  /** Out of order, and some in their logarithm. */
  private static final ParameterSpace SPACE =
      new ParameterSpace(
          List.of(
              new FreeParameter("noise", 2, new Uniform(0, 9), true),
              new FreeParameter("amplitude", 0, new Uniform(0, 9), true),
              new FreeParameter("slope", 1, new Uniform(-9, 9), false)),
          new double[3],
          List.of());

  private final ToyModel model = ToyModel.of(13);
  private final double[][] draws = model.draws(5);
  private final GaussianTerm term = model.term(ToyModel.reduced(draws), 3);

  @Test
  void itIsTheDensityOfEveryDrawInItsOwnUnit() {
    for (double[] values : List.of(ToyModel.TRUTH, ELSEWHERE)) {
      double expected = 0;
      for (int i = 0; i < draws.length; i++) {
        for (double draw : draws[i]) {
          expected +=
              Closeness.logNormal(
                  3 * draw, 3 * model.mean(i, values), 9 * model.variance(i, values));
        }
      }
      assertClose(term.evaluator().at(values) + term.normalisation(), expected, 1e-12);
    }
    assertThat(term.size()).isEqualTo(13);
  }

  @Test
  void theScoreIsTheGradient() {
    double[] x = SPACE.coordinates(ELSEWHERE);
    double[] score = new double[3];
    term.curvature().orElseThrow().addDerivatives(SPACE.free(), ELSEWHERE, score, new double[3][3]);
    assertClose(
        score,
        Vectors.of(3, a -> Closeness.slope(y -> term.evaluator().at(SPACE.values(y)), x, a, 1e-5)),
        1e-7);
  }

  @Test
  void noiseFreeDataPeakAtTheTruthWithTheFisherMatrixForCurvature() {
    GaussianLikelihood likelihood =
        new GaussianLikelihood(model, GaussianData.expected(model, 5, ELSEWHERE));
    double[] score = new double[3];
    double[][] fisher = new double[3][3];
    likelihood.addDerivatives(SPACE.free(), ELSEWHERE, score, fisher);
    assertThat(score).containsExactly(new double[3], within(1e-12));
    assertClose(
        fisher,
        Closeness.curvature(
            y -> likelihood.at(SPACE.values(y)),
            SPACE.coordinates(ELSEWHERE),
            Vectors.filled(3, 1e-4)),
        1e-6);
  }

  @Test
  void derivativesAddToWhatIsThereForAnySetOfParameters() {
    Curvature curvature = term.evaluator();
    double[] score = new double[3];
    double[][] fisher = new double[3][3];
    curvature.addDerivatives(SPACE.free(), ELSEWHERE, score, fisher);
    double[] lastScore = {10};
    double[][] lastFisher = {{20}};
    curvature.addDerivatives(SPACE.free().subList(2, 3), ELSEWHERE, lastScore, lastFisher);
    assertClose(lastScore[0], 10 + score[2], 1e-13);
    assertClose(lastFisher[0][0], 20 + fisher[2][2], 1e-13);
  }

  @Test
  void theMisfitIsTheMeanSquaredPullLessOne() {
    double[] expected =
        Vectors.of(
            13,
            i ->
                StatUtils.mean(
                            Vectors.map(draws[i], z -> Math.pow(z - model.mean(i, ELSEWHERE), 2)))
                        / model.variance(i, ELSEWHERE)
                    - 1);
    assertThat(term.fit().misfit(ELSEWHERE)).containsExactly(expected, within(1e-12));
  }

  @Test
  void itsSumsGiveTheSameLikelihoodOnEveryCall() {
    LogLikelihood summed = CompressedSum.whole(term.compressible().orElseThrow()).likelihood();
    for (double[] values : List.of(ToyModel.TRUTH, ELSEWHERE, ToyModel.TRUTH)) {
      assertClose(summed.at(values), term.evaluator().at(values), 1e-12);
    }
  }

  /** Divided by them, the terms in 1/v are constant at the reference. */
  @Test
  void theScalesAreTheInverseVariances() {
    double[][] scales = term.sum().scales(ELSEWHERE);
    double[] inverse = Vectors.of(13, i -> 1 / model.variance(i, ELSEWHERE));
    assertClose(scales, new double[][] {Vectors.filled(13, 1), inverse, inverse, inverse}, 1e-15);
  }

  @Test
  void independentTermsMultiply() {
    GaussianTerm other = model.term(GaussianData.expected(model, 2, ELSEWHERE), 1);
    double first = term.evaluator().at(ELSEWHERE);
    double second = other.evaluator().at(ELSEWHERE);
    assertThat(LikelihoodTerm.product(List.of()).at(ELSEWHERE)).isZero();
    assertThat(LikelihoodTerm.product(List.of(term)).at(ELSEWHERE)).isEqualTo(first);
    assertThat(LikelihoodTerm.product(List.of(term, other)).at(ELSEWHERE))
        .isEqualTo(first + second);
  }

  @Test
  void eachDatumCountsAsOftenAsItWasSeen() {
    GaussianData once = ToyModel.reduced(draws);
    double[] counts = Vectors.of(13, i -> 1 + i % 4);
    GaussianTerm uneven = model.term(new GaussianData(counts, once.mean(), once.scatter()), 3);
    double expected =
        Vectors.sum(
            Vectors.of(
                13,
                i ->
                    counts[i]
                        * StatUtils.mean(
                            Vectors.map(
                                draws[i],
                                z ->
                                    Closeness.logNormal(
                                        3 * z,
                                        3 * model.mean(i, ELSEWHERE),
                                        9 * model.variance(i, ELSEWHERE))))));
    assertClose(uneven.evaluator().at(ELSEWHERE) + uneven.normalisation(), expected, 1e-12);
    assertClose(
        CompressedSum.whole(uneven.sum()).likelihood().at(ELSEWHERE) + uneven.normalisation(),
        expected,
        1e-12);
  }

  @Test
  void theDevianceIsZeroForAPerfectFitAndMinusTwiceTheLikelihoodElsewhere() {
    GaussianTerm perfect = model.term(GaussianData.expected(model, 5, ToyModel.TRUTH), 3);
    assertThat(perfect.deviance(ToyModel.TRUTH)).isCloseTo(0, within(1e-10));
    assertClose(
        perfect.deviance(ELSEWHERE),
        2 * (perfect.evaluator().at(ToyModel.TRUTH) - perfect.evaluator().at(ELSEWHERE)),
        1e-10);
    GaussianTerm single = model.term(ToyModel.reduced(model.draws(1)), 3);
    assertClose(
        single.deviance(ELSEWHERE),
        -2 * (single.evaluator().at(ELSEWHERE) + single.normalisation()),
        1e-14);
  }
}
