package org.relicmc.inference.fisher;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.optimiser.Step;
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
  private static final int FEW_ITERATIONS = 6;

  /**
   * Information below this, across the whole prior, comes only from an amplitude that stands for 0.
   */
  private static final double NEGLIGIBLE_INFORMATION = 1e-30;

  /** Peaks that differ by less than this in ln L are equally high. */
  private static final double SAME_HEIGHT = 1e-3;

  /** How far ln L may stray from a peak's quadratic at a point that belongs to it. */
  private static final double FLANK = 0.5;

  private final ParameterSpace space;
  private final LikelihoodSurface open;
  private final LikelihoodSurface bounded;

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
   * @param stepFraction the fraction of the full Newton step that led here; NaN at the start, and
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
        new LikelihoodSurface(
            space,
            curvatures,
            new Bounds(
                Vectors.filled(d, Double.NEGATIVE_INFINITY),
                Vectors.filled(d, Double.POSITIVE_INFINITY)),
            scale);
    this.bounded =
        new LikelihoodSurface(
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
    return new FisherMatrix(open.derivatives(coordinates).information());
  }

  /** The squared length in σ of the Newton step that ignores the prior: Rao's score statistic. */
  public double scoreStatistic(double[] coordinates) {
    LikelihoodSurface.Derivatives local = withoutVanishedShapes(open.derivatives(coordinates));
    return open.decrement(local, local.information());
  }

  /**
   * Derivatives with zeros for the shape of any signal that has vanished. Its amplitude stops just
   * short of 0, where the data would still seem to depend on that shape.
   */
  private LikelihoodSurface.Derivatives withoutVanishedShapes(LikelihoodSurface.Derivatives local) {
    double[] values = values(space, local.x());
    double[] kept =
        Vectors.of(
            local.x().length,
            a ->
                (open.logarithmic(a) && values[space.free().get(a).index()] == 0)
                        || local.information()[a][a] * Math.pow(open.scale()[a], 2)
                            > NEGLIGIBLE_INFORMATION
                    ? 1
                    : 0);
    return new LikelihoodSurface.Derivatives(
        local.x(),
        Vectors.of(kept.length, a -> kept[a] * local.score()[a]),
        Matrices.scaled(local.information(), kept));
  }

  /** ln L at a point. */
  public double logLikelihood(double[] coordinates) {
    return open.at(coordinates);
  }

  /** Searches from a point, ignoring the prior. It never throws for want of a maximum. */
  public Fit from(double[] start) {
    return from(start, MOST_ITERATIONS);
  }

  private Fit from(double[] start, int iterations) {
    FisherScoring scoring = new FisherScoring(open, false, start);
    Outcome outcome = scoring.maximise(iterations);
    LikelihoodSurface.Derivatives end =
        outcome == Outcome.CONVERGED ? scoring.end() : open.derivatives(start);
    return new Fit(
        outcome, scoring.path(), end.x(), new FisherMatrix(end.information()), List.of());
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
   * The maximum that a few steps from the first start reach, ignoring the prior, if every start
   * lies on its Gaussian flank.
   */
  public Optional<Fit> nearAll(List<double[]> starts) {
    return Optional.of(from(starts.get(0), FEW_ITERATIONS))
        .filter(
            fit ->
                !fit.matrix().singular()
                    && starts.stream().allMatch(start -> isOnPeak(start, fit)));
  }

  /**
   * The end of one climb within the prior, with ln L there less any penalty of the constraints'
   * walls. It serves where the height matters more than the position, which is good to about
   * 0.003σ.
   *
   * @param rough whether ln L has kinks
   */
  public Step climb(double[] start, boolean rough) {
    FisherScoring scoring = new FisherScoring(bounded, true, bounded.clamp(start));
    scoring.maximiseBriefly(MOST_ITERATIONS_IN_PRIOR, rough);
    return Step.to(bounded, scoring.end().x());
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
                fraction -> {
                  double drop =
                      peak.last().logLikelihood()
                          - logLikelihood(open.moved(peak.point(), offset, fraction));
                  return drop > -SAME_HEIGHT
                      && Math.abs(drop - fraction * fraction * expected) < FLANK;
                });
  }

  private Fit inPrior(double[] start) {
    FisherScoring scoring = new FisherScoring(bounded, true, bounded.clamp(start));
    Outcome outcome = scoring.maximise(MOST_ITERATIONS_IN_PRIOR);
    LikelihoodSurface.Derivatives end =
        withoutVanishedShapes(
            space.constraints().isEmpty() ? scoring.end() : open.derivatives(scoring.end().x()));
    double[] x = end.x();
    double[] values = values(space, x);
    List<String> bounds = new ArrayList<>();

    for (int a = 0; a < x.length; a++) {
      FreeParameter parameter = space.free().get(a);
      double value = values[parameter.index()];
      boolean onFace = x[a] == bounded.box().lower()[a] || x[a] == bounded.box().upper()[a];
      boolean informed = end.information()[a][a] > 0;
      if (onFace
          && informed
          && (value == parameter.prior().minimum() || value == parameter.prior().maximum())) {
        bounds.add(parameter.name());
      } else if (onFace && informed) {
        outcome = Outcome.RAN_AWAY;
      }
    }
    space.excluding(values).forEach(bounds::add);
    boolean held = outcome == Outcome.CONVERGED && !bounds.isEmpty();
    return new Fit(
        held ? Outcome.AT_BOUND : outcome,
        scoring.path(),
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
