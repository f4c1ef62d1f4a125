package org.relicmc.analysis;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.relicmc.inference.likelihood.Compression;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.likelihood.Quadrature;
import org.relicmc.inference.prior.JointPrior;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.sampler.Annealing;
import org.relicmc.inference.sampler.Tally;
import org.relicmc.inference.sampler.Target;
import org.relicmc.signal.Component;
import org.relicmc.support.RunFailure;
import org.relicmc.support.Seed;
import org.relicmc.support.Vectors;

/**
 * A first look at the posterior, by annealing one small population. It tells the compression where
 * to be accurate, and gives Newton–Raphson a place to start when there is no injection.
 */
final class Exploration {
  private static final int PROBES = 14;
  private static final int MOST_PILOTS = 5;

  /** How far above the best known ln L a compressed value is still believed. */
  private static final double HEADROOM = 5;

  private final Experiment experiment;
  private final List<Factor> factors;
  private final @Nullable Compression compression;
  private List<Quadrature> quadratures = List.of();
  private double ceiling = Double.POSITIVE_INFINITY;
  private double[] best = new double[0];
  private Tally tally = Tally.NONE;

  Exploration(Experiment experiment, List<Factor> factors) {
    this.experiment = experiment;
    this.factors = factors;
    this.compression =
        experiment.compress() ? new Compression(factors, widestSpacing(experiment.model())) : null;
    if (compression == null) {
      pilot(0);
      return;
    }
    ceiling = Vectors.max(compression.probe(firstProbes()));
    quadratures = compression.compress(ceiling, 1);
    for (int round = 0; round < MOST_PILOTS; round++) {
      List<double[]> found = pilot(round);
      LogLikelihood used = target().likelihood().get();
      double[] direct = refine(found, 1);
      double[] errors = Vectors.of(direct.length, i -> used.at(found.get(i)) - direct[i]);
      if (Vectors.max(errors) - Vectors.min(errors) < 2) {
        break;
      }
    }
  }

  /** A feature that the parameters move could fall between the nodes where no probe has put it. */
  private static double widestSpacing(Model model) {
    double[][] ranges = model.ranges();
    return model.signal().features(ranges[0], ranges[1]).stream()
        .filter(Component.Feature::moves)
        .mapToDouble(feature -> feature.logWidth() / 2)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private List<double[]> firstProbes() {
    ParameterSpace space = experiment.space();
    JointPrior prior = new JointPrior(space);
    UniformRandomProvider random = experiment.seed().child("probes").stream();
    Stream<double[]> injection =
        Stream.of(space.coordinates(experiment.injection()))
            .filter(point -> prior.logDensity(point) > Double.NEGATIVE_INFINITY);
    return Stream.concat(injection, IntStream.range(0, PROBES).mapToObj(i -> prior.draw(random)))
        .map(space::values)
        .toList();
  }

  /** Anneals a population, and returns the values of some of its members and of its extremes. */
  private List<double[]> pilot(int round) {
    ParameterSpace space = experiment.space();
    int size = Math.max(experiment.sampler().population() / 2, 16 * space.dimension() + 16);
    Annealing.Population population = anneal(size, experiment.seed().child("pilot").child(round));
    double[][] points = population.points();
    double[] heights = population.logLikelihood();
    tally = tally.plus(population.tally());
    best = points[Vectors.indexOfMax(heights)];
    IntStream.Builder chosen =
        IntStream.builder()
            .add(Vectors.indexOfMax(heights))
            .add(Vectors.indexOfMax(Vectors.map(heights, h -> -h)));
    for (int a = 0; a < space.dimension(); a++) {
      int axis = a;
      chosen.add(Vectors.indexOfMax(Vectors.of(size, i -> points[i][axis])));
      chosen.add(Vectors.indexOfMax(Vectors.of(size, i -> -points[i][axis])));
    }
    IntStream.range(0, PROBES).forEach(i -> chosen.add(i * size / PROBES));
    return chosen.build().distinct().mapToObj(i -> space.values(points[i])).toList();
  }

  private Annealing.Population anneal(int size, Seed seed) {
    try {
      return Annealing.run(target(HEADROOM), size, seed);
    } catch (RunFailure e) {
      if (!compressed()) {
        throw e;
      }
      // Only the direct likelihood can say that the fault is the problem's own.
      useDirect();
      return anneal(size, seed);
    }
  }

  /** Compresses again, to match these posterior values too, and returns the direct ln L at each. */
  double[] refine(List<double[]> posterior, double strictness) {
    double[] direct = Objects.requireNonNull(compression).probe(posterior);
    quadratures = compression.compress(Vectors.median(direct), strictness);
    ceiling = Vectors.max(direct) + HEADROOM + 2 * (Vectors.max(direct) - Vectors.median(direct));
    return direct;
  }

  /** Gives up compression. */
  void useDirect() {
    quadratures = List.of();
  }

  boolean compressed() {
    return !quadratures.isEmpty();
  }

  Target target() {
    return target(Double.NEGATIVE_INFINITY);
  }

  private Target target(double headroom) {
    List<Quadrature> now = quadratures;
    double limit = ceiling;
    return new Target(
        experiment.space(),
        () ->
            now.isEmpty()
                ? Factor.directProduct(factors)
                : Compression.likelihood(factors, now, limit, headroom));
  }

  /** The number of frequencies at which the likelihood in use evaluates the signal. */
  int nodes() {
    return compressed() ? quadratures.stream().mapToInt(q -> q.rows().length).sum() : terms();
  }

  /** The same for the direct likelihood. */
  int terms() {
    return factors.stream().mapToInt(factor -> factor.sum().abscissa().length).sum();
  }

  /** The coordinates of the likeliest point found. */
  double[] best() {
    return best;
  }

  Tally tally() {
    return tally;
  }
}
