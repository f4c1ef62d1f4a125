package org.relicmc.inference.search;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * Searches for the peaks of a posterior. Annealing favours a wide mode, and drops a narrow one long
 * before it matters; a climb finds whichever peak it starts below.
 */
public final class PeakSearch {
  /** The most peaks that a search lists. */
  public static final int MOST_PEAKS = 256;

  private static final int CLOSE_CLIMBS = 16;
  private static final int CLIMBS_PER_SWEEP = 2;
  private static final int MOST_ROUNDS = 4;

  /** The most times that a round goes on from a peak that is higher than all before it. */
  private static final int MOST_ASCENTS = 32;

  /** A round is not the last if its new peaks have more than this fraction of the mass. */
  private static final double STILL_FINDING = 0.03;

  private final ParameterSpace space;
  private final JointPrior prior;
  private final LogLikelihood likelihood;
  private final UniformRandomProvider random;
  private final LogDensity posterior;
  private final Peaks peaks;
  private final Set<Peak> followed = new HashSet<>();
  private long calls;

  public PeakSearch(ParameterSpace space, LogLikelihood likelihood, Seed seed) {
    this.space = space;
    this.prior = new JointPrior(space);
    this.likelihood = likelihood;
    this.random = seed.stream();
    this.posterior = LogDensity.over(prior, likelihood, this::density);
    this.peaks = new Peaks(space, posterior, random);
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
   * Some known peaks, with the one above a point and its images under exchanges, if that is new. A
   * known peak that is no longer as high, because it came from an error of a compressed likelihood,
   * is climbed again.
   */
  public static List<Peak> extend(
      List<Peak> known, double[] start, ParameterSpace space, LogLikelihood likelihood, Seed seed) {
    PeakSearch search = new PeakSearch(space, likelihood, seed);
    List<Peak> all = search.peaks.all();
    all.addAll(known);
    for (Peak peak : known) {
      if (search.density(peak.point()) < peak.logPosterior() - 1) {
        all.remove(peak);
        search.climb(peak.point());
      }
    }
    double largest =
        known.stream().mapToDouble(Peak::logMass).max().orElse(Double.NEGATIVE_INFINITY);
    search
        .peaks
        .above(start)
        .filter(peak -> !known.contains(peak) && peak.logMass() > largest - 3)
        .ifPresent(peak -> search.peaks.exchange(peak, ExchangeSearch.USUAL_CALLS));
    return all.size() > known.size() + 1 ? search.peaks() : List.copyOf(all);
  }

  /** Whether a list has as many peaks with mass as a search keeps, so that it may lack others. */
  public static boolean full(List<Peak> peaks) {
    return peaks.size() >= MOST_PEAKS && Peaks.withMass(peaks).size() >= MOST_PEAKS;
  }

  /** Climbs from a point, and keeps the peak if it is new. */
  public void climb(double[] start) {
    peaks.climb(start);
  }

  /** The peak above a point, if no plateau lies beside it. */
  public Optional<Peak> steepPeak(double[] start) {
    Bounds box = space.bounds();
    double[] widths = space.priorSigmas();
    // A climb cannot start on a bound.
    double[] inside =
        Vectors.of(
            start.length,
            a ->
                Math.max(
                    box.lower()[a] + 1e-3 * widths[a],
                    Math.min(box.upper()[a] - 1e-3 * widths[a], start[a])));
    return peaks.climb(inside).filter(peak -> peak.steep(posterior));
  }

  /**
   * Searches in rounds, each with twice the starts of the last, until one finds little that is new.
   * One round is enough if it finds no more than two peaks, not counting their images.
   */
  public SearchResult run(SearchPlan plan) {
    boolean finding = true;
    for (int round = 0; round < MOST_ROUNDS && finding && !full(peaks.all()); round++) {
      int before = round == 0 ? 0 : peaks.all().size();
      Starts.choose(
              () -> prior.draw(random),
              posterior,
              space.priorSigmas(),
              plan.draws() << round,
              plan.climbs() << round)
          .forEach(this::climb);
      if (round == 0 && plan.closeDraws() > 0 && !peaks().isEmpty()) {
        climbNear(peaks().get(0), plan.closeDraws());
      }
      follow(plan);
      finding =
          newFraction(peaks.all().subList(before, peaks.all().size()), round == 0 ? 2 : 0)
              > STILL_FINDING;
    }
    return new SearchResult(peaks(), finding);
  }

  /** Looks for a peak that stands on another. Against that one's fall, it stands out anywhere. */
  private void climbNear(Peak top, int draws) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    List<double[]> points = Stream.generate(() -> top.draw(1.3, normal)).limit(draws).toList();
    double[] excess =
        posterior.inBatches(
            points,
            point ->
                density(point) + top.shape().squaredDistance(point, new double[point.length]) / 2);
    IntStream.range(0, draws)
        .boxed()
        .sorted(Comparator.<Integer>comparingDouble(i -> excess[i]).reversed())
        .limit(CLOSE_CLIMBS)
        .forEach(i -> climb(points.get(i)));
  }

  /** Follows the leads of the highest peaks, and then exchanges, until neither finds a higher. */
  private void follow(SearchPlan plan) {
    for (int count = 0; count < plan.followed(); count++) {
      highest(peak -> !followed.contains(peak) && !peaks.isImage(peak))
          .ifPresent(peak -> follow(peak, plan));
    }
    double exchangedAt = Double.NEGATIVE_INFINITY;
    for (int ascent = 0; ascent < MOST_ASCENTS && !peaks.all().isEmpty(); ascent++) {
      Peak top = highest(peak -> true).orElseThrow();
      if (followed.stream().allMatch(peak -> peak.logPosterior() + 1 < top.logPosterior())) {
        follow(top, plan);
      } else if (exchangedAt + 1 < top.logPosterior()) {
        exchangedAt = top.logPosterior();
        peaks.exchange(top, plan.exchangeCalls());
      } else {
        return;
      }
    }
  }

  private void follow(Peak peak, SearchPlan plan) {
    followed.add(peak);
    plan.leads().apply(peak.point()).forEach(this::climb);
    for (int a = 0; a < space.dimension() && plan.sweepPoints() > 0; a++) {
      Starts.along(peak.point(), a, space.free().get(a), posterior, plan.sweepPoints())
          .limit(CLIMBS_PER_SWEEP)
          .forEach(peaks::above);
    }
  }

  private Optional<Peak> highest(Predicate<Peak> among) {
    return peaks.all().stream().filter(among).max(Comparator.comparingDouble(Peak::logPosterior));
  }

  /**
   * The fraction of the mass in the isolated ones of some new peaks, leaving out so many of the
   * largest. Images under an exchange count on neither side.
   */
  private double newFraction(List<Peak> found, int leftOut) {
    List<Peak> counted =
        Peaks.withMass(found).stream()
            .filter(peak -> !peaks.isImage(peak))
            .skip(leftOut)
            .filter(peak -> peak.isolated(posterior))
            .toList();
    return Math.exp(
        Peak.logMass(counted)
            - Peak.logMass(peaks.all().stream().filter(peak -> !peaks.isImage(peak)).toList()));
  }

  /** The peaks that could matter, the most massive first. */
  public List<Peak> peaks() {
    return peaks.kept();
  }

  /** How often the likelihood was called. */
  public long calls() {
    return calls;
  }
}
