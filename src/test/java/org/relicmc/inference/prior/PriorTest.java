package org.relicmc.inference.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relicmc.numerics.Vectors;

class PriorTest {
  static Stream<Prior> priors() {
    return Stream.of(
        new Uniform(-2, 3),
        new PowerLawPrior(-1, 0.01, 5),
        new PowerLawPrior(2, 0, 4),
        new PowerLawPrior(-2.5, 0.5, 9),
        new Gaussian(1, 2),
        new Gaussian(0, 0.5, 0, 1),
        new Gaussian(0, 1, 9, 12),
        new Gaussian(0, 1, -12, -9),
        new Gaussian(0.1, 0.2).positivePart());
  }

  @ParameterizedTest
  @MethodSource("priors")
  void theDensityIntegratesToItsQuantiles(Prior prior) {
    double from = prior.quantile(1e-7);
    for (double share : new double[] {0.01, 0.3, 0.9, 1 - 1e-7}) {
      double mass =
          new IterativeLegendreGaussIntegrator(16, 1e-10, 1e-12)
              .integrate(
                  1_000_000, x -> Math.exp(prior.logDensity(x)), from, prior.quantile(share));
      assertThat(mass).isCloseTo(share - 1e-7, within(1e-7));
    }
    assertThat(prior.logDensity(prior.maximum() + 1e-9)).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void quantilesMatchClosedForms() {
    assertThat(new PowerLawPrior(-1, 1e-13, 1e-5).quantile(0.25))
        .isCloseTo(1e-11, withinPercentage(1e-10));
    assertThat(new PowerLawPrior(2, 0, 4).quantile(0.125)).isCloseTo(2, within(1e-12));
    assertThat(new Gaussian(0, 1).quantile(0.975)).isCloseTo(1.959963984540054, within(1e-12));
  }

  @Test
  void factoriesRefuseNaN() {
    for (PriorClass type : PriorClass.ALL) {
      for (int bad = 0; bad < type.arguments().size(); bad++) {
        double[] arguments = Vectors.linear(1, 2, type.arguments().size());
        arguments[bad] = Double.NaN;
        assertThatThrownBy(() -> type.factory().apply(arguments))
            .isInstanceOf(IllegalArgumentException.class);
      }
    }
  }
}
