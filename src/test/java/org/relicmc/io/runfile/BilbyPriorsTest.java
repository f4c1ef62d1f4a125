package org.relicmc.io.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relicmc.Closeness.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relicmc.Runs;
import org.relicmc.api.Session;
import org.relicmc.inference.prior.PiecewiseLinear;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

/**
 * Joint and tabulated priors. The lines of {@link #WRITTEN} are as bilby 2.8.2 printed priors of
 * our own.
 */
class BilbyPriorsTest {
  private static final String WRITTEN =
      """
      a_b_mvg = MultivariateGaussianDist(names=['a', 'b'], nmodes=1, mus=[[1, 2]], sigmas=[[1.0, 0.7071067811865476]], corrcoefs=[[[1.0, 0.42426406871192845], [0.42426406871192845, 0.9999999999999998]]], covs=[[[1.0, 0.3], [0.3, 0.5]]], weights=[1.0], bounds={'a': (-inf, inf), 'b': (-inf, inf)})
      a = MultivariateGaussian(dist=a_b_mvg, name='a', latex_label='a', unit=None)
      b = MultivariateGaussian(dist=a_b_mvg, name='b', latex_label='$b_x$', unit=None)
      c_d_mvg = MultivariateGaussianDist(names=['c', 'd'], nmodes=2, mus=[[1, 2], [3, 4]], sigmas=[[1.0, 1.0], [0.5, 0.2]], corrcoefs=[[[1.0, 0.1], [0.1, 1.0]], [[1.0, 0.0], [0.0, 1.0]]], covs=[[[1.0, 0.1], [0.1, 1.0]], [[0.25, 0.0], [0.0, 0.04000000000000001]]], weights=[1, 3], bounds={'c': (0, 5), 'd': (-inf, 6)})
      c = MultivariateNormal(dist=c_d_mvg, name='c', latex_label='c', unit=None)
      d = MultivariateGaussian(dist=c_d_mvg, name='d', latex_label='d', unit=None)
      t = Interped(xx=array([0., 1., 2., 3.]), yy=array([0.        , 0.66666667,
             0.33333333, 0.        ]), minimum=0.0, maximum=3.0, name='t', latex_label='t', unit=None, boundary=None)
      g = FromFile(file_name='dens.txt', minimum=1.0, maximum=2.0, name=None, latex_label=None, unit=None, boundary=None)
      """;
  private static final String RUN =
      """
      signal: {model: formula, omega: 1e-9 * (a + b * f / 10)}
      prior:
        both: MultivariateGaussianDist(['b', 'a'], mus=[2, 1], covs=[[0.5, 0.3], [0.3, 1]])
        a: MultivariateGaussian(both)
        b: MultivariateGaussian(both)
      injection: {a: 8, b: 6}
      data: {estimator: measurement, of: a, value: 2, sigma: 0.5}
      """;

  @TempDir Path folder;

  private Session written() {
    Runs.write(folder, "dens.txt", "0 0\n1 2\n2 1\n3 0\n");
    return Session.parse(
        RUN,
        "signal.omega=exp(a + b + c + d + t + g - 30)",
        "injection=",
        "prior=" + Runs.write(folder, "x.prior", WRITTEN));
  }

