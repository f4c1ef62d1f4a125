package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.search.Peak;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;

/** Turns samples into the mixture that moves propose from. */
public final class ProposalFit {
  /** Points this many standard deviations from a bound, or nearer, are mirrored in it. */
  private static final double MIRROR_DEPTH = 0.6;

  /** The gain in the mean of ln density for which a transport is worth its time. */
  private static final double WORTHWHILE = 0.03;

  /**
   * Beyond so many dimensions, the noise in a covariance that is fitted to samples spoils a
   * proposal, and the Gaussian of a peak's curvature does better.
   */
  public static final int MANY_DIMENSIONS = 32;

  static final int MOST_TRANSPORTED = 32;
  private static final int MOST_TRANSPORT_POINTS = 5000;
  private static final int MOST_TERMS = 500;
  private static final int RESIDUAL_FITS = 2;
  private static final int FEW_COMPONENTS = 4;

  /** From so many modes on, each has too few samples to set its weight, and often its shape. */
  private static final int MANY_MODES = 8;

  /** The weight that the search's peaks then get, if they hold all the mass. */
  private static final double PEAKS_WEIGHT = 0.5;

  private ProposalFit() {}

  /**
   * A proposal for some samples, with a little weight spread widely; empty if they lie in a
   * subspace.
   *
   * @param earlier the last proposal, which tells the modes apart; each is fitted alone
   * @param effort from 0. Each of the first four units allows twice the components, and any allows
   *     transports
   */
  public static Optional<Mixture> of(
      double[][] points,
      double[] logPosterior,
      Mixture earlier,
      ParameterSpace space,
      int effort,
      UniformRandomProvider random) {
    IdentityHashMap<double[], Double> densities = new IdentityHashMap<>();
    IntStream.range(0, points.length).forEach(i -> densities.put(points[i], logPosterior[i]));
    Clusters clusters = Clusters.of(earlier, points);
    int[] labels = clusters.labels();
    List<Mixture> parts = new ArrayList<>();
    for (int label : labels) {
      WeightedPoints sample =
          WeightedPoints.of(
              Arrays.stream(clusters.rows(label))
                  .mapToObj(i -> points[i])
                  .toArray(double[][]::new));
      Optional<Mixture> mode =
          sample.size() < (labels.length < MANY_MODES ? 4 : 24) * (space.dimension() + 1)
              ? Optional.empty()
              : fitted(sample, space.bounds(), effort, random);
      for (int round = 0; round < Math.min(RESIDUAL_FITS, effort); round++) {
        mode =
            mode.map(
                fit ->
                    ResidualFit.of(
                        fit,
                        sample,
                        point -> Objects.requireNonNull(densities.get(point)),
                        space.bounds(),
                        random));
      }
      parts.add(mode.orElseGet(() -> earlier.part(k -> clusters.ofComponent()[k] == label)));
    }
    Mixture modes =
        Mixture.sum(parts, Vectors.of(labels.length, k -> clusters.rows(labels[k]).length));
    double[][] fromPrior = new double[64 * space.dimension()][];
    Arrays.setAll(fromPrior, i -> space.drawUnconstrained(random));
    return Ellipsoid.around(points)
        .map(overall -> modes.withDefensive(overall.scaled(2), 0.02))
        .map(
            mixture ->
                Ellipsoid.around(fromPrior)
                    .map(prior -> mixture.withDefensive(prior, 0.015))
                    .orElse(mixture));
  }

  private static Optional<Mixture> fitted(
      WeightedPoints sample, Bounds bounds, int effort, UniformRandomProvider random) {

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
            : transport(sample, bounds, random);
    if (transport.isPresent()) {
      Optional<Mixture> mapped =
          MixtureFit.of(sample.under(transport.get()), random)
              .map(fit -> Mixture.of(whole.apply(fit), transport.get()));
      if (mapped.isPresent()) {
        return mapped;
      }
    }
    return MixtureFit.of(mirrored(sample, bounds), random)
        .map(fit -> Mixture.of(whole.apply(fit), Transport.NONE));
  }

  /** A transport, if a few components predict held-out points better with it than without. */
  private static Optional<Transport> transport(
      WeightedPoints sample, Bounds bounds, UniformRandomProvider random) {
    WeightedPoints some = sample.select(Vectors.evenRows(sample.size(), MOST_TRANSPORT_POINTS));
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
  private static WeightedPoints mirrored(WeightedPoints sample, Bounds bounds) {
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

  /**
   * The proposal with a component for each peak that it covers poorly. The chain then settles the
   * peak's mass.
   *
   * @param logEvidence roughly, ln of the mass of the part of the posterior that it does cover
   */
  public static Mixture withPeaks(
      Mixture fitted, List<Peak> peaks, double logEvidence, UniformRandomProvider random) {
    Mixture mixture = fitted;
    double logTotal = logEvidence;
    for (Peak peak : peaks) {
      double shortage =
          peak.logPosterior() - logTotal - mixture.generator(random).logDensity(peak.point());
      double ratio = Math.exp(Math.min(30, peak.logMass() - logTotal));
      if (shortage > 1.5 && ratio > 1e-7) {
        // Its ellipsoid may hold only a part of a ridge, so a faint peak gets more than its due.
        double weight =
            Math.max(
                Math.min(0.02, 0.1 * Math.pow(ratio, 0.25)), Math.min(0.7, ratio / (1 + ratio)));
        mixture = mixture.withPart(peak.shape(), weight);
        logTotal += Math.max(0, peak.logMass() - logTotal - 30) + Math.log1p(ratio);
      }
    }
    double logPeaks = Peak.logMass(peaks);
    List<Peak> massive = peaks.stream().filter(peak -> peak.logMass() > logPeaks - 10).toList();
    if (!massive.isEmpty() && massive.get(0).point().length > MANY_DIMENSIONS) {
      return mixture.withDefensive(massive, PEAKS_WEIGHT);
    }
    return massive.size() < MANY_MODES
        ? mixture
        : mixture.withDefensive(massive, PEAKS_WEIGHT * Math.exp(Math.min(0, logPeaks - logTotal)));
  }

  /**
   * What is known before any fit: the spread of all the points, and the peaks. It serves only to
   * tell modes apart.
   */
  public static Mixture sketch(Ellipsoid overall, List<Peak> peaks) {
    Mixture sketch = Mixture.of(overall);
    for (int k = 0; k < peaks.size() && peaks.size() > 1; k++) {
      sketch = sketch.withPart(peaks.get(k).shape(), 1.0 / (k + 2));
    }
    return sketch;
  }
}
