package org.relicmc.inference.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.search.Peak;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.support.Seed;

class ProposalFitTest {
  /** What a standard Gaussian's peak adds to ln density at its centre, for a fit 5% too wide. */
  private static double gain(int d) {
    Ellipsoid exact =
        Ellipsoid.of(new double[d], Matrices.of(d, (a, b) -> a == b ? 1 : 0)).orElseThrow();
    UniformRandomProvider random = new Seed(1).stream();
    Mixture fitted = Mixture.of(exact.scaled(1.05));
    double before = fitted.generator(random).logDensity(new double[d]);
    Peak peak = new Peak(new double[d], before, exact, 0);
    return ProposalFit.withPeaks(fitted, List.of(peak), 0, random)
            .generator(random)
            .logDensity(new double[d])
        - before;
  }

  @Test
  void inManyDimensionsHalfOfTheProposalIsThePeaksGaussian() {
    assertThat(gain(32)).isZero();
    assertThat(gain(40)).isCloseTo(Math.log((1 + Math.pow(1.05, 40)) / 2), offset(1e-9));
  }
}
