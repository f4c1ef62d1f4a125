package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.density.Weights;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Whether a prior changes a Gaussian forecast. */
public final class PriorInfluence {
  private PriorInfluence() {}

  /** The parameters and constraints whose prior changes a forecast. */
  static List<String> on(Forecast forecast, ParameterSpace space) {
    List<String> limited = new ArrayList<>();
    for (int a = 0; a < space.dimension(); a++) {
      Variable variable = forecast.variables().get(a);

      DoubleUnaryOperator logPrior = logDensityOnAxis(space.free().get(a).prior(), variable);
      if (reshapes(variable, forecast.centre()[a], forecast.sigma(a), logPrior)) {
        limited.add(variable.name());
      }
    }
    space.constraints().stream()
        .filter(constraint -> cuts(constraint, forecast, space))
        .forEach(constraint -> limited.add(constraint.name()));
    return limited;
  }

  /** ln of a prior's density per unit of a variable's axis coordinate. */
  public static DoubleUnaryOperator logDensityOnAxis(Prior prior, Variable variable) {
    return x -> prior.logDensity(variable.fromAxis(x)) + (variable.logarithmic() ? x : 0);
  }

  /** Whether the prior moves a forecast's marginal by more than half of what is tolerated. */
  public static boolean reshapes(
      Variable variable, double centre, double sigma, DoubleUnaryOperator logPrior) {
    double low = Math.max(-8, (variable.toAxis(variable.minimum()) - centre) / sigma);
    double high = Math.min(8, (variable.toAxis(variable.maximum()) - centre) / sigma);
    if (!(low < high)) {
      return true;
    }
    double[] z = Vectors.of(2000, i -> low + (high - low) * (i + 0.5) / 2000);
    double[] logDensity =
        Vectors.map(z, t -> logPrior.applyAsDouble(centre + sigma * t) - t * t / 2);
    double top = Vectors.max(logDensity);
    Weights weights = new Weights(Vectors.map(logDensity, value -> Math.exp(value - top)));
    return Math.abs(weights.sd(z) - 1) > 0.5 * Forecast.WIDTH_TOLERANCE
        || Math.abs(weights.mean(z)) > 0.5 * Forecast.SHIFT_TOLERANCE;
  }

  /** Whether a constraint removes more than 3% of the forecast. */
  private static boolean cuts(Constraint constraint, Forecast forecast, ParameterSpace space) {
    Optional<Ellipsoid> shape = Ellipsoid.of(forecast.centre(), forecast.covariance());
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(0).stream());
    ToDoubleFunction<double[]> function = constraint.function().get();

    int removed = 0;
    for (int draw = 0; draw < 2000 && shape.isPresent(); draw++) {
      double[] point = Vectors.of(space.dimension(), a -> normal.sample());
      shape.get().colour(point);
      double[] values = space.withFree(a -> forecast.variables().get(a).fromAxis(point[a]));
      removed += constraint.allows(function.applyAsDouble(values)) ? 0 : 1;
    }
    return removed > 60;
  }
}
