package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Prior;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Bounds;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.InputException;

/**
 * Maximises the likelihood alone, with the Fisher matrix for the Hessian (Wang and Zhang,
 * arXiv:1808.02995, sections 6.2 and 8.3), in the parameters' coordinates. It can keep to the
 * prior's bounds and constraints, or ignore them.
 */
public final class NewtonRaphson {
  private static final int MOST_ITERATIONS = 100;
  private static final int MOST_ITERATIONS_IN_PRIOR = 300;
  private static final int MOST_ITERATIONS_BEYOND = 30;

  /** The squared length, in σ, of a full step that counts as no step. */
  private static final double CONVERGED = 1e-8;

  /** The same, for when rounding in ln L hides any further gain. */
  private static final double CONVERGED_AT_ROUNDING = 1e-4;

  /** A logarithm beyond this means a value outside 1e-100 to 1e100. */
  private static final double RUNAWAY = 230;

  /** This far below the prior's median in the logarithm, a value stands for a bound of 0. */
  private static final double ZERO_DEPTH = 70;

  /** Information below this, across the whole prior, comes only from such a value. */
  private static final double UNFELT = 1e-30;

  /** An endless prior is searched out to where this share of it is left. */
  private static final double TAIL = 1e-7;

  /** Peaks that differ by less than this in ln L are equally high. */
  private static final double SAME_HEIGHT = 1e-3;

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

  private record Climb(Outcome outcome, List<Iteration> path, Landscape.Slope end) {}

