package org.relicmc.inference.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.PowerLawPrior;
import org.relicmc.inference.prior.Prior;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Vectors;

class ExchangeSearchTest {
  private static ParameterSpace space(Prior... priors) {
    List<FreeParameter> free = new ArrayList<>();
    for (Prior prior : priors) {
      free.add(new FreeParameter("x" + free.size(), free.size(), prior, prior.logarithmic()));
    }
    return new ParameterSpace(free, new double[priors.length], List.of());
  }

  private static double line(double f, double height, double position, double width) {
    return height * Math.exp(-Math.pow((f - position) / width, 2) / 2);
  }

  /**
   * The names are shuffled. One height is in other units, one position is a logarithm, and one
   * width is sampled in its logarithm. The lines are so unlike that no part of the exchange fits.
   */
  @Test
  void findsThreePairsThatTradePlacesOnlyTogether() {
    ParameterSpace space =
        space(
            new Uniform(0, 200),
            new Uniform(0.2, 8),
            new Uniform(Math.log10(20), 2),
            new PowerLawPrior(-1, 0.2, 8),
            new Uniform(20, 100),
            new Uniform(0, 2e-7));
    LogDensity density =
        point -> {
          double[] x = space.values(point);
          return -Vectors.sum(
              Vectors.map(
                  Vectors.linear(20, 100, 161),
                  f -> {
                    double model =
                        line(f, x[0], x[4], x[3]) + line(f, 1e9 * x[5], Math.pow(10, x[2]), x[1]);
                    return Math.pow(model - line(f, 150, 30, 0.5) - line(f, 3, 70, 6), 2);
                  }));
        };
    double[] peak = space.coordinates(new double[] {150, 6, Math.log10(70), 0.5, 30, 3e-9});
    Exchange best = new ExchangeSearch(space, density, peak).best(image -> false, 1000).get(0);
    double[] expected = {3, 0.5, Math.log10(30), 6, 70, 150e-9};
    double[] found = space.values(best.apply(peak, space));
    assertThat(Vectors.of(6, a -> found[a] / expected[a]))
        .containsExactly(Vectors.filled(6, 1), within(1e-9));
  }

  @Test
  void parametersOfUnlikeRangesCostNoCall() {
    ParameterSpace space = space(new PowerLawPrior(-1, 1e-3, 1), new Uniform(-2.2, -1.8));
    LogDensity never =
        point -> {
          throw new AssertionError("the density was called");
        };
    assertThat(new ExchangeSearch(space, never, new double[] {-2, -2}).best(image -> false, 1000))
        .isEmpty();
  }
}
