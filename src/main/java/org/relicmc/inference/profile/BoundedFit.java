package org.relicmc.inference.profile;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.inference.fisher.GaussianPriors;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.optimiser.Step;
import org.relicmc.inference.prior.Constraint;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Periodic;

/**
 * Climbs the likelihood times the Gaussian priors, within the bounds and the constraints of a
 * prior, whose other densities do not count. Points are the values of all parameters. For one
 * thread.
 */
public final class BoundedFit {
  /**
   * A fit that pays more than this in ln L to the constraints' soft walls has found no way inside.
   */
  private static final double MOST_PENALTY = 50;

  private final ParameterSpace space;
  private final List<FreeParameter> ranges;
  private final List<LikelihoodTerm> terms;
  private final LogLikelihood height;
  private final boolean rough;

  /** A term whose evaluator is made once, for all the climbs. */
  private record Reused(Curvature evaluator) implements LikelihoodTerm {
    @Override
    public Optional<Curvature> curvature() {
      return Optional.of(evaluator);
    }
  }

  /** The fits of a likelihood, which is rough if it has kinks and many small peaks. */
  public BoundedFit(ParameterSpace space, List<LikelihoodTerm> likelihood, boolean rough) {
    GaussianPriors priors = new GaussianPriors(space);
    List<LikelihoodTerm> all = Stream.concat(likelihood.stream(), Stream.of(priors)).toList();
    this.space = space;
    this.rough = rough;
    this.ranges =
        space.free().stream().map(p -> FitRange.of(p, priors.measures(p.index()))).toList();
    this.terms = all.stream().<LikelihoodTerm>map(term -> new Reused(Curvature.of(term))).toList();
    this.height = LikelihoodTerm.product(all);
  }

  ParameterSpace space() {
    return space;
  }

  boolean rough() {
    return rough;
  }

  /** The maximum over all free parameters that a start leads to. */
  public Maximum climb(double[] start) {
    return climb(ranges, start);
  }

  /** The maximum that a start leads to while the parameter at one index of the values is held. */
  Maximum climbHolding(int index, double[] start) {
    return climb(without(ranges, index), start);
  }

  /** The priors of the other parameters, with one held at its entry in some values. */
  ParameterSpace holding(int index, double[] values) {
    return new ParameterSpace(without(space.free(), index), values, space.constraints());
  }

  private static List<FreeParameter> without(List<FreeParameter> free, int index) {
    return free.stream().filter(p -> p.index() != index).toList();
  }

  private Maximum climb(List<FreeParameter> moving, double[] start) {
    ParameterSpace within = new ParameterSpace(moving, start, space.constraints());
    if (moving.isEmpty()) {
      return highest(List.of(start), 1).get(0);
    }
    NewtonRaphson search = new NewtonRaphson(within, terms);
    Step top = search.climb(within.coordinates(start), rough);
    double[] end = NewtonRaphson.values(within, top.end());
    for (FreeParameter p : space.free()) {
      if (p.prior() instanceof Periodic circle && within.names().contains(p.name())) {
        end[p.index()] = circle.wrap(end[p.index()]);
      }
    }
    double reached = height.at(end);
    boolean allowed =
        space.constraints().isEmpty()
            || search.logLikelihood(top.end()) - top.value() < MOST_PENALTY;
    return new Maximum(end, allowed && !Double.isNaN(reached) ? reached : Double.NEGATIVE_INFINITY);
  }

  /**
   * So many of some points, the highest first, with a height of −∞ where a constraint or the data
   * exclude one. They are evaluated as one batch.
   */
  List<Maximum> highest(List<double[]> points, int count) {
    double[] heights = height.atEach(points);
    for (Constraint constraint : space.constraints()) {
      ToDoubleFunction<double[]> quantity = constraint.function().get();
      Arrays.setAll(
          heights,
          i -> constraint.allows(quantity.applyAsDouble(points.get(i))) ? heights[i] : Double.NaN);
    }
    return IntStream.range(0, heights.length)
        .mapToObj(
            i ->
                new Maximum(
                    points.get(i),
                    Double.isNaN(heights[i]) ? Double.NEGATIVE_INFINITY : heights[i]))
        .sorted(Maximum.HIGHEST_FIRST)
        .limit(count)
        .toList();
  }

  /**
   * The point from + fraction × (second − first) in the coordinates, cut back to the bounds. A
   * coordinate for which that is undefined, as at an amplitude of 0, stays as it is.
   */
  double[] moved(double[] from, double[] first, double[] second, double fraction) {
    double[] moved = from.clone();
    for (FreeParameter p : ranges) {
      int i = p.index();
      double step = fraction * (p.coordinate(second[i]) - p.coordinate(first[i]));
      if (Double.isFinite(step)) {
        moved[i] =
            Math.max(
                p.prior().minimum(),
                Math.min(p.prior().maximum(), p.value(p.coordinate(from[i]) + step)));
      }
    }
    return moved;
  }
}
