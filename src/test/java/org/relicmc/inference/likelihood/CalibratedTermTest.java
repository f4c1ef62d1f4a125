package org.relicmc.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relicmc.Closeness;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Roots;
import org.relicmc.numerics.Vectors;

class CalibratedTermTest {
  private static final double[] VALUES = {1.1, -0.5, 1};
  private static final double[] SIGMA = {0.5, 2, 3, 0.1, 7, 1.5, 4};

  private final ToyModel model = ToyModel.of(7);
  private final GaussianData data = ToyModel.reduced(model.draws(1));

  private CalibratedTerm term(double error) {
    return new CalibratedTerm(model.x(), model.residuals(data), error, SIGMA);
  }

  /** ln of the density of the data in their own units, when the factor is known. */
  private double logDensity(double factor) {
    return Vectors.sum(
        Vectors.of(
            7,
            i ->
                Closeness.logNormal(
                    SIGMA[i] * data.mean()[i],
                    SIGMA[i] * factor * model.mean(i, VALUES),
                    SIGMA[i] * SIGMA[i])));
  }

  @Test
  void withNoErrorItIsThePlainGaussian() {
    assertClose(term(0).evaluator().at(VALUES) + term(0).normalisation(), logDensity(1), 1e-13);
    assertThat(term(0).residuals().orElseThrow().data().mean()).isEqualTo(data.mean());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.15, 0.8})
  void theFactorIsIntegratedOut(double error) {
    double mass =
        Closeness.integral(
            k -> Math.exp(logDensity(k) + Closeness.logNormal(k, 1, error * error)),
            1 - 10 * error,
            1 + 10 * error,
            400);
    assertClose(
        term(error).evaluator().at(VALUES) + term(error).normalisation(), Math.log(mass), 1e-11);
  }

  @Test
  void noSignalGivesZero() {
    assertThat(term(0.15).evaluator().at(new double[] {0, 1, 1})).isCloseTo(0, within(1e-300));
  }

  /** It tends to −1/(2ε²) − ln(ε √a), so ten times the amplitude costs ln 10. */
  @Test
  void aHugeSignalLosesNoDigits() {
    LogLikelihood likelihood = term(0.15).evaluator();
    assertClose(
        likelihood.at(new double[] {1e21, 0, 1}) - likelihood.at(new double[] {1e20, 0, 1}),
        -Math.log(10),
        1e-12);
  }

  @Test
  void aNegativeSumOfSquaresFromInterpolationIsNoNumber() {
    assertThat(term(0.15).logLikelihood(new double[] {-1e-3, 1})).isNaN();
  }

  @Test
  void itsCompressionKeepsItsValue() {
    ToyModel many = ToyModel.of(300);
    CalibratedTerm term =
        new CalibratedTerm(
            many.x(),
            many.residuals(ToyModel.reduced(many.draws(1))),
            0.15,
            Vectors.filled(300, 1));
    Compressor compressor = new Compressor(term.compressible().orElseThrow());
    CompressedSum compressed =
        compressor.compress(
            compressor.probe(ToyModel.TRUTH),
            List.of(compressor.probe(VALUES)),
            new double[] {1e-7},
            9);
    assertThat(compressed.rows().length).isLessThan(60);
    assertThat(compressed.likelihood().at(VALUES))
        .isCloseTo(term.evaluator().at(VALUES), within(1e-6));
  }

  /** The factor that fits best, by a search. */
  private double bestFactor(double error) {
    return Roots.between(
        k ->
            Closeness.slope(
                x -> logDensity(x[0]) + Closeness.logNormal(x[0], 1, error * error),
                new double[] {k},
                0,
                0.1),
        -9,
        9);
  }

  @Test
  void aFitTakesTheBestFactor() {
    double factor = bestFactor(0.3);
    double[] squares =
        Vectors.of(7, i -> Math.pow(data.mean()[i] - factor * model.mean(i, VALUES), 2) - 1);

    assertClose(
        term(0.3).curvature().orElseThrow().at(VALUES),
        -(Vectors.sum(squares) + Math.pow((factor - 1) / 0.3, 2)) / 2,
        1e-9);
  }

  /** The data have the covariance 1 + ε² y yᵀ about their means y. */
  @Test
  void theFisherMatrixCountsTheFactorAsNoiseCommonToAllData() {
    ParameterSpace space =
        new ParameterSpace(
            List.of(
                new FreeParameter("a", 0, new Uniform(0, 9), true),
                new FreeParameter("b", 1, new Uniform(-9, 9), false)),
            VALUES,
            List.of());
    double[] x = space.coordinates(VALUES);
    Curvature curvature = term(0.3).curvature().orElseThrow();
    double[] score = new double[2];
    double[][] fisher = new double[2][2];
    curvature.addDerivatives(space.free(), VALUES, score, fisher);
    double[][] inverse =
        MatrixUtils.inverse(
                MatrixUtils.createRealMatrix(
                    Matrices.of(
                        7,
                        (i, j) ->
                            (i == j ? 1 : 0)
                                + 0.09 * model.mean(i, VALUES) * model.mean(j, VALUES))))
            .getData();
    IntFunction<double[]> slopes =
        a -> Vectors.of(7, i -> Closeness.slope(y -> model.mean(i, space.values(y)), x, a, 1e-5));
    assertClose(
        fisher,
        Matrices.of(
            2, (a, b) -> ArrayMath.dot(slopes.apply(a), Matrices.times(inverse, slopes.apply(b)))),
        1e-8);
    assertClose(
        score,
        Vectors.of(2, a -> Closeness.slope(y -> curvature.at(space.values(y)), x, a, 1e-5)),
        1e-7);
  }
}
