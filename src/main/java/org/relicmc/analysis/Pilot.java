package org.relicmc.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.proposal.ProposalFit;
import org.relicmc.inference.sampler.Annealing.Population;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.sampler.Target;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.inference.search.SearchResult;
import org.relicmc.numerics.Ellipsoid;

/**
 * A first look at the posterior. It tells the compression where to be accurate, finds the separate
 * peaks for the sampler, and gives Newton–Raphson a place to start.
 */
public final class Pilot {
  /** The effort of a search with a parameter held, beside that of the first. */
  private static final double BRIEF = 0.5;

  private final Experiment experiment;
  private final TunedLikelihood likelihood;
  private final Findings findings;

  private Pilot(Experiment experiment, TunedLikelihood likelihood, Findings findings) {
    this.experiment = experiment;
    this.likelihood = likelihood;
    this.findings = findings;
  }

  /** A look at nothing but the coordinates of a known maximum. It serves a fit, and no sampling. */
  static Pilot at(Experiment experiment, List<LikelihoodTerm> terms, double[] maximum) {
    return new Pilot(
        experiment,
        new TunedLikelihood(experiment, terms, false, () -> {}),
        new Findings(
            new double[][] {maximum},
            maximum,
            SearchResult.NONE,
            false,
            List.of(),
            CallCounts.NONE));
  }

  /**
   * Explores and searches.
   *
   * @param earlier a look at another draw of the noise, which this one builds on if it saw one mode
   * @param onCall is run at each call of the likelihood
   */
  static Pilot look(
      Experiment experiment, List<LikelihoodTerm> terms, Optional<Pilot> earlier, Runnable onCall) {
    TunedLikelihood likelihood =
        new TunedLikelihood(experiment, terms, experiment.compress(), onCall);
    Exploration exploration = new Exploration(experiment, likelihood);
    Population population =
        earlier
            .filter(other -> other.findings.oneMode() && other.likelihood.reusable())
            .flatMap(other -> exploration.like(other.likelihood, other.population()))
            .orElseGet(() -> exploration.afresh(terms));
    return new Pilot(
        experiment,
        likelihood,
        new PilotSearch(experiment, likelihood, population).run(exploration.counts()));
  }

  /** The pilot that made some findings with no earlier look. Only its compression is made again. */
  static Pilot recalled(Experiment experiment, List<LikelihoodTerm> terms, Findings findings) {
    TunedLikelihood likelihood =
        new TunedLikelihood(experiment, terms, experiment.compress(), () -> {});
    findings.probes().forEach(probes -> likelihood.refine(probes, 1));
    return new Pilot(experiment, likelihood, findings);
  }

  /**
   * The values at the highest peaks that a brief search finds in a space with fewer free
   * parameters, whose fixed values are its first start. Several threads may search at once.
   */
  public List<double[]> peaksIn(ParameterSpace space, int most) {
    LogLikelihood climbed = likelihood.searchTarget().likelihood().get();
    SignalLeads leads = new SignalLeads(experiment, space, climbed);
    PeakSearch search =
        new PeakSearch(
            space, climbed, experiment.seed().child("held").child(Arrays.hashCode(space.fixed())));
    search.climb(space.coordinates(space.fixed()));
    return search.run(leads.plan(BRIEF * experiment.sampler().searchEffort())).peaks().stream()
        .sorted(Comparator.comparingDouble(peak -> -climbed.at(space.values(peak.point()))))
        .limit(most)
        .map(peak -> space.values(peak.point()))
        .toList();
  }

  Findings findings() {
    return findings;
  }

  /** The coordinates of rough draws from the posterior. */
  double[][] population() {
    return findings.population();
  }

  /** What the search for separate peaks found. */
  public SearchResult found() {
    return findings.search();
  }

  /**
   * The spread of the population, or in many dimensions the peak's Gaussian, if one mode was found
   * and no other is expected.
   */
  public Optional<Ellipsoid> plainShape() {
    if (!findings.oneMode()) {
      return Optional.empty();
    }
    Ellipsoid ofPeak = found().peaks().get(0).shape();
    return ofPeak.dimension() > ProposalFit.MANY_DIMENSIONS
        ? Optional.of(ofPeak)
        : Ellipsoid.around(population());
  }

  public TunedLikelihood likelihood() {
    return likelihood;
  }

  /** The posterior, with the likelihood that is now in use. */
  public Target target() {
    return likelihood.target();
  }

  /** The coordinates of the likeliest point found. */
  public double[] best() {
    return findings.best();
  }

  public CallCounts counts() {
    return findings.counts();
  }
}
