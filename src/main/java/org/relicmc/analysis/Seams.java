package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Periodic;
import org.relicmc.inference.prior.PriorBlock;
import org.relicmc.inference.prior.Values;
import org.relicmc.inference.search.Peak;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;
import org.relicmc.support.Seed;

/**
 * Moves the seam of each periodic prior to where the posterior is emptiest. The moves, diagnostics,
 * evidence and fit then meet an ordinary range whose bounds cut no peak.
 */
final class Seams {
  private static final int POSITIONS = 64;

  /** That of the von Mises kernel which smooths the population: a width of 0.18 rad. */
  private static final double CONCENTRATION = 30;

  /** A population with a shorter circular mean has no direction to put the seam opposite. */
  private static final double LEAST_DIRECTION = 0.2;

  /** The weight of the search's peaks together, beside 1 for the population. */
  private static final double PEAKS_WEIGHT = 0.1;

  /** The most by which ln L may change over a period, as it does with a rounded π. */
  private static final double MOST_CHANGE = 0.05;

  private static final int CHECKED_POINTS = 8;
  private static final int CHECKED_DRAWS = 256;

  private Seams() {}

  /** The experiment with its seams moved; empty if it has none to move. */
  static Optional<Experiment> moved(
      Experiment experiment, List<LikelihoodTerm> terms, Pilot pilot) {
    ParameterSpace space = experiment.space();
    Map<String, Periodic> moved = new HashMap<>();
    for (int a = 0; a < space.dimension(); a++) {
      String name = space.free().get(a).name();
      if (space.free().get(a).prior() instanceof Periodic circle) {
        requirePeriodic(space, a, circle.period(), terms, pilot);
        double seam = seam(circle, a, pilot);
        // The range holds the true value as the user wrote it, or else the best one.
        double held = experiment.trueValues().find(name).orElse(pilot.best()[a]);
        double lower = circle.near(seam, held - circle.period() / 2);
        if (lower != circle.minimum()) {
          moved.put(name, circle.from(lower));
        }
      }
    }
    return moved.isEmpty() ? Optional.empty() : Optional.of(with(experiment, moved));
  }

  private static Experiment with(Experiment experiment, Map<String, Periodic> moved) {
    List<PriorBlock> blocks = new ArrayList<>(experiment.space().blocks());
    Map<String, Double> start = new HashMap<>(experiment.fisherStart().byName());
    moved.forEach(
        (name, circle) -> {
          blocks.replaceAll(
              block -> block.names().contains(name) ? new PriorBlock.Single(name, circle) : block);
          start.computeIfPresent(name, (unused, value) -> circle.wrap(value));
        });
    Hypothesis old = experiment.hypothesis();
    return new Experiment(
        Hypothesis.of(old.model(), blocks, old.space().constraints(), old.fixed(), old.pinned()),
        experiment.truth(),
        experiment.dataSets(),
        experiment.sampler(),
        experiment.compress(),
        new Values(start),
        experiment.seed());
  }

  /** Opposite the circular mean, unless the posterior is far thinner elsewhere. */
  private static double seam(Periodic circle, int axis, Pilot pilot) {
    double[] values = Arrays.stream(pilot.population()).mapToDouble(point -> point[axis]).toArray();
    List<Peak> peaks = pilot.found().peaks();
    double logMass = Peak.logMass(peaks);
    double radians = 2 * Math.PI / circle.period();
    DoubleUnaryOperator kernel = apart -> Math.exp(CONCENTRATION * (Math.cos(radians * apart) - 1));
    DoubleUnaryOperator density =
        at -> {
          double sum = Vectors.mean(Vectors.map(values, value -> kernel.applyAsDouble(value - at)));
          for (Peak peak : peaks) {
            sum +=
                PEAKS_WEIGHT
                    * Math.exp(peak.logMass() - logMass)
                    * kernel.applyAsDouble(peak.point()[axis] - at);
          }
          // However flat the posterior is, the fit must not meet the seam.
          return Math.cos(radians * (pilot.best()[axis] - at)) > 0.7
              ? Double.POSITIVE_INFINITY
              : sum;
        };
    double[] positions = Vectors.of(POSITIONS, i -> circle.quantile((double) i / POSITIONS));
    double emptiest =
        positions[Vectors.indexOfMax(Vectors.map(positions, at -> -density.applyAsDouble(at)))];
    Periodic.CircularMean mean = circle.mean(values);
    double usual =
        mean.length() < LEAST_DIRECTION ? circle.minimum() : mean.value() - circle.period() / 2;
    return density.applyAsDouble(usual) < 3 * density.applyAsDouble(emptiest) + 1e-9
        ? usual
        : emptiest;
  }

  /**
   * Refuses a parameter in which the likelihood or a constraint does not repeat with the period.
   */
  private static void requirePeriodic(
      ParameterSpace space, int axis, double period, List<LikelihoodTerm> terms, Pilot pilot) {
    FreeParameter parameter = space.free().get(axis);
    BiPredicate<ToDoubleFunction<double[]>, double[]> repeats =
        (function, point) -> {
          double[] values = space.values(point);
          double here = function.applyAsDouble(values);
          return DoubleStream.of(-period, period)
              .map(
                  shift ->
                      function.applyAsDouble(
                          space.withFree(
                              a -> values[space.free().get(a).index()] + (a == axis ? shift : 0))))
              .allMatch(there -> Math.abs(there - here) < MOST_CHANGE);
        };
    String fault =
        "the prior of '%s' is periodic, but %s changes when it is shifted by the prior's width, %s;"
            + " make that width one whole period, as in Uniform(0, 2 * np.pi), or remove the"
            + " boundary";
    LogLikelihood likelihood = LikelihoodTerm.product(terms);
    for (int row : Vectors.evenRows(pilot.population().length, CHECKED_POINTS)) {
      if (!repeats.test(likelihood::at, pilot.population()[row])) {
        throw new InputException(
            fault.formatted(parameter.name(), "the likelihood", Numbers.brief(period)));
      }
    }
    UniformRandomProvider random = new Seed(0).stream();
    for (Constraint constraint : space.constraints()) {
      ToDoubleFunction<double[]> quantity = constraint.function().get();
      ToDoubleFunction<double[]> allowed =
          values -> constraint.allows(quantity.applyAsDouble(values)) ? 1 : 0;
      if (!Stream.generate(() -> space.drawUnconstrained(random))
          .limit(CHECKED_DRAWS)
          .allMatch(point -> repeats.test(allowed, point))) {
        throw new InputException(
            fault.formatted(
                parameter.name(), "the constraint on " + constraint.name(), Numbers.brief(period)));
      }
    }
  }
}
