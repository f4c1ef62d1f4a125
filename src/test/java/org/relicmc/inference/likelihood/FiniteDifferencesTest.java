package org.relicmc.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.PowerLawPrior;
import org.relicmc.inference.prior.Uniform;

class FiniteDifferencesTest {
  private static final List<FreeParameter> FREE =
      List.of(
          new FreeParameter("a", 0, new PowerLawPrior(-1, 1e-14, 1e-8), true),
          new FreeParameter("x", 2, new Uniform(-5, 5), false));

  private record Derivatives(double[] score, double[][] fisher) {}

  private static Derivatives at(LogLikelihood likelihood, double a, double x) {
    Derivatives found = new Derivatives(new double[2], new double[2][2]);
    Curvature.of(() -> likelihood)
        .addDerivatives(FREE, new double[] {a, 7, x}, found.score, found.fisher);
    return found;
  }

  /** A Gaussian in (ln a, x) with these σ along the sum and the difference, on a large constant. */
  private static LogLikelihood ridge(double thin, double wide) {
    return v -> {
      double u = Math.log(v[0] / 1e-11);
      return -1e3 - Math.pow((u + v[2]) / thin, 2) / 2 - Math.pow((u - v[2]) / wide, 2) / 2;
    };
  }

  @Test
  void theScoreAndBothWidthsOfAThinRidgeAreRight() {
    Derivatives found = at(ridge(1e-4, 1), 1e-11 * Math.exp(0.3), -0.2999);
    assertClose(found.score, new double[] {-1e4 - 0.5999, -1e4 + 0.5999}, 1e-7);
    FisherMatrix matrix = new FisherMatrix(found.fisher);
    assertClose(matrix.variance(new double[] {1, 1}), 1e-8, 1e-4);
    assertClose(matrix.variance(new double[] {1, -1}), 1, 1e-4);
  }

  @Test
  void aBentRidgeOfEqualMaximaIsSingular() {
    Derivatives found =
        at(v -> -Math.pow((Math.log(v[0] / 1e-11) + v[2] + v[2] * v[2]) / 0.01, 2) / 2, 1e-11, 0);
    assertThat(new FisherMatrix(found.fisher).rank()).isEqualTo(1);
    assertClose(found.fisher[0][0], 1e4, 1e-4);
  }

  @Test
  void aParameterThatItIgnoresHasNoInformation() {
    Derivatives found = at(v -> -1e4 - v[2] * v[2], 1e-11, 1);
    assertThat(found.fisher[0]).containsExactly(new double[2], within(1e-12));
    assertClose(found.fisher[1][1], 2, 1e-5);
    assertClose(found.score[1], -2, 1e-7);
  }

  @Test
  void atTheEndOfItsDomainItDifferencesOnOneSide() {
    LogLikelihood inside = ridge(0.1, 0.5);
    Derivatives found = at(v -> v[2] < 0.2 ? Double.NaN : inside.at(v), 1e-11, 0.2);
    assertClose(found.score, new double[] {-20 + 0.8, -20 - 0.8}, 1e-5);
    assertClose(found.fisher, new double[][] {{104, 96}, {96, 104}}, 1e-5);
  }
}
