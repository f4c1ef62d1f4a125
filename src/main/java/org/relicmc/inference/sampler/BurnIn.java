package org.relicmc.inference.sampler;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.relicmc.inference.diagnostics.Autocorrelation;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.inference.diagnostics.ScaleReduction;
import org.relicmc.inference.diagnostics.StepMeans;
import org.relicmc.inference.math.Ellipsoid;
import org.relicmc.inference.math.Moments;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.support.Vectors;

/** What happens between annealing and sampling: fitting the proposal, and judging the walkers. */
final class BurnIn {
  static final int FIRST_STAGE_STEPS = 32;
  static final int LONGEST_STAGE_STEPS = 4096;

  private static final int FIT_POINTS_PER_DIMENSION = 512;

  /** Points this many standard deviations from a bound, or nearer, are mirrored in it. */
  private static final double MIRROR_DEPTH = 0.6;

  /**
   * While fewer proposals than this are accepted, a longer stage is likely to give a better fit.
   */
  static final double GOOD_ACCEPTANCE = 0.4;

  static final int LONGEST_STAGE_FOR_FITTING = 1024;
  static final int MOST_EFFORT = 5;

  private BurnIn() {}

  /** Reduces an annealed population to walkers that are distinct and span the whole space. */
  static void chooseWalkers(Ensemble ensemble, int walkers) {
    for (int attempt = 0; attempt < 1000; attempt++) {
      Set<DoubleBuffer> seen = new HashSet<>();
      int[] order = PermutationSampler.natural(ensemble.positions.length);
      PermutationSampler.shuffle(ensemble.random, order);
      int[] chosen =
          Arrays.stream(order)
              .filter(w -> seen.add(DoubleBuffer.wrap(ensemble.positions[w])))
              .limit(walkers)
              .toArray();
      if (chosen.length == walkers
          && Ellipsoid.around(
                  Arrays.stream(chosen)
                      .mapToObj(w -> ensemble.positions[w])
                      .toArray(double[][]::new))
              .isPresent()) {
        ensemble.keep(chosen);
        return;
      }
      ensemble.step();
    }
    throw Annealing.collapsed();
  }

  /** Points drawn from the stored steps of all the ensembles. */
  static double[][] storedPoints(
      List<Ensemble> ensembles, int dimension, int effort, UniformRandomProvider random) {
    int rows = ensembles.get(0).trace.rows();
    int each =
        Math.min(
            rows,
            FIT_POINTS_PER_DIMENSION * Math.max(2, dimension) * (1 + effort) / ensembles.size());
    PermutationSampler chooser = new PermutationSampler(random, rows, each);
    return ensembles.stream()
        .flatMap(ensemble -> Arrays.stream(chooser.sample()).mapToObj(ensemble.trace::position))
        .toArray(double[][]::new);
  }

  /** A proposal for these points, with a little weight spread over the whole prior. */
  static Mixture proposal(
      double[][] points, ParameterSpace space, int effort, UniformRandomProvider random) {
    Mixture fitted =
        MixtureFit.of(mirrored(points, space.bounds()), effort, random)
            .orElseThrow(Annealing::collapsed);
    double[][] fromPrior = new double[64 * space.dimension()][];
    Arrays.setAll(fromPrior, i -> space.drawUnconstrained(random));
    return Ellipsoid.around(fromPrior).map(prior -> fitted.plus(prior, 0.02)).orElse(fitted);
  }

  /**
   * The points, and the mirror images of those near a bound. A fit to the points alone would fade
   * towards the bound, and walkers there would stick. The mirror is perpendicular in whitened
   * coordinates, so a ridge carries on along itself.
   */
  private static double[][] mirrored(double[][] points, double[][] bounds) {
    double[][] covariance = Moments.of(points, Vectors.filled(points.length, 1)).covariance();
    List<double[]> all = new ArrayList<>(Arrays.asList(points));
    for (int a = 0; a < covariance.length; a++) {
      double[] along = covariance[a];
      for (double bound : new double[] {bounds[0][a], bounds[1][a]}) {
        for (double[] point : points) {
          double shift = 2 * (bound - point[a]) / along[a];
          if (Math.abs(bound - point[a]) < MIRROR_DEPTH * Math.sqrt(along[a])) {
            all.add(Vectors.of(point.length, i -> point[i] + shift * along[i]));
          }
        }
      }
    }
    return all.toArray(new double[0][]);
  }

  /**
   * Moves each stuck walker to an earlier position of a sound one. A walker is stuck when it never
   * moved in the stage, or stayed far below the ensemble's typical density throughout.
   *
   * @return how many were moved
   */
  static int rescueStuck(Ensemble ensemble) {
    int walkers = ensemble.positions.length;
    Trace trace = ensemble.trace;
    int steps = trace.rows() / walkers;
    double[] best =
        Vectors.of(
            walkers, w -> Vectors.max(Vectors.of(steps, t -> trace.logPosterior(t * walkers + w))));
    double floor = Vectors.median(best) - 25 - 2.0 * ensemble.positions[0].length;
    IntPredicate isSound = w -> ensemble.acceptedByWalker[w] > 0 && best[w] >= floor;
    int[] sound = IntStream.range(0, walkers).filter(isSound).toArray();
    if (sound.length < walkers / 2) {
      // The moves are slow for all; a longer stage will tell.
      return 0;
    }
    for (int w : IntStream.range(0, walkers).filter(isSound.negate()).toArray()) {
      int row =
          ensemble.random.nextInt(Math.max(1, steps / 2)) * walkers
              + sound[ensemble.random.nextInt(sound.length)];
      ensemble.place(w, trace.position(row));
    }
    return walkers - sound.length;
  }

  /** Whether a stage is several autocorrelation times long and its halves and ensembles agree. */
  static boolean settled(List<Draws> columns) {
    return columns.stream()
        .allMatch(
            draws ->
                !(ScaleReduction.rhat(StepMeans.of(draws.split())) > 1.05)
                    && !(4 * Autocorrelation.time(draws) > draws.steps()));
  }
}
