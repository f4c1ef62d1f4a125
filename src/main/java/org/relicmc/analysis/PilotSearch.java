package org.relicmc.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Annealing.Population;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;

/**
 * A pilot's search for peaks, which has the compression match those that its population did not
 * find.
 */
final class PilotSearch {
  private static final int MOST_PROBED = 14;
  private static final int PROBES_PER_PEAK = 8;
  private static final int MOST_CONFIRMATIONS = 3;

  /** The most by which ln posterior may vary between two peaks that are bumps of one mode. */
  private static final double LEVEL = 0.5;

  private final Experiment experiment;
  private final ParameterSpace space;
  private final TunedLikelihood likelihood;
  private final double[][] population;
  private final double[] start;
  private long calls;

  PilotSearch(Experiment experiment, TunedLikelihood likelihood, Population population) {
    this.experiment = experiment;
    this.space = experiment.space();
    this.likelihood = likelihood;
    this.population = population.points();
    this.start = population.points()[Vectors.indexOfMax(population.logLikelihood())];
  }

  /** Searches, after the calls that the population took. */
  Findings run(CallCounts before) {
    LogLikelihood climbed = likelihood.searchTarget().likelihood().get();
    SignalLeads leads = new SignalLeads(experiment, space, climbed);
    PeakSearch search = new PeakSearch(space, climbed, experiment.seed().child("search"));
    search.climb(start);
    SearchResult found = search.run(leads.plan(experiment.sampler().searchEffort()));
    calls += search.calls() + leads.calls();
    boolean oneMode = leads.plain() && isOneMode(found.peaks());
    Predicate<Peak> doubted = peak -> likelihood.doubts(climbed.at(space.values(peak.point())));
    if (likelihood.compressed()
        && ((found.peaks().size() > 1 && !oneMode) || found.peaks().stream().anyMatch(doubted))) {
      found = new SearchResult(confirmed(found.peaks()), found.unfinished());
      oneMode = leads.plain() && isOneMode(found.peaks());
    }
    LogLikelihood judge = likelihood.target().likelihood().get();
    double[] best =
        Stream.concat(Stream.of(start), found.peaks().stream().map(Peak::point))
            .max(Comparator.comparingDouble(point -> judge.at(space.values(point))))
            .orElseThrow();
    return new Findings(
        population, best, found, oneMode, likelihood.probes(), before.plus(CallCounts.of(calls)));
  }

  /** Whether the peaks are one, or are bumps on a flat ridge that the population fills. */
  private boolean isOneMode(List<Peak> peaks) {
    if (peaks.size() < 2) {
      return !peaks.isEmpty();
    }
    LogDensity density = likelihood.searchTarget().density();
    return Ellipsoid.around(population)
        .filter(
            spread -> {
              ToDoubleFunction<double[]> distance =
                  x -> spread.squaredDistance(x, new double[x.length]);
              double farthest = Arrays.stream(population).mapToDouble(distance).max().orElseThrow();
              return peaks.stream()
                  .allMatch(
                      peak ->
                          distance.applyAsDouble(peak.point()) <= farthest
                              && level(peaks.get(0), peak, density));
            })
        .isPresent();
  }

  /** Whether ln density stays close to one peak's height on the straight way to another. */
  private static boolean level(Peak from, Peak to, LogDensity density) {
    double[] first = from.point();
    return Arrays.stream(Vectors.linear(0, 1, 9))
        .map(
            t ->
                density.applyAsDouble(
                    Vectors.of(first.length, a -> first[a] + t * (to.point()[a] - first[a]))))
        .allMatch(height -> Math.abs(height - from.logPosterior()) < LEVEL);
  }

  /**
   * Has the compression match some peaks, and climbs them again. An error of the compression can
   * make a peak, so any that the direct likelihood still denies is matched too, or else dropped.
   */
  private List<Peak> confirmed(List<Peak> found) {
    List<Peak> peaks = found;
    List<Peak> denied = List.of();
    for (int round = 1; round == 1 || (round <= MOST_CONFIRMATIONS && !denied.isEmpty()); round++) {
      double least = peaks.isEmpty() ? 0 : peaks.get(0).logMass() - 8;
      List<Peak> probed =
          peaks.stream().filter(peak -> peak.logMass() > least).limit(MOST_PROBED).toList();
      List<double[]> probes =
          Exploration.around(
              space, probed.stream().map(Peak::shape).toList(), PROBES_PER_PEAK, experiment.seed());
      denied.stream().limit(MOST_PROBED).forEach(peak -> probes.add(space.values(peak.point())));
      likelihood.refine(probes, 1);
      LogLikelihood climbed = likelihood.searchTarget().likelihood().get();
      PeakSearch again =
          new PeakSearch(space, climbed, experiment.seed().child("search").child(round));
      peaks.forEach(peak -> again.climb(peak.point()));
      Predicate<Peak> unprobed = peak -> probed.stream().noneMatch(old -> old.holds(peak.point()));
      if (!probed.stream()
          .allMatch(old -> again.peaks().stream().anyMatch(peak -> peak.holds(old.point())))) {
        // A false peak may have been so high that the true one was dropped.
        again.climb(start);
      }
      peaks = again.peaks();
      calls += again.calls();
      LogLikelihood direct = likelihood.direct();
      ToDoubleFunction<double[]> excess = values -> climbed.at(values) - direct.at(values);
      denied =
          peaks.stream()
              .filter(unprobed)
              .filter(peak -> excess.applyAsDouble(space.values(peak.point())) > 1)
              .toList();
    }
    return peaks.stream().filter(Predicate.not(denied::contains)).toList();
  }
}