  public NewtonRaphson(ParameterSpace space, List<LikelihoodTerm> terms) {
    this.space = space;
    List<Curvature> curvatures =
        terms.stream()
            .map(
                term ->
                    term.curvature()
                        .orElseThrow(() -> new InputException("these data have no Fisher matrix")))
            .toList();
    int d = space.dimension();
    double[] scale =
        space.free().stream().mapToDouble(p -> p.priorSigma(p.logarithmic())).toArray();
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
            new Bounds(
                space.free().stream().mapToDouble(NewtonRaphson::lowest).toArray(),
                space.free().stream().mapToDouble(NewtonRaphson::highest).toArray()),
            scale);
  }

  private static double lowest(FreeParameter parameter) {
    Prior prior = parameter.prior();
    if (parameter.logarithmic() && prior.minimum() == 0) {
      return Math.log(prior.quantile(0.5)) - ZERO_DEPTH;
    }
    return parameter.coordinate(
        Double.isFinite(prior.minimum()) ? prior.minimum() : prior.quantile(TAIL));
  }

  private static double highest(FreeParameter parameter) {
    Prior prior = parameter.prior();
    return parameter.coordinate(
        Double.isFinite(prior.maximum()) ? prior.maximum() : prior.quantile(1 - TAIL));
  }

  /** The values of all parameters at a point, with any that is on a bound exactly there. */
  public static double[] values(ParameterSpace space, double[] coordinates) {
    double[] values = space.values(coordinates);
    for (int a = 0; a < coordinates.length; a++) {
      FreeParameter parameter = space.free().get(a);
      if (coordinates[a] == lowest(parameter) && Double.isFinite(parameter.prior().minimum())) {
        values[parameter.index()] = parameter.prior().minimum();
      } else if (coordinates[a] == parameter.coordinate(parameter.prior().maximum())) {
        values[parameter.index()] = parameter.prior().maximum();
      }
    }
    return values;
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
    Climb climb = climb(open, start, false, iterations);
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

  /** Whether a point is no higher than the flank of a peak that is already known. */
  private boolean isOnPeak(double[] x, Fit peak) {
    double[] offset = Vectors.of(x.length, a -> x[a] - peak.point()[a]);
    double expected =
        ArrayMath.dot(offset, Matrices.times(peak.matrix().information(), offset)) / 2;
    double drop = peak.last().logLikelihood() - logLikelihood(x);
    return peak.outcome() == Outcome.CONVERGED && drop > -SAME_HEIGHT && drop > expected - 0.5;
  }

  private Fit inPrior(double[] start) {
    Climb climb = climb(bounded, bounded.clamp(start), true, MOST_ITERATIONS_IN_PRIOR);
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

  private static Climb climb(Landscape landscape, double[] start, boolean inPrior, int iterations) {
    List<Iteration> path = new ArrayList<>();
    StepSearch search = new StepSearch(landscape, inPrior);
    StepSearch.Step here = new StepSearch.Step(start, landscape.logLikelihood(start), Double.NaN);
    int firstRank = 0;
    while (true) {
      Landscape.Slope slope = landscape.slope(here.end());
      double[][] information = slope.information();
      double[] newton = landscape.step(slope, information);
      double decrement = BoxQuadratic.decrement(information, slope.score(), newton);
      if (inPrior) {
        // In its logarithm a faint amplitude looks settled, however much it could gain.
        decrement =
            Math.max(
                decrement,
                BoxQuadratic.decrement(information, slope.score(), landscape.linearStep(slope)));
      }
      path.add(
          new Iteration(here.end(), here.logLikelihood(), here.fraction(), Math.sqrt(decrement)));
      int rank = new FisherMatrix(information).rank();
      firstRank = path.size() == 1 ? rank : firstRank;
      // A rank that falls on the way means that the signal has vanished, not that a peak is here.
      boolean vanished = !inPrior && (rank == 0 || rank < firstRank);
      if ((!inPrior && landscape.longestLogarithm(here.end()) > RUNAWAY)
          || !Double.isFinite(here.logLikelihood() + decrement)
          || (vanished && decrement < CONVERGED)) {
        return new Climb(Outcome.RAN_AWAY, path, slope);
      } else if (decrement < CONVERGED) {
        return inPrior
            ? settled(landscape, path, slope)
            : new Climb(Outcome.CONVERGED, path, slope);
      } else if (path.size() > iterations) {
        return new Climb(Outcome.TOO_MANY_ITERATIONS, path, slope);
      }
      StepSearch.Step next = search.next(slope, here.logLikelihood(), decrement);
      if (!(next.logLikelihood() > here.logLikelihood() + CONVERGED / 10)) {
        if (inPrior && (decrement < CONVERGED_AT_ROUNDING || isLevel(landscape, slope))) {
          return settled(landscape, path, slope);
        }
        return new Climb(
            decrement < CONVERGED_AT_ROUNDING && !vanished
                ? Outcome.CONVERGED
                : !inPrior && landscape.longestLogarithm(newton) > StepSearch.LONGEST_LOG_STEP
                    ? Outcome.RAN_AWAY
                    : Outcome.STALLED,
            path,
            slope);
      }
      here = next;
    }
  }

  /**
   * Whether no coordinate is pulled on. At a fold of the model the Fisher matrix is singular and
   * promises a gain that is not there, although the score vanishes.
   */
  private static boolean isLevel(Landscape landscape, Landscape.Slope slope) {
    double[][] matrix =
        new FisherMatrix(slope.information())
            .plus(Vectors.map(landscape.scale(), s -> 1 / (s * s)))
            .information();
    return BoxQuadratic.decrement(matrix, slope.score(), landscape.step(slope, matrix))
        < CONVERGED_AT_ROUNDING;
  }

  /**
   * Ends a climb. An amplitude that is fading to its lower bound never gets there, so it is put
   * there.
   */
  private static Climb settled(Landscape landscape, List<Iteration> path, Landscape.Slope slope) {
    double[] x = slope.x();
    double[] target = landscape.movedLinearly(x, landscape.linearStep(slope), 1);
    double[] end =
        Vectors.of(
            x.length,
            a ->
                landscape.logarithmic(a) && target[a] == landscape.box().lower()[a]
                    ? target[a]
                    : x[a]);
    Iteration last = path.get(path.size() - 1);
    if (!Arrays.equals(end, x) && landscape.logLikelihood(end) > last.logLikelihood() - 1e-6) {
      path.set(
          path.size() - 1,
          new Iteration(end, last.logLikelihood(), last.stepFraction(), last.remaining()));
      return new Climb(Outcome.CONVERGED, path, landscape.slope(end));
    }
    return new Climb(Outcome.CONVERGED, path, slope);
  }
}
