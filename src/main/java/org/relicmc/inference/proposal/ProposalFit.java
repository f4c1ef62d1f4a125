package org.relicmc.inference.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.search.Peak;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;

/** Turns samples into the mixture that moves propose from. */
public final class ProposalFit {

  /**
   * Beyond so many dimensions, the noise in a covariance that is fitted to samples spoils a
   * proposal, and the Gaussian of a peak's curvature does better.
   */
  public static final int MANY_DIMENSIONS = 32;

  /**
   * Beyond so many dimensions, the errors of a fit add up to enough that steps change a block of
   * coordinates at a time.
   */
  public static final int FEW_DIMENSIONS = 8;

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
   * @param effort from 0, at which a posterior that is one Gaussian gets just that. Each of the
   *     first four units allows twice the components, and any allows transports
   */
  public static Optional<Mixture> of(
      double[][] points,
      double[] logPosterior,
      Mixture earlier,
      ParameterSpace space,
      int effort,
      UniformRandomProvider random) {
    Optional<Ellipsoid> gaussian =
        effort == 0 && space.dimension() <= FEW_DIMENSIONS
            ? QuadraticFit.of(points, logPosterior)
            : Optional.empty();
    Mixture modes =
        gaussian
            .map(Mixture::of)
            .orElseGet(() -> ofModes(points, logPosterior, earlier, space, effort, random));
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

  private static Mixture ofModes(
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
              : new ModeFit(
                      sample,
                      point -> Objects.requireNonNull(densities.get(point)),
                      space.bounds(),
                      random)
                  .of(effort);
      parts.add(mode.orElseGet(() -> earlier.part(k -> clusters.ofComponent()[k] == label)));
    }
    return Mixture.sum(parts, Vectors.of(labels.length, k -> clusters.rows(labels[k]).length));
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
   * The copula of some weighted particles, if they have many dimensions and it fits their density
   * clearly better than their spread does.
   */
  public static Optional<Mixture> copula(
      double[][] points, double[] weights, double[] logDensity, Ellipsoid spread, Bounds bounds) {
    if (spread.dimension() <= FEW_DIMENSIONS) {
      return Optional.empty();
    }
    double least = Vectors.mean(weights) / 100;
    int[] rows = IntStream.range(0, weights.length).filter(i -> weights[i] > least).toArray();
    WeightedPoints sample = new WeightedPoints(points, weights).select(rows);
    Misfit misfit = new Misfit(sample.points(), Vectors.select(logDensity, rows));
    return CopulaFit.of(sample, bounds)
        .filter(copula -> misfit.of(copula) < CopulaFit.CLEARLY * misfit.of(Mixture.of(spread)));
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
