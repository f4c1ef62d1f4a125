package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.likelihood.CompressedSum;
import org.relicmc.inference.likelihood.Compression;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.proposal.ProposalFit;
import org.relicmc.inference.sampler.Annealing;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.sampler.Target;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Spectrum;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;

/**
 * A first look at the posterior, by annealing one small population. It tells the compression where
 * to be accurate, finds the separate peaks for the sampler, and gives Newton–Raphson a place to
 * start.
 */
public final class Pilot {
  private static final int PROBES = 14;
  private static final int MOST_PILOTS = 8;
  private static final int MOST_CONFIRMATIONS = 3;

  /** A compression that recomputes more values is better made again, around the population. */
  private static final int MOST_RECOMPUTED = 100;

  /** How far above the best known ln L a compressed value is still believed. */
  private static final double HEADROOM = 5;

  /** The most by which ln posterior may vary between two peaks that are bumps of one mode. */
  private static final double LEVEL = 0.5;

  /** The effort of a search with a parameter held, beside that of the first. */
  private static final double BRIEF = 0.5;

  private final Experiment experiment;
  private final List<LikelihoodTerm> terms;
  private final @Nullable Compression compression;
  private List<CompressedSum> compressed = List.of();
  private double ceiling = Double.POSITIVE_INFINITY;
  private double[] best = new double[0];
  private double[][] population = new double[0][];
  private boolean arrived;
  private boolean plain;
  private SearchResult found = SearchResult.NONE;
  private CallCounts counts = CallCounts.NONE;

  /** A look at nothing but the coordinates of a known maximum. It serves a fit, and no sampling. */
  Pilot(Experiment experiment, List<LikelihoodTerm> terms, double[] maximum) {
    this.experiment = experiment;
    this.terms = terms;
    this.compression = null;
    this.best = maximum;
    this.population = new double[][] {maximum};
  }

  Pilot(Experiment experiment, List<LikelihoodTerm> terms) {
    this(experiment, terms, Optional.empty());
  }

  /**
   * A look that takes the panels of its compression from an earlier one, if that was at another
   * draw of the noise and saw a plain posterior.
   */
  Pilot(Experiment experiment, List<LikelihoodTerm> terms, Optional<Pilot> earlier) {
    this.experiment = experiment;
    this.terms = terms;
    this.compression =
        experiment.compress() ? new Compression(terms, widestSpacing(experiment)) : null;
    if (earlier.filter(Pilot::reusable).isEmpty() || !exploreLike(earlier.get())) {
      exploreAndCompress();
    }
    search();
  }

  private boolean reusable() {
    return compressed() && compressed.get(0).reference() != null && oneMode();
  }

  /**
   * Shifts an earlier look's population, or else anneals on its panels, and says whether that
   * reached the posterior.
   */
  private boolean exploreLike(Pilot earlier) {
    compressed =
        Objects.requireNonNull(compression)
            .compressLike(Objects.requireNonNull(earlier.compression));
    double[] typical = Objects.requireNonNull(compressed.get(0).reference());
    ceiling = target().likelihood().get().at(typical) + 2 * HEADROOM;
    Optional<double[][]> shifted =
        ShiftedPopulation.of(earlier.population, earlier.target(), target(HEADROOM));
    shifted.ifPresentOrElse(points -> population = points, () -> explore(0));
    double[] logLikelihoods =
        target(HEADROOM)
            .likelihood()
            .get()
            .atEach(Arrays.stream(population).map(experiment.space()::values).toList());
    best = population[Vectors.indexOfMax(logLikelihoods)];
    ceiling = ceilingAbove(logLikelihoods);
    return shifted.isPresent() || arrived;
  }

  /** Anneals and compresses in turn, until the compression holds where the population ends. */
  private void exploreAndCompress() {
    if (compression != null) {
      ceiling = Vectors.max(compression.probe(firstProbes()));
      compressed = compression.compress(ceiling, 1);
    }
    for (int round = 0; round < MOST_PILOTS; round++) {
      List<double[]> probes = explore(round);
      if (compression == null) {
        break;
      }
      LogLikelihood used = target().likelihood().get();
      double[] direct = refine(probes, 1);
      double[] errors = Vectors.of(direct.length, i -> used.at(probes.get(i)) - direct[i]);
      if (arrived && Vectors.max(errors) - Vectors.min(errors) < 2) {
        break;
      }
    }
  }

  /** Looks for peaks, and has the compression match those that annealing did not find. */
  private void search() {
    ParameterSpace space = experiment.space();
    LogLikelihood likelihood = target(HEADROOM).likelihood().get();
    SignalLeads leads = new SignalLeads(experiment, space, likelihood);
    PeakSearch search = new PeakSearch(space, likelihood, experiment.seed().child("search"));
    search.climb(best);
    found = search.run(leads.plan(experiment.sampler().searchEffort()));
    plain = leads.plain();
    counts = counts.plus(new CallCounts(search.calls() + leads.calls(), 0, new double[0]));
    Predicate<Peak> aboveCeiling = peak -> likelihood.at(space.values(peak.point())) > ceiling;
    if (compressed()
        && ((found.peaks().size() > 1 && !oneMode())
            || found.peaks().stream().anyMatch(aboveCeiling))) {
      confirmPeaks();
    }
    LogLikelihood judge = target().likelihood().get();
    best =
        Stream.concat(Stream.of(best), found.peaks().stream().map(Peak::point))
            .max(Comparator.comparingDouble(point -> judge.at(space.values(point))))
            .orElseThrow();
  }

