package org.relicmc.inference.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.relicmc.Closeness.assertClose;

import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PriorTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void quantilesMatchClosedForms() {
    assertClose(new Uniform(-2, 3).quantile(0.3), -0.5, 1e-14);
    assertClose(new PowerLawPrior(-1, 1e-13, 1e-5).quantile(0.25), 1e-11, 1e-12);
    assertClose(new PowerLawPrior(2, 0, 4).quantile(0.125), 2, 1e-13);
    assertClose(new PowerLawPrior(-2, 1, 3).quantile(0.75), 2, 1e-13);
    assertClose(new Gaussian(0, 1).quantile(0.975), 1.959963984540054, 1e-13);
    assertClose(new Gaussian(0, 2).positivePart().quantile(0.95), 2 * 1.959963984540054, 1e-13);
  }

  @Test
  void densitiesMatchClosedForms() {
    assertClose(Math.exp(new Uniform(-2, 3).logDensity(1)), 0.2, 1e-14);
    assertClose(Math.exp(new PowerLawPrior(2, 0, 4).logDensity(3)), 27.0 / 64, 1e-14);
    assertClose(
        Math.exp(new PowerLawPrior(-1, 2, 50).logDensity(7)), 1 / (7 * Math.log(25)), 1e-14);
    assertClose(
        new Gaussian(1, 2).logDensity(4), new NormalDistribution(1, 2).logDensity(4), 1e-14);
    assertThat(new PowerLawPrior(-0.5, 0, 4).logDensity(0)).isEqualTo(-INFINITY);
  }

  /** Beyond z the density is z + 1/z − 2/z³ + …, the inverse of Mills's ratio. */
  @Test
  void aGaussianKeepsItsDigitsFarInEitherTail() {
    double expected = 25 + 1 / 25.0 - 2 / Math.pow(25, 3);
    assertClose(Math.exp(new Gaussian(0, 1, 25, INFINITY).logDensity(25)), expected, 1e-7);
    assertClose(Math.exp(new Gaussian(0, 1, -INFINITY, -25).logDensity(-25)), expected, 1e-7);
  }

  @Test
  void aSteepPowerLawDoesNotOverflow() {
    assertClose(
        new PowerLawPrior(99, 1e-30, 1e30).quantile(0.5), 1e30 * Math.pow(0.5, 0.01), 1e-12);
    assertClose(
        new PowerLawPrior(-101, 1e-30, 1e30).quantile(0.5), 1e-30 * Math.pow(2, 0.01), 1e-12);
  }

  @Test
  void theTextIsBilbys() {
    assertThat(
            Stream.of(
                    new Uniform(-2, 0.5),
                    new PowerLawPrior(-1, 1, 9),
                    new PowerLawPrior(2, 0, 4),
                    new Gaussian(1, 2),
                    new Gaussian(1, 2, 0, INFINITY),
                    new Gaussian(1, 2, -INFINITY, 3))
                .map(prior -> prior.spelling().orElseThrow()))
        .containsExactly(
            "Uniform(-2, 0.5)",
            "LogUniform(1, 9)",
            "PowerLaw(2, 0, 4)",
            "Gaussian(1, 2)",
            "TruncatedGaussian(1, 2, 0, np.inf)",
            "TruncatedGaussian(1, 2, -np.inf, 3)");
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        refusal("below the maximum", () -> new Uniform(1, 1)),
        refusal("below the maximum", () -> new PowerLawPrior(1, 3, 2)),
        refusal("below the maximum", () -> new Gaussian(0, 1, 2, 1)),
        refusal("finite", () -> new Uniform(0, INFINITY)),
        refusal("finite", () -> new Uniform(-1e308, 1e308)),
        refusal("finite", () -> new PowerLawPrior(-2, 1, INFINITY)),
        refusal("finite", () -> new PowerLawPrior(INFINITY, 1, 2)),
        refusal("above 0", () -> new PowerLawPrior(-1, 0, 1)),
        refusal("above 0", () -> new PowerLawPrior(2, -1, 1)),
        refusal("above 0", () -> new Gaussian(0, 0)),
        refusal("no usable mass", () -> new Gaussian(0, 1, 40, 41)),
        refusal("no usable mass", () -> new Gaussian(0, 1, -1, -1 + 1e-12)),
        refusal("negative", () -> new Uniform(-1, 1).positivePart()));
  }

  private static Arguments refusal(String words, Supplier<Prior> prior) {
    return Arguments.of(words, prior);
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void whatCannotBeNormalisedIsRefused(String words, Supplier<Prior> prior) {
    assertThatIllegalArgumentException().isThrownBy(prior::get).withMessageContaining(words);
  }

  @Test
  void aFlatPriorFromZeroIsItsOwnPositivePart() {
    assertThat(new Uniform(0, 2).positivePart().spelling()).hasValue("Uniform(0, 2)");
  }
}
