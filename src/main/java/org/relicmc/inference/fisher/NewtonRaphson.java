package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;

/**
 * Maximises the likelihood alone, with the Fisher matrix for the Hessian (Wang and Zhang,
 * arXiv:1808.02995, sections 6.2 and 8.3), in the parameters' coordinates. It can keep to the
 * prior's bounds and constraints, or ignore them.
 */
public final class NewtonRaphson {
  private static final int MOST_ITERATIONS = 100;
  private static final int MOST_ITERATIONS_IN_PRIOR = 300;
  private static final int MOST_ITERATIONS_BEYOND = 30;

  /**
   * Information below this, across the whole prior, comes only from an amplitude that stands for 0.
   */
  private static final double UNFELT = 1e-30;

  /** Peaks that differ by less than this in ln L are equally high. */
  private static final double SAME_HEIGHT = 1e-3;

  /** How far ln L may stray from a peak's quadratic at a point that belongs to it. */
  private static final double FLANK = 0.5;

  private final ParameterSpace space;
  private final Landscape open;
  private final Landscape bounded;

  /** How the search ended. */
  public enum Outcome {
    CONVERGED,
    /** At a maximum on a bound of the prior, or on the edge of a constraint. */
    AT_BOUND,
    RAN_AWAY,
    STALLED,
    TOO_MANY_ITERATIONS
  }

  /**
   * One point of the search.
   *
   * @param stepFraction the share of the full Newton step that led here; NaN at the start, and
   *     after another kind of step
   * @param remaining the length in σ of the next full step
   */
  public record Iteration(
      double[] coordinates, double logLikelihood, double stepFraction, double remaining) {}

  /**
   * The result of a search.
   *
   * @param point the coordinates at which the matrix holds: the maximum, or else the highest point
   *     within the prior, or the start of a search that ignored the prior
   * @param bounds the names of the parameters and constraints that hold the maximum on their bounds
   */
  public record Fit(
      Outcome outcome,
      List<Iteration> path,
      double[] point,
      FisherMatrix matrix,
      List<String> bounds) {
    /** Whether it found a maximum, on a bound or not. */
    public boolean converged() {
      return outcome == Outcome.CONVERGED || outcome == Outcome.AT_BOUND;
    }

    public Iteration last() {
      return path.get(path.size() - 1);
    }

    /** Whether it is a better answer than another: higher, or as high and settled. */
    public boolean beats(Fit other) {
      double gain = last().logLikelihood() - other.last().logLikelihood();
      return gain > SAME_HEIGHT
          || Double.isNaN(other.last().logLikelihood())
          || (gain > -SAME_HEIGHT && converged() && !other.converged());
    }
  }

  public NewtonRaphson(ParameterSpace space, List<LikelihoodTerm> terms) {
    this.space = space;
    List<Curvature> curvatures = terms.stream().map(Curvature::of).toList();
    int d = space.dimension();
    double[] scale = space.priorSigmas();
    this.open =
        new Landscape(
            space,
            curvatures,
            new Bounds(
                Vectors.filled(d, Double.NEGATIVE_INFINITY),
                Vectors.filled(d, Double.POSITIVE_INFINITY)),
            scale);
    this.bounded =
        new Landscape(
            space,
            Stream.concat(curvatures.stream(), Stream.of(new ConstraintWalls(space, scale)))
                .toList(),
            PriorBox.of(space),
            scale);
  }

  /** The values of all parameters at a point, with any that is on a bound exactly there. */
  public static double[] values(ParameterSpace space, double[] coordinates) {
    return PriorBox.values(space, coordinates);
  }

  /** The Fisher matrix of the coordinates at a point. */
  public FisherMatrix matrixAt(double[] coordinates) {
    return new FisherMatrix(open.slope(coordinates).information());
  }

  /** The squared length in σ of the Newton step that ignores the prior: Rao's score statistic. */
  public double squaredPull(double[] coordinates) {
    Landscape.Slope slope = felt(open.slope(coordinates));
    return BoxQuadratic.decrement(
        slope.information(), slope.score(), open.step(slope, slope.information()));
  }

  /**
   * A slope without the shape of any signal that has vanished. Its amplitude stops just short of 0,
   * where the data would still seem to depend on that shape.
   */
  private Landscape.Slope felt(Landscape.Slope slope) {
    double[] values = values(space, slope.x());
    double[] kept =
        Vectors.of(
            slope.x().length,
            a ->
                (open.logarithmic(a) && values[space.free().get(a).index()] == 0)
                        || slope.information()[a][a] * Math.pow(open.scale()[a], 2) > UNFELT
                    ? 1
                    : 0);
    return new Landscape.Slope(
        slope.x(),
        Vectors.of(kept.length, a -> kept[a] * slope.score()[a]),
        Matrices.scaled(slope.information(), kept));
  }