  /**
   * Whether one mode is expected, and the peaks are one, or are bumps on a flat ridge that the
   * population fills.
   */
  private boolean oneMode() {
    List<Peak> peaks = found.peaks();
    if (!plain || peaks.size() < 2) {
      return plain && !peaks.isEmpty();
    }
    LogDensity density = target(HEADROOM).density();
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
    double[] start = from.point();
    return Arrays.stream(Vectors.linear(0, 1, 9))
        .map(
            t ->
                density.applyAsDouble(
                    Vectors.of(start.length, a -> start[a] + t * (to.point()[a] - start[a]))))
        .allMatch(height -> Math.abs(height - from.logPosterior()) < LEVEL);
  }

  /**
   * Has the compression match the peaks, and climbs them again. An error of the compression can
   * make a peak, so any that the direct likelihood still denies is matched too, or else dropped.
   */
  private void confirmPeaks() {
    ParameterSpace space = experiment.space();
    List<Peak> peaks = found.peaks();
    List<Peak> denied = List.of();
    for (int round = 1; round == 1 || (round <= MOST_CONFIRMATIONS && !denied.isEmpty()); round++) {
      double least = peaks.isEmpty() ? 0 : peaks.get(0).logMass() - 8;
      List<Peak> probed =
          peaks.stream().filter(peak -> peak.logMass() > least).limit(PROBES).toList();
      List<double[]> probes = around(probed);
      denied.stream().limit(PROBES).forEach(peak -> probes.add(space.values(peak.point())));
      refine(probes, 1);
      LogLikelihood likelihood = target(HEADROOM).likelihood().get();
      PeakSearch again =
          new PeakSearch(space, likelihood, experiment.seed().child("search").child(round));
      peaks.forEach(peak -> again.climb(peak.point()));

      Predicate<Peak> unprobed = peak -> probed.stream().noneMatch(old -> old.holds(peak.point()));
      if (!probed.stream()
          .allMatch(old -> again.peaks().stream().anyMatch(peak -> peak.holds(old.point())))) {
        // A false peak may have been so high that the true one was dropped.
        again.climb(best);
      }
      peaks = again.peaks();
      counts = counts.plus(new CallCounts(again.calls(), 0, new double[0]));
      denied =
          peaks.stream()
              .filter(unprobed)
              .filter(peak -> excess(likelihood, peak.point()) > 1)
              .toList();
    }
    found =
        new SearchResult(
            peaks.stream().filter(Predicate.not(denied::contains)).toList(), found.unfinished());
  }

  /** By how much a likelihood exceeds the direct one at some coordinates. */
  private double excess(LogLikelihood likelihood, double[] point) {
    double[] values = experiment.space().values(point);
    return likelihood.at(values) - LikelihoodTerm.product(terms).at(values);
  }

  /** The values at some peaks, and at draws around them. */
  private List<double[]> around(List<Peak> peaks) {
    JointPrior prior = new JointPrior(experiment.space());
    ContinuousSampler normal =
        ZigguratSampler.NormalizedGaussian.of(experiment.seed().child("around").stream());
    List<double[]> values = new ArrayList<>();
    for (Peak peak : peaks) {
      for (int k = 0; k < 8; k++) {
        double[] point = peak.draw(k == 0 ? 0 : 1.5, normal);
        if (prior.logDensity(point) > Double.NEGATIVE_INFINITY) {
          values.add(prior.values().clone());
        }
      }
    }
    return values;
  }

  /**
   * The values at the highest peaks that a brief search finds in a space with fewer free
   * parameters, whose fixed values are its first start. Several threads may search at once.
   */
  public List<double[]> peaksIn(ParameterSpace space, int most) {
    LogLikelihood likelihood = target(HEADROOM).likelihood().get();
    SignalLeads leads = new SignalLeads(experiment, space, likelihood);
    PeakSearch search =
        new PeakSearch(
            space,
            likelihood,
            experiment.seed().child("held").child(Arrays.hashCode(space.fixed())));
    search.climb(space.coordinates(space.fixed()));
    return search.run(leads.plan(BRIEF * experiment.sampler().searchEffort())).peaks().stream()
        .sorted(Comparator.comparingDouble(peak -> -likelihood.at(space.values(peak.point()))))
        .limit(most)
        .map(peak -> space.values(peak.point()))
        .toList();
  }

  /** The coordinates of the annealed population: rough draws from the posterior. */
  double[][] population() {
    return population;
  }

  /** What the search for separate peaks found. */
  public SearchResult found() {
    return found;
  }