  private static PriorBlock block(Session run, String name) {
    return run.experiment().space().blocks().stream()
        .filter(block -> block.names().contains(name))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aFileOfBilbysHasItsDensitiesAndReadsBackFromTheSettings() throws IOException {
    Session first = written();
    Files.delete(folder.resolve("dens.txt"));
    Session again = Session.parse(SettingsText.of(first.settings().values()));
    assertThat(again.settings().identity()).containsAllEntriesOf(first.settings().identity());
    for (Session run : List.of(first, again)) {
      assertThat(run.names()).containsExactly("a", "b", "c", "d", "t", "g");
      // The inverse covariance is [[0.5, −0.3], [−0.3, 1]]/0.41.
      assertClose(
          block(run, "a").logDensity(new double[] {2, 3}),
          -0.9 / 0.41 / 2 - Math.log(2 * Math.PI * Math.sqrt(0.41)),
          1e-12);
      assertClose(Math.exp(block(run, "t").logDensity(new double[] {1.5})), 0.5, 1e-7);
      assertClose(Math.exp(block(run, "g").logDensity(new double[] {1.25})), 1.75 / 1.5, 1e-12);
      assertThat(run.experiment().model().parameters().get(1).label()).isEqualTo("b_x");
    }
  }

  /** Each of the three means is within 4.5 of its errors but once in 50,000 seeds. */
  @Test
  void twoModesWithinBoundsAreNormalisedAndDrawnAsTheirDensitySays() {
    PriorBlock block = block(written(), "c");
    double[] sums = new double[4];
    double step = 0.02;
    for (double c = step / 2; c < 5; c += step) {
      for (double d = -4 + step / 2; d < 6; d += step) {
        double mass = Math.exp(block.logDensity(new double[] {c, d})) * step * step;
        ArrayMath.addScaled(mass, new double[] {1, c, d, d < 3 ? 1 : 0}, sums);
      }
    }
    assertThat(sums[0]).isCloseTo(1, within(2e-4));
    assertThat(block.logDensity(new double[] {-0.01, 2})).isNegative().isInfinite();
    UniformRandomProvider random = new Seed(1).stream();
    double[] means = new double[3];
    for (int i = 0; i < 40_000; i++) {
      double[] draw = block.fromUnitCube(random.doubles(2).toArray());
      ArrayMath.addScaled(
          1 / 40_000.0, new double[] {draw[0], draw[1], draw[1] < 3 ? 1 : 0}, means);
    }
    assertThat(means[0]).isCloseTo(sums[1], within(4.5 * 0.95 / 200));
    assertThat(means[1]).isCloseTo(sums[2], within(4.5 * 0.95 / 200));
    assertThat(means[2]).isCloseTo(sums[3], within(4.5 * 0.39 / 200));
  }

  @Test
  void aTablesQuantilesInvertItsMass() {
    Prior triangle =
        PiecewiseLinear.of(new double[] {-5, -1, 0, 1, 3, 4}, new double[] {0, 0, 0, 4, 0, 0});
    assertThat(new double[] {triangle.minimum(), triangle.maximum()}).containsExactly(0, 3);
    for (double x : new double[] {0, 0.2, 1, 1.7, 2.99, 3}) {
      double mass = x < 1 ? x * x / 3 : 1 - (3 - x) * (3 - x) / 6;
      assertThat(triangle.quantile(mass)).isCloseTo(x, within(1e-9));
    }
    Prior cut = PiecewiseLinear.of(new double[] {-1, 1}, new double[] {1, 1}).positivePart();
    assertThat(cut.logDensity(0.5)).isZero();
  }

  /** A measurement of a alone narrows b through the prior's correlation: a Kalman update. */
  @Test
  void itCountsInTheFitWithPriorsAndInTheEvidence() {
    Session run = Session.parse(RUN, "sampler.ess=2000");
    double[][] covariance = run.fit().found().fisher().covarianceWithGaussianPriors();
    assertClose(covariance[0][0], 1 - 1 / 1.25, 1e-6);
    assertClose(covariance[0][1], 0.3 - 0.3 / 1.25, 1e-6);
    assertClose(covariance[1][1], 0.5 - 0.09 / 1.25, 1e-6);
    assertClose(run.fit().found().bias().shifts().get(1).maximum(), 2 + 0.3 / 1.25, 1e-5);
    // The error of the evidence is near 0.003, so this fails a right program less than once in a
    // million seeds.
    assertThat(run.sample(1).samples().logEvidence())
        .isCloseTo(-0.5 / 1.25 + Math.log(0.25 / 1.25) / 2, within(0.02));
  }

  @Test
  void aPositiveParameterCutsIt() {
    Session run =
        Session.parse(
            RUN,
            "signal={model: power-law, reference_frequency: 10}",
            "injection=",
            "data.of=alpha",
            "prior={both: \"MultivariateGaussianDist(['omega_ref', 'alpha'], mus=[0, 0],"
                + " sigmas=[1e-9, 1])\", '*a*': MultivariateGaussian(both)}");
    assertThat(run.warnings())
        .containsExactly("omega_ref cannot be negative, so its prior is cut at 0 and renormalised");
    assertClose(run.logPrior(new double[] {1e-30, 0}), Math.log(2 / (2 * Math.PI * 1e-9)), 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "both=MultivariateGaussianDist(['a', 'b'], mus=[0, 0], covs=[[1, 2], [2, 1]]) | not"
            + " positive definite",
        "both=MultivariateGaussianDist(['a', 'b'], mus=[0, 0], covs=[[1, 0.2], [0.3, 1]]) | not"
            + " symmetric",
        "both=MultivariateGaussianDist(['a', 'b'], mus=[0], covs=[[1, 0], [0, 1]]) | 'mus' needs an"
            + " entry for each name",
        "both=MultivariateGaussianDist(['a', 'b'], mus=[0, 0], sigmas=[1, 2], covs=[[1, 0], [0,"
            + " 1]]) | keep only the form that is meant",
        "both=MultivariateGaussianDist(['a', 'b'], mus=[0, 0], sigmas=[1, 1], bounds=[(9, 10), (0,"
            + " 1)]) | less than a thousandth",
        "both=MultivariateGaussianDist(['a', 'b', 'z'], mus=[0, 0, 0], sigmas=[1, 1, 1]) | no"
            + " parameter 'z'",
        "b=Uniform(0, 1) | b is among its 'names', and so needs the prior",
        "b=MultivariateGaussian(bath) | no line defines the distribution 'bath'; did you mean"
            + " 'both'?",
        "b=MultivariateGaussian(both, name='a') | its 'name' is that of another parameter",
        "b=Interped([0, 1], [1, -1]) | not negative",
        "b=Interped([0, 1, 1], [1, 1, 1]) | must be finite and ascend",
        "b=Interped(xx=array([0., 1., ..., 9.], shape=(2000,)), yy=[1]) | use FromFile",
        "b=FromFile('none.txt') | no such file",
        "b=Uniform(0, top) | unknown name 'top'"
      })
  void mistakesAreNamed(String entry, String cause) {
    assertThatThrownBy(() -> Session.parse(RUN, "prior." + entry))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
