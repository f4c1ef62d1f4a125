package org.relicmc.inference.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.relicmc.Closeness;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.inference.prior.Values;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Normal;

class BoundedFitTest {
  private static final double RHO = 0.8;

  /** Two standard Gaussians with the correlation {@link #RHO}. */
  private record Correlated(List<String> names) implements PriorBlock {
    @Override
    public double logDensity(double[] x) {
      return Closeness.logNormal(x[0], 0, 1) + Closeness.logNormal(x[1], RHO * x[0], 1 - RHO * RHO);
    }

    @Override
    public double[] fromUnitCube(double[] cube) {
      double first = Normal.quantile(cube[0]);
      return new double[] {
        first, RHO * first + Math.sqrt(1 - RHO * RHO) * Normal.quantile(cube[1])
      };
    }

    @Override
    public Optional<GaussianForm> gaussian() {
      return Optional.of(
          new GaussianForm(
              new double[2], Matrices.of(2, (a, b) -> (a == b ? 1 : -RHO) / (1 - RHO * RHO))));
    }
  }

  /**
   * The data measure only y, as 2 ± 0.6, and are a bare term. Given x, the prior has y = 0.8 x ±
   * 0.6.
   */
  @Test
  void aJointGaussianBlockIsOneMeasurementOfTheHeldParameterAndTheRest() {
    List<Parameter> parameters =
        Stream.of("y", "x").map(name -> new Parameter(name, name, Parameter.Domain.REAL)).toList();
    ParameterSpace space =
        ParameterSpace.of(
            parameters, List.of(new Correlated(List.of("x", "y"))), Values.NONE, List.of());
    LikelihoodTerm bare = () -> values -> -Math.pow((values[0] - 2) / 0.6, 2) / 2;
    BoundedFit fit = new BoundedFit(space, List.of(bare), false);
    for (double x : new double[] {-1, 0.5, 20}) {
      Maximum top = fit.climbHolding(1, new double[] {0, x});
      assertThat(top.values()).containsExactly(new double[] {(2 + RHO * x) / 2, x}, within(2e-3));
      assertThat(-2 * top.height())
          .isCloseTo(x * x + Math.pow(2 - RHO * x, 2) / 0.72, within(1e-4));
    }
    assertThat(fit.climb(new double[2]).values())
        .containsExactly(new double[] {2 / 1.36, 1.6 / 1.36}, within(3e-3));
  }
}
