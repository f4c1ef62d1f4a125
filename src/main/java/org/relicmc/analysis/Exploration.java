package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.fisher.GaussianPriors;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.proposal.ProposalFit;
import org.relicmc.inference.sampler.Annealing;
import org.relicmc.inference.sampler.Annealing.Population;
import org.relicmc.inference.sampler.CallCounts;
import org.relicmc.inference.search.Peak;
import org.relicmc.inference.search.PeakSearch;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;

/**
 * Brings one small population to the posterior, and has the compression match the likelihood where
 * it ends.
 */
final class Exploration {
  private static final int PROBES = 14;
  private static final int MOST_ROUNDS = 8;

  /** A compression that recomputes more values is better made again, around the population. */
  private static final int MOST_RECOMPUTED = 100;

  private final Experiment experiment;
  private final ParameterSpace space;
  private final TunedLikelihood likelihood;
  private CallCounts counts = CallCounts.NONE;

  Exploration(Experiment experiment, TunedLikelihood likelihood) {
    this.experiment = experiment;
    this.space = experiment.space();
    this.likelihood = likelihood;
  }

  /** The calls of the likelihood so far. */
  CallCounts counts() {
    return counts;
  }

  /** Explores and compresses in turn, until the compression holds where the population ends. */
  Population afresh(List<LikelihoodTerm> terms) {
    likelihood.compressAcrossPrior();
    Optional<Ellipsoid> laplace = laplace(terms);
    if (likelihood.compressible()) {
      laplace.ifPresent(
          shape -> likelihood.refine(around(space, List.of(shape), PROBES, experiment.seed()), 1));
    }
    for (int round = 0; ; round++) {
      Population population = explore(round, laplace);
      if (!likelihood.compressible()) {
        return population;
      }
      List<double[]> probes = probes(population);
      LogLikelihood used = likelihood.target().likelihood().get();
      double[] direct = likelihood.refine(probes, 1);
      double[] errors = Vectors.of(direct.length, i -> used.at(probes.get(i)) - direct[i]);
      if ((population.arrived() && Vectors.max(errors) - Vectors.min(errors) < 2)
          || round + 1 == MOST_ROUNDS) {
        return population;
      }
    }
  }

  /**
   * Shifts the population of another draw of the noise, or else anneals on that one's panels. It is
   * empty if neither reaches the posterior.
   */
  Optional<Population> like(TunedLikelihood earlier, double[][] itsPopulation) {
    likelihood.compressLike(earlier);
    Population population =
        ShiftedPopulation.of(itsPopulation, earlier.target(), likelihood.searchTarget())
            .map(
                points ->
                    new Population(
                        points,
                        likelihood
                            .searchTarget()
                            .likelihood()
                            .get()
                            .atEach(Arrays.stream(points).map(space::values).toList()),
                        CallCounts.NONE,
                        true))
            .orElseGet(() -> explore(0, Optional.empty()));
    likelihood.believeUpTo(population.logLikelihood());
    return Optional.of(population).filter(Population::arrived);
  }

  /**
   * The Gaussian at the peak of the direct posterior, unless a plateau lies beside it. It is sought
   * only where annealing is dear and one mode is expected.
   */
  private Optional<Ellipsoid> laplace(List<LikelihoodTerm> terms) {
    if (space.dimension() <= ProposalFit.FEW_DIMENSIONS
        || terms.stream().anyMatch(term -> term.curvature().isEmpty())
        || !new SignalLeads(experiment, space, likelihood.direct()).plain()) {
      return Optional.empty();
    }
    // The exact score and Fisher matrix come near it in a few steps.
    NewtonRaphson newton =
        new NewtonRaphson(
            space, Stream.concat(terms.stream(), Stream.of(new GaussianPriors(space))).toList());
    PeakSearch search =
        new PeakSearch(
            space, likelihood.watched(likelihood.direct()), experiment.seed().child("laplace"));
    Optional<Peak> peak =
        likelihood.firstProbes().stream()
            .map(space::coordinates)
            .filter(x -> Double.isFinite(newton.logLikelihood(x)))
            .max(Comparator.comparingDouble(newton::logLikelihood))
            .map(start -> newton.highestInPrior(List.of(start)))
            // A model that lacks a loud signal peaks far out in the tails of its Gaussian priors.
            .map(fit -> fit.converged() || experiment.confined() ? fit : newton.released(fit))
            .flatMap(fit -> search.steepPeak(fit.point()));
    counts = counts.plus(CallCounts.of(search.calls()));
    return peak.map(Peak::shape);
  }

  /**
   * The values at the centres of some Gaussians and at draws around them, so many for each but for
   * those that the prior excludes.
   */
  static List<double[]> around(ParameterSpace space, List<Ellipsoid> shapes, int count, Seed seed) {
    JointPrior prior = new JointPrior(space);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(seed.child("around").stream());
    List<double[]> values = new ArrayList<>();
    for (Ellipsoid shape : shapes) {
      for (int k = 0; k < count; k++) {
        double spread = k == 0 ? 0 : 1.5;
        double[] point = Vectors.of(space.dimension(), a -> spread * normal.sample());
        shape.colour(point);
        if (prior.logDensity(point) > Double.NEGATIVE_INFINITY) {
          values.add(prior.values().clone());
        }
      }
    }
    return values;
  }

  /**
   * A population from the Laplace approximation, if that is a good start, and else from annealing.
   */
  private Population explore(int round, Optional<Ellipsoid> laplace) {
    int size = Math.max(experiment.sampler().population() / 2, 16 * space.dimension() + 16);
    Seed seed = experiment.seed().child("pilot").child(round);
    long allowed = likelihood.recomputed() + MOST_RECOMPUTED;
    Population population =
        laplace
            .flatMap(shape -> Annealing.from(shape, likelihood.searchTarget(), size, seed))
            .orElseGet(
                () ->
                    anneal(
                        size,
                        seed,
                        () -> round < MOST_ROUNDS / 2 && likelihood.recomputed() > allowed));
    counts = counts.plus(population.counts());
    return population;
  }

  private Population anneal(int size, Seed seed, BooleanSupplier stop) {
    try {
      return Annealing.run(likelihood.searchTarget(), size, seed, stop);
    } catch (RunFailure e) {
      if (!likelihood.compressed()) {
        throw e;
      }
      // Only the direct likelihood can say that the fault is the problem's own.
      likelihood.useDirect();
      return anneal(size, seed, () -> false);
    }
  }

  /** The values of a population's extremes, and of some of its members. */
  private List<double[]> probes(Population population) {
    double[][] points = population.points();
    IntStream.Builder chosen = IntStream.builder();
    chosen.add(Vectors.indexOfMax(population.logLikelihood()));
    chosen.add(Vectors.indexOfMax(Vectors.times(-1, population.logLikelihood())));
    for (int a = 0; a < space.dimension(); a++) {
      int axis = a;
      chosen.add(Vectors.indexOfMax(Vectors.of(points.length, i -> points[i][axis])));
      chosen.add(Vectors.indexOfMax(Vectors.of(points.length, i -> -points[i][axis])));
    }
    IntStream.range(0, PROBES).forEach(i -> chosen.add(i * points.length / PROBES));
    return chosen.build().distinct().mapToObj(i -> space.values(points[i])).toList();
  }
}