  /**
   * The spread of the annealed population, or in many dimensions the peak's Gaussian, if one mode
   * was found and no other is expected.
   */
  public Optional<Ellipsoid> plainShape() {
    if (!oneMode()) {
      return Optional.empty();
    }
    Ellipsoid ofPeak = found.peaks().get(0).shape();
    return ofPeak.dimension() > ProposalFit.MANY_DIMENSIONS
        ? Optional.of(ofPeak)
        : Ellipsoid.around(population);
  }

  /** A feature that the parameters move could fall between the nodes where no probe has put it. */
  private static double widestSpacing(Experiment experiment) {
    return experiment.features(experiment.signal(), experiment.space().ranges()).stream()
        .filter(Spectrum.Feature::moves)
        .mapToDouble(feature -> feature.logWidth() / 2)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private List<double[]> firstProbes() {
    ParameterSpace space = experiment.space();
    JointPrior prior = new JointPrior(space);
    UniformRandomProvider random = experiment.seed().child("probes").stream();
    Stream<double[]> injection =
        experiment.trueCoordinates().stream()
            .filter(point -> prior.logDensity(point) > Double.NEGATIVE_INFINITY);
    Stream<double[]> draws = Stream.generate(() -> prior.draw(random)).limit(PROBES);
    return Stream.concat(injection, draws).map(space::values).toList();
  }

  /** Anneals a population, and returns the values of some of its members and of its extremes. */
  private List<double[]> explore(int round) {
    ParameterSpace space = experiment.space();
    int size = Math.max(experiment.sampler().population() / 2, 16 * space.dimension() + 16);
    long allowed = recomputed() + MOST_RECOMPUTED;
    BooleanSupplier stop = () -> round < MOST_PILOTS / 2 && recomputed() > allowed;
    Annealing.Population annealed =
        anneal(size, experiment.seed().child("pilot").child(round), stop);

    double[] logLikelihoods = annealed.logLikelihood();
    population = annealed.points();
    arrived = annealed.arrived();
    counts = counts.plus(annealed.counts());
    best = population[Vectors.indexOfMax(logLikelihoods)];
    IntStream.Builder chosen = IntStream.builder();
    chosen.add(Vectors.indexOfMax(logLikelihoods));
    chosen.add(Vectors.indexOfMax(Vectors.map(logLikelihoods, h -> -h)));
    for (int a = 0; a < space.dimension(); a++) {
      int axis = a;
      chosen.add(Vectors.indexOfMax(Vectors.of(size, i -> population[i][axis])));
      chosen.add(Vectors.indexOfMax(Vectors.of(size, i -> -population[i][axis])));
    }
    IntStream.range(0, PROBES).forEach(i -> chosen.add(i * size / PROBES));
    return chosen.build().distinct().mapToObj(i -> space.values(population[i])).toList();
  }

  private long recomputed() {
    return compression == null ? 0 : compression.recomputed();
  }

  private Annealing.Population anneal(int size, Seed seed, BooleanSupplier stop) {
    try {
      return Annealing.run(target(HEADROOM), size, seed, stop);
    } catch (RunFailure e) {
      if (!compressed()) {
        throw e;
      }
      // Only the direct likelihood can say that the fault is the problem's own.
      useDirect();
      return anneal(size, seed, () -> false);
    }
  }

  /** Compresses again, to match these posterior values too, and returns the direct ln L at each. */
  public double[] refine(List<double[]> posterior, double strictness) {
    if (!Objects.requireNonNull(compression).probed()) {
      compression.probe(firstProbes());
    }
    double[] direct = compression.probe(posterior);
    compressed = compression.compress(Vectors.median(direct), strictness);
    ceiling = ceilingAbove(direct);
    return direct;
  }

  /**
   * The highest ln L that is believed of the compression, given ln L at some draws from the
   * posterior.
   */
  private static double ceilingAbove(double[] posterior) {
    return Vectors.max(posterior)
        + HEADROOM
        + 2 * (Vectors.max(posterior) - Vectors.median(posterior));
  }

  /** Gives up compression. */
  public void useDirect() {
    compressed = List.of();
  }

  public boolean compressed() {
    return !compressed.isEmpty();
  }

  public Target target() {
    return target(Double.NEGATIVE_INFINITY);
  }

  private Target target(double headroom) {
    List<CompressedSum> now = compressed;
    double limit = ceiling;
    if (now.isEmpty()) {
      return new Target(experiment.space(), () -> LikelihoodTerm.product(terms));
    }
    Compression used = Objects.requireNonNull(compression);
    return new Target(experiment.space(), () -> used.likelihood(now, limit, headroom));
  }

  /** The number of frequencies at which the likelihood in use evaluates the signal. */
  public int nodes() {
    return terms()
        - compressed.stream().mapToInt(q -> q.sum().abscissa().length - q.rows().length).sum();
  }

  /** The number of frequencies at which the direct likelihood evaluates the signal. */
  public int terms() {
    return terms.stream().mapToInt(LikelihoodTerm::size).sum();
  }

  /** The coordinates of the likeliest point found. */
  public double[] best() {
    return best;
  }

  public CallCounts counts() {
    return counts;
  }
}
