package org.relicmc.inference.sampler;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.PointKey;
import org.relicmc.numerics.Vectors;

/** Chooses an ensemble's walkers, and frees those that are stuck. */
final class Walkers {
  private Walkers() {}

  /** Reduces an annealed population to walkers that are distinct and span the whole space. */
  static void choose(Ensemble ensemble, int walkers) {
    for (int attempt = 0; attempt < 1000; attempt++) {
      Set<PointKey> seen = new HashSet<>();
      int[] order = PermutationSampler.natural(ensemble.positions().length);
      PermutationSampler.shuffle(ensemble.random(), order);
      int[] chosen =
          Arrays.stream(order)
              .filter(w -> seen.add(new PointKey(ensemble.positions()[w])))
              .limit(walkers)
              .toArray();
      if (chosen.length == walkers
          && Ellipsoid.around(
                  Arrays.stream(chosen)
                      .mapToObj(w -> ensemble.positions()[w])
                      .toArray(double[][]::new))
              .isPresent()) {
        ensemble.keep(chosen);
        return;
      }
      ensemble.step();
    }
    throw Annealing.collapsed();
  }

  /**
   * Moves each stuck walker to an earlier position of a sound one. A walker is stuck when it never
   * moved in the stage, or stayed far below the ensemble's typical density throughout.
   *
   * @param jumps whether walkers can jump between modes; one that then stays low is in a wide mode
   *     that has mass
   * @return how many were moved
   */
  static int rescueStuck(Ensemble ensemble, boolean jumps) {
    int walkers = ensemble.positions().length;
    Trace trace = ensemble.trace();
    int steps = trace.rows() / walkers;
    double[] best =
        Vectors.of(
            walkers, w -> Vectors.max(Vectors.of(steps, t -> trace.logPosterior(t * walkers + w))));
    double floor =
        jumps
            ? Double.NEGATIVE_INFINITY
            : Vectors.median(best) - 25 - 2.0 * ensemble.positions()[0].length;
    IntPredicate isSound = w -> ensemble.acceptedByWalker()[w] > 0 && best[w] >= floor;
    int[] sound = IntStream.range(0, walkers).filter(isSound).toArray();
    if (sound.length < walkers / 2) {
      // The moves are slow for all; a longer stage will tell.
      return 0;
    }
    for (int w : IntStream.range(0, walkers).filter(isSound.negate()).toArray()) {
      int row =
          ensemble.random().nextInt(Math.max(1, steps / 2)) * walkers
              + sound[ensemble.random().nextInt(sound.length)];
      ensemble.moveTo(w, trace.position(row));
    }
    return walkers - sound.length;
  }
}
