package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;

/** Fits a mixture to the samples of one mode, under whichever transport suits them. */
final class ModeFit {
  /** Points this many standard deviations from a bound, or nearer, are mirrored in it. */
  private static final double MIRROR_DEPTH = 0.6;

  /** The gain in the mean of ln density for which a transport is worth its time. */
  private static final double WORTHWHILE = 0.03;

  /**
   * From this effort on, a mixture is tried even beside a copula that is clearly better than a
   * Gaussian.
   */
  private static final int THOROUGH = 4;

  /**
   * With so small a {@link Misfit}, half of a proposal's draws are accepted, and no other is
   * needed.
   */
  private static final double CLOSE = 0.75;

  static final int MOST_TRANSPORTED = 32;
  private static final int MOST_TRANSPORT_POINTS = 5000;
  private static final int MOST_TERMS = 500;
  private static final int RESIDUAL_FITS = 2;
  private static final int FEW_COMPONENTS = 4;

  private final WeightedPoints sample;
  private final WeightedPoints some;
  private final ToDoubleFunction<double[]> logPosterior;
  private final Bounds bounds;
  private final UniformRandomProvider random;

  /** Takes the samples, and ln of the posterior density at any of them. */
  ModeFit(
      WeightedPoints sample,
      ToDoubleFunction<double[]> logPosterior,
      Bounds bounds,
      UniformRandomProvider random) {
    this.sample = sample;
    this.some = sample.select(Vectors.evenRows(sample.size(), MOST_TRANSPORT_POINTS));
    this.logPosterior = logPosterior;
    this.bounds = bounds;
    this.random = random;
  }

  /** The fit at an effort as in {@link ProposalFit#of}; empty if the samples lie in a subspace. */
  Optional<Mixture> of(int effort) {
    Optional<Mixture> copula =
        sample.dimension() > ProposalFit.FEW_DIMENSIONS
            ? CopulaFit.of(sample, bounds)
            : Optional.empty();
    if (copula.isEmpty()) {
      return mixture(effort);
    }
    Misfit misfit =
        new Misfit(some.points(), Arrays.stream(some.points()).mapToDouble(logPosterior).toArray());
    double ofCopula = misfit.of(copula.get());
    double ofGaussian =
        Ellipsoid.around(some.points())
            .map(Mixture::of)
            .map(misfit::of)
            .orElse(Double.POSITIVE_INFINITY);
    boolean enough =
        ofCopula < CopulaFit.CLEARLY * ofGaussian && (effort < THOROUGH || ofCopula < CLOSE);

    return enough
        ? copula
        : mixture(effort).filter(fit -> !(misfit.of(fit) > ofCopula)).or(() -> copula);
  }

  private Optional<Mixture> mixture(int effort) {
    Function<MixtureFit, MixtureFit.Components> whole =
        fit ->
            (effort == 0 ? fit : fit.generous())
                .grow(FEW_COMPONENTS << Math.min(4, effort))
                .finish();
    Optional<Transport> transport =
        effort == 0
                || sample.dimension() > MOST_TRANSPORTED
                || sample.size() < 40 * sample.dimension()
            ? Optional.empty()
            : triangular();
    Optional<Mixture> mixture =
        transport
            .flatMap(
                map ->
                    MixtureFit.of(sample.under(map), random)
                        .map(fit -> Mixture.of(whole.apply(fit), map)))
            .or(
                () ->
                    MixtureFit.of(mirrored(), random)
                        .map(fit -> Mixture.of(whole.apply(fit), Transport.NONE)));
    for (int round = 0; round < Math.min(RESIDUAL_FITS, effort); round++) {
      mixture = mixture.map(fit -> ResidualFit.of(fit, sample, logPosterior, bounds, random));
    }
    return mixture;
  }

  /** A triangular map, if a few components predict held-out points better with it than without. */
  private Optional<Transport> triangular() {
    ToDoubleFunction<WeightedPoints> score =
        points ->
            MixtureFit.of(points, random)
                .map(fit -> fit.grow(FEW_COMPONENTS).score())
                .orElse(Double.NEGATIVE_INFINITY);
    return TransportFit.of(some.unweighted().part(false), bounds, MOST_TERMS)
        .filter(
            transport -> {
              Transport.Mapper mapper = transport.mapper();
              double[] z = new double[sample.dimension()];
              double logJacobian =
                  mapper.logUnit()
                      + some.unweighted().part(true).mean(x -> Math.log(mapper.forward(x, z)));
              return score.applyAsDouble(some.under(transport)) + logJacobian
                  > score.applyAsDouble(some) + WORTHWHILE;
            });
  }

  /**
   * The points, and the mirror images of those near a bound. A fit to the points alone would fade
   * towards the bound, and walkers there would stick. The mirror is perpendicular in whitened
   * coordinates, so a ridge carries on along itself.
   */
  private WeightedPoints mirrored() {
    double[][] covariance = sample.moments().covariance();
    List<double[]> points = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int n = 0; n < sample.size(); n++) {
      double[] point = sample.points()[n];
      points.add(point);
      weights.add(sample.weights()[n]);
      for (int side = 0; side < 2 * point.length; side++) {
        int a = side / 2;
        double[] along = covariance[a];
        double depth = (side % 2 == 0 ? bounds.lower() : bounds.upper())[a] - point[a];
        if (Math.abs(depth) < MIRROR_DEPTH * Math.sqrt(along[a])) {
          points.add(Vectors.of(point.length, i -> point[i] + 2 * depth / along[a] * along[i]));
          weights.add(sample.weights()[n]);
        }
      }
    }
    return new WeightedPoints(points.toArray(new double[0][]), weights.build().toArray());
  }
}
