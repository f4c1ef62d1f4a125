package org.relicmc.inference.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.optimiser.Objective;
import org.relicmc.inference.optimiser.Optimiser;
import org.relicmc.inference.optimiser.QuasiNewton;
import org.relicmc.inference.optimiser.Step;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.support.Seed;

/**
 * Searches for the peaks of a posterior. Annealing favours a wide mode, and drops a narrow one long
 * before it matters; a climb finds whichever peak it starts below.
 */
public final class PeakSearch {
  private static final int MOST_PEAKS = 64;
  private static final int CLOSE_CLIMBS = 16;

  /**
   * A peak with a smaller ln of its mass, relative to the greatest, is dropped. A ridge can hold
   * far more than its peak.
   */
  private static final double NEGLIGIBLE = -25;

  private final ParameterSpace space;
  private final JointPrior prior;
  private final LogLikelihood likelihood;
  private final UniformRandomProvider random;
  private final double[] priorSigma;
  private final List<Peak> peaks = new ArrayList<>();
  private long calls;

  public PeakSearch(ParameterSpace space, LogLikelihood likelihood, Seed seed) {
    this.space = space;
    this.prior = new JointPrior(space);
    this.likelihood = likelihood;
    this.random = seed.stream();
    this.priorSigma = space.priorSigmas();
  }

  /** ln of the posterior density of the coordinates. */
  private double density(double[] point) {
    double value = prior.logDensity(point);
    if (value > Double.NEGATIVE_INFINITY) {
      calls++;
      value += likelihood.at(prior.values());
    }
    return value < Double.POSITIVE_INFINITY ? value : Double.NEGATIVE_INFINITY;
  }

  /**
   * Some known peaks, and after them the one above a point, if that is new. A known peak that is no
   * longer as high, because it came from an error of a compressed likelihood, is climbed again.
   */
  public static List<Peak> extend(
      List<Peak> known, double[] start, ParameterSpace space, LogLikelihood likelihood, Seed seed) {
    PeakSearch search = new PeakSearch(space, likelihood, seed);
    search.peaks.addAll(known);
    for (Peak peak : known) {
      if (search.density(peak.point()) < peak.logPosterior() - 1) {
        search.peaks.remove(peak);
        search.climb(peak.point());
      }
    }
    if (!search.known(start)) {
      search.climb(start);
    }
    return List.copyOf(search.peaks);
  }

  /** Climbs from a point, and keeps the peak if it is new. */
  public void climb(double[] start) {
    Objective objective = new LogBarrier(this::density, space.bounds(), priorSigma);
    QuasiNewton model = new QuasiNewton(objective);
    Optimiser.Result result =
        new Optimiser(Optimiser.ROUGH, 60 + 8 * start.length)
            .maximise(Step.to(objective, start), model, this::known);
    double[] top = result.last().end();
    if (result.stop() != Optimiser.Stop.ABANDONED
        && result.stop() != Optimiser.Stop.NOT_FINITE
        && !known(top)) {
      Ellipsoid.of(top, model.covariance())
          .flatMap(rough -> LocalShape.atMaximum(top, objective::at, rough))
          .ifPresent(shape -> peaks.add(Peak.of(top, shape, this::density, random)));
    }
  }

  /** Whether a point is on a known peak; one that stands above it is a narrower peak within it. */
  private boolean known(double[] point) {
    return peaks.stream()
        .anyMatch(
            peak ->
                peak.holds(point) && density(point) < peak.logPosterior() + 1 + point.length / 2.0);
  }

  /** Climbs from draws of the prior, and then follows the leads of the highest peaks. */
  public PeakSearch run(SearchPlan plan) {
    Starts.choose(() -> prior.draw(random), this::density, priorSigma, plan.draws(), plan.climbs())
        .forEach(this::climb);
    if (plan.closeDraws() > 0 && !peaks().isEmpty()) {
      // Measured against that peak's own fall, a second one stands out wherever it is.
      Peak top = peaks().get(0);
      ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
      Stream.generate(() -> top.draw(1.3, normal))
          .limit(plan.closeDraws())
          .map(
              point ->
                  Map.entry(
                      point,
                      density(point)
                          + top.shape().squaredDistance(point, new double[point.length]) / 2))
          .sorted(Map.Entry.<double[], Double>comparingByValue().reversed())
          .limit(CLOSE_CLIMBS)
          .toList()
          .forEach(draw -> climb(draw.getKey()));
    }
    List<Peak> followed = new ArrayList<>();
    while (followed.size() < Math.min(plan.followed(), peaks.size())) {
      Peak next =
          peaks.stream()
              .filter(peak -> !followed.contains(peak))
              .max(Comparator.comparingDouble(Peak::logPosterior))
              .orElseThrow();
      followed.add(next);
      plan.leads().apply(next.point()).forEach(this::climb);
    }
    return this;
  }

  /** The peaks that could matter, the most massive first. */
  public List<Peak> peaks() {
    double most = peaks.stream().mapToDouble(Peak::logMass).max().orElse(0);
    return peaks.stream()
        .filter(peak -> peak.logMass() > most + NEGLIGIBLE)
        .sorted(Comparator.comparingDouble(peak -> -peak.logMass()))
        .limit(MOST_PEAKS)
        .toList();
  }

  /** How often the likelihood was called. */
  public long calls() {
    return calls;
  }
}
