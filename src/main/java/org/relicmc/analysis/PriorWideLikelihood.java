package org.relicmc.analysis;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.Observation;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.likelihood.RefinedSum;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.Bounds;
import org.relicmc.support.Seed;

/**
 * ln of the density of a run's data for another program's sampler, which may ask anywhere. Within
 * the central 99.8% of each prior, where the spectrum's features are known, it is a {@link
 * RefinedSum}. Elsewhere every datum is summed. Several threads may use it at once.
 */
public final class PriorWideLikelihood {
  private static final int PROBES = 48;

  private final List<LikelihoodTerm> terms;
  private final List<LikelihoodTerm> refined;
  private final Bounds ranges;
  private final double normalisation;
  private final Queue<LogLikelihood> idle = new ConcurrentLinkedQueue<>();

  /** The likelihood of some data, which is summed datum by datum unless {@code compress}. */
  public PriorWideLikelihood(Experiment experiment, List<Observation> data, boolean compress) {
    this.terms = experiment.terms(data);
    this.ranges = experiment.space().ranges();
    this.normalisation = terms.stream().mapToDouble(LikelihoodTerm::normalisation).sum();
    this.refined = compress ? refined(experiment, terms) : terms;
  }

  private static List<LikelihoodTerm> refined(Experiment experiment, List<LikelihoodTerm> terms) {
    ParameterSpace space = experiment.space();
    double spacing =
        experiment.features(experiment.signal(), space.ranges()).stream()
            .mapToDouble(feature -> feature.logWidth() / 2)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    UniformRandomProvider random = new Seed(0).stream();
    List<double[]> probes =
        Stream.concat(
                experiment.trueCoordinates().stream(),
                Stream.generate(() -> space.drawUnconstrained(random)).limit(PROBES))
            .map(space::values)
            .toList();
    return terms.stream().map(term -> RefinedSum.of(term, probes, spacing)).toList();
  }

  /** ln L for each array of the values of all parameters; NaN where the spectrum fails. */
  public double[] atEach(List<double[]> points) {
    LogLikelihood evaluator = Objects.requireNonNullElseGet(idle.poll(), this::evaluator);
    double[] results = evaluator.atEach(points);
    idle.add(evaluator);
    return results;
  }

  private LogLikelihood evaluator() {
    LogLikelihood direct = LikelihoodTerm.product(terms);
    LogLikelihood quick = refined.equals(terms) ? direct : LikelihoodTerm.product(refined);
    return LogLikelihood.over(
        quick::expect, values -> normalisation + (isInRanges(values) ? quick : direct).at(values));
  }

  private boolean isInRanges(double[] values) {
    boolean inside = true;
    for (int i = 0; i < values.length; i++) {
      inside &= values[i] >= ranges.lower()[i] && values[i] <= ranges.upper()[i];
    }
    return inside;
  }
}
