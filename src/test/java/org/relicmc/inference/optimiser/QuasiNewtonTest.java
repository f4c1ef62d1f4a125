package org.relicmc.inference.optimiser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

class QuasiNewtonTest {
  private static Box gaussian(double mean, double sigma, double halfWidth) {
    return new Box(x -> 7 - Math.pow((x[0] - mean) / sigma, 2) / 2, 1, halfWidth);
  }

  private static QuasiNewton centred(Objective objective, double... x) {
    QuasiNewton model = new QuasiNewton(objective);
    model.centreOn(Step.to(objective, x));
    return model;
  }

  @Test
  void oneGaussianCoordinateIsMeasuredAtOnce() {
    Box objective = gaussian(3, 0.5, 100);
    QuasiNewton model = new QuasiNewton(objective);
    assertClose(model.centreOn(Step.to(objective, new double[] {1})), 16, 1e-7);
    assertClose(model.covariance()[0][0], 0.25, 1e-7);
    assertClose(model.newton().step()[0], 2, 1e-7);
    assertClose(model.newton().slope(), 16, 1e-7);
  }

  /** It starts at a hundredth of the scale, and grows tenfold at most unless it sees no slope. */
  @ParameterizedTest
  @CsvSource({"5, 3, 1", "5, 0, 5", "50, 0, 10"})
  void aDirectionGrowsNoWiderThanTheScale(double sigma, double start, double length) {
    assertClose(centred(gaussian(0, sigma, 100), start).covariance()[0][0], length * length, 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"6, 100, 1", "50, 100, 0.594", "-50, 100, 0.594", "201, 1e4, 0.2"})
  void aFirstTrialGoesNeitherNearAFaceNorBeyondFourScales(
      double mean, double halfWidth, double fraction) {
    double start = Math.signum(mean);
    assertClose(
        centred(gaussian(mean + (halfWidth > 100 ? 0 : start), 0.5, halfWidth), start)
            .newton()
            .firstFraction(),
        fraction,
        1e-4);
  }

  @Test
  void differencesShrinkBesideAWall() {
    Objective walled = new Box(x -> x[0] > 1e-4 ? Double.NaN : gaussian(-1, 0.01, 9).at(x), 1, 9);
    assertClose(centred(walled, 0).newton().step()[0], -1, 1e-4);
  }

  /** After any step, BFGS's inverse Hessian takes the fall in the gradient to that step. */
  @Test
  void anUpdateMeetsTheSecantCondition() {
    double[][] hessian = {{40, 24}, {24, 25}};
    Objective objective = new Box(x -> -ArrayMath.dot(x, Matrices.times(hessian, x)) / 2, 2, 100);
    double[] start = {1, 2};
    QuasiNewton model = centred(objective, start);
    double[] step = Vectors.times(0.3, model.newton().step());
    double[] end = objective.moved(start, step, 1);
    model.centreOn(new Step(end, objective.at(end), 0.3));
    assertClose(Matrices.times(model.covariance(), Matrices.times(hessian, step)), step, 1e-6);
    assertClose(
        model.newton().step(),
        Matrices.times(model.covariance(), Vectors.times(-1, Matrices.times(hessian, end))),
        1e-6);
  }

  /** With exact line searches BFGS ends on a quadratic after as many steps as it has dimensions. */
  @Test
  void aCorrelatedGaussianGivesItsMeanAndCovariance() {
    double[][] covariance = {{0.04, 0.0199}, {0.0199, 0.01}};
    Ellipsoid truth = Ellipsoid.of(new double[] {1, -2}, covariance).orElseThrow();
    Objective objective = new Box(x -> -truth.squaredDistance(x, new double[2]) / 2, 2, 100);
    QuasiNewton model = new QuasiNewton(objective);
    Optimiser.Result result =
        new Optimiser(Optimiser.EXACT, 8)
            .maximise(Step.to(objective, new double[] {3, 2}), model, x -> false);
    assertThat(result.stop()).isEqualTo(Optimiser.Stop.CONVERGED);
    assertThat(result.last().end()).containsExactly(new double[] {1, -2}, within(2e-5));
    assertClose(model.covariance(), covariance, 0.01);
  }

  @Test
  void rosenbrocksValleyIsFollowedToItsEnd() {
    Objective valley =
        new Box(x -> -100 * Math.pow(x[1] - x[0] * x[0], 2) - Math.pow(1 - x[0], 2), 2, 100);
    assertThat(
            new Optimiser(Optimiser.ROUGH, 60)
                .maximise(
                    Step.to(valley, new double[] {-1.2, 1}), new QuasiNewton(valley), x -> false)
                .last()
                .end())
        .containsExactly(new double[] {1, 1}, within(0.03));
  }
}