  /** ln L at a point. */
  public double logLikelihood(double[] coordinates) {
    return open.logLikelihood(coordinates);
  }

  /** Searches from a point, ignoring the prior. It never throws for want of a maximum. */
  public Fit from(double[] start) {
    return from(start, MOST_ITERATIONS);
  }

  private Fit from(double[] start, int iterations) {
    Climb climb = Climb.from(open, start, false, iterations);
    return climb.outcome() == Outcome.CONVERGED
        ? new Fit(
            Outcome.CONVERGED,
            climb.path(),
            climb.end().x(),
            new FisherMatrix(climb.end().information()),
            List.of())
        : new Fit(climb.outcome(), climb.path(), start, matrixAt(start), List.of());
  }

  /** The highest maximum within the prior that any start leads to. Of equal ones, the first. */
  public Fit highestInPrior(List<double[]> starts) {
    Fit best = inPrior(starts.get(0));
    for (double[] given : starts.subList(1, starts.size())) {
      double[] start = bounded.clamp(given);
      if (!isOnPeak(start, best)) {
        Fit other = inPrior(start);
        best = other.beats(best) ? other : best;
      }
    }
    return best;
  }

  /**
   * Whether a point lies on the flank of a peak that is already known. One that lies below the
   * flank may be at the foot of a higher peak, and one that matches it by chance fails halfway.
   */
  private boolean isOnPeak(double[] x, Fit peak) {
    double[] offset = Vectors.of(x.length, a -> x[a] - peak.point()[a]);
    double expected =
        ArrayMath.dot(offset, Matrices.times(peak.matrix().information(), offset)) / 2;
    return peak.outcome() == Outcome.CONVERGED
        && DoubleStream.of(1, 0.5)
            .allMatch(
                share -> {
                  double drop =
                      peak.last().logLikelihood()
                          - logLikelihood(open.moved(peak.point(), offset, share));
                  return drop > -SAME_HEIGHT && Math.abs(drop - share * share * expected) < FLANK;
                });
  }

  private Fit inPrior(double[] start) {
    Climb climb = Climb.from(bounded, bounded.clamp(start), true, MOST_ITERATIONS_IN_PRIOR);
    Landscape.Slope end =
        felt(space.constraints().isEmpty() ? climb.end() : open.slope(climb.end().x()));
    double[] x = end.x();
    double[] values = values(space, x);
    List<String> bounds = new ArrayList<>();
    Outcome outcome = climb.outcome();
    for (int a = 0; a < x.length; a++) {
      FreeParameter parameter = space.free().get(a);
      double value = values[parameter.index()];
      boolean onFace = x[a] == bounded.box().lower()[a] || x[a] == bounded.box().upper()[a];
      boolean felt = end.information()[a][a] > 0;
      if (onFace
          && felt
          && (value == parameter.prior().minimum() || value == parameter.prior().maximum())) {
        bounds.add(parameter.name());
      } else if (onFace && felt) {
        outcome = Outcome.RAN_AWAY;
      }
    }
    space.excluding(values).forEach(bounds::add);
    boolean held = outcome == Outcome.CONVERGED && !bounds.isEmpty();
    return new Fit(
        held ? Outcome.AT_BOUND : outcome,
        climb.path(),
        x,
        new FisherMatrix(end.information()),
        held ? bounds : List.of());
  }

  /**
   * Carries a search within the prior on beyond it. If the likelihood has no maximum out there, the
   * one on the bound stands.
   */
  public Fit released(Fit inPrior) {
    double[] values = values(space, inPrior.point());
    if (inPrior.outcome() == Outcome.CONVERGED
        || space.free().stream().anyMatch(p -> p.logarithmic() && values[p.index()] == 0)) {
      return inPrior;
    }
    Fit beyond = from(inPrior.point(), MOST_ITERATIONS_BEYOND);
    if (!beyond.converged()) {
      return inPrior;
    }
    List<Iteration> path =
        Stream.concat(inPrior.path().stream(), beyond.path().stream().skip(1)).toList();
    return new Fit(Outcome.CONVERGED, path, beyond.point(), beyond.matrix(), List.of());
  }
}
