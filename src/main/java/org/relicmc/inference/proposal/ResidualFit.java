package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;

/**
 * Adds to a fit where it falls short of the posterior. A fit follows the bulk, and walkers stick in
 * the arms and corners that it has smoothed over. Those points are split into regions, and each
 * gets a component, bent if it has enough of them.
 */
final class ResidualFit {
  /** A point is poorly covered when ln of its importance weight is this far above the median. */
  private static final double SHORTFALL = 0.9;

  private static final int MOST_REGIONS = 8;
  private static final int MOST_TERMS = 170;
  private static final int MOST_POINTS = 1200;

  private ResidualFit() {}

  /** The fit with the added components, given ln of the posterior density at any of the samples. */
  static Mixture of(
      Mixture fit,
      WeightedPoints sample,
      ToDoubleFunction<double[]> logPosterior,
      Bounds bounds,
      UniformRandomProvider random) {
    Mixture.Generator density = fit.generator(random);
    double[] logWeights =
        Vectors.of(
            sample.size(),
            i ->
                logPosterior.applyAsDouble(sample.points()[i])
                    - density.logDensity(sample.points()[i]));
    double limit = Vectors.median(logWeights) + SHORTFALL;
    WeightedPoints poor =
        sample.select(
            IntStream.range(0, sample.size()).filter(i -> logWeights[i] > limit).toArray());
    int d = sample.dimension();
    List<Mixture> parts = new ArrayList<>();
    DoubleStream.Builder masses = DoubleStream.builder();
    if (poor.size() > 4 * (d + 1)) {
      int count = Math.min(MOST_REGIONS, poor.size() / (24 * (d + 1)));
      for (WeightedPoints region :
          MixtureFit.of(poor, random)
              .map(gaussians -> gaussians.regions(count))
              .orElse(List.of())) {
        component(region.unweighted(), bounds, random)
            .ifPresent(
                part -> {
                  parts.add(part);
                  masses.add(Vectors.sum(region.weights()) / Vectors.sum(sample.weights()));
                });
      }
    }
    double[] weights = Vectors.map(masses.build().toArray(), mass -> 1.5 * mass + 0.005);
    return parts.isEmpty()
        ? fit
        : Mixture.sum(
            List.of(fit, Mixture.sum(parts, weights)), new double[] {1, Vectors.sum(weights)});
  }

  private static Optional<Mixture> component(
      WeightedPoints region, Bounds bounds, UniformRandomProvider random) {
    int d = region.dimension();
    Transport transport =
        region.size() < 15 * (d + 1) || d > ModeFit.MOST_TRANSPORTED
            ? Transport.NONE
            : TransportFit.of(
                    region.select(Vectors.evenRows(region.size(), MOST_POINTS)), bounds, MOST_TERMS)
                .orElse(Transport.NONE);
    return MixtureFit.of(region.under(transport), random)
        .map(gaussians -> Mixture.of(gaussians.generous().grow(4).finish(), transport));
  }
}
