package org.relicmc.inference.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.DoubleBuffer;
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
import org.relicmc.inference.proposal.ProposalFit;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Stages of doubling length, between which the proposal is fitted and stuck walkers are moved. */
final class BurnIn {
  private static final int FIRST_STAGE_STEPS = 32;
  private static final int LONGEST_STAGE_STEPS = 4096;
  private static final int FIT_POINTS_PER_DIMENSION = 512;

  /**
   * While fewer proposals than this are accepted, a longer stage is likely to give a better fit.
   */
  private static final double GOOD_ACCEPTANCE = 0.4;

  private static final int LONGEST_STAGE_FOR_FITTING = 1024;
  private static final int MOST_EFFORT = 5;

  private final Ensembles ensembles;
  private final SamplerSettings settings;
  private final Seed seed;
  private long steps;
  private int rescuedWalkers;

  BurnIn(Ensembles ensembles, SamplerSettings settings, Seed seed) {
    this.ensembles = ensembles;
    this.settings = settings;
    this.seed = seed;
  }

  long steps() {
    return steps;
  }

  int rescuedWalkers() {
    return rescuedWalkers;
  }

  /** Takes over from annealing, and returns the length of the first stage. */
  long begin() {
    fit(
        ensembles.stream().flatMap(e -> Arrays.stream(e.positions())).toArray(double[][]::new),
        0,
        seed.stream());
    ensembles.stream()
        .forEach(
            ensemble -> {
              chooseWalkers(ensemble, settings.walkers());
              ensemble.reset();
            });
    return Math.max(2, Math.min(FIRST_STAGE_STEPS, settings.maxSteps() / 4));
  }

  /** Learns from a stage, and says whether it was the last. */
  boolean endStage() {
    long length = ensembles.steps();
    boolean settled =
        settled(
            IntStream.rangeClosed(0, ensembles.space().dimension())
                .mapToObj(c -> ensembles.draws(ensembles.column(c, 0)))
                .toList());
    int rescued =
        length < FIRST_STAGE_STEPS ? 0 : ensembles.stream().mapToInt(BurnIn::rescueStuck).sum();
    rescuedWalkers += rescued;
    double acceptance =
        ensembles.stream()
            .mapToDouble(e -> Vectors.mean(e.acceptedByWalker()) / length)
            .average()
            .orElse(0);
    boolean poorFit = acceptance < GOOD_ACCEPTANCE && length < LONGEST_STAGE_FOR_FITTING;
    // The effort of the fit grows by one each time the stage doubles.
    absorb(
        Math.min(MOST_EFFORT, Long.numberOfTrailingZeros(Math.max(1, length / FIRST_STAGE_STEPS))));
    return (settled && rescued == 0 && !poorFit)
        || length >= LONGEST_STAGE_STEPS
        || steps + 2 * length > settings.maxSteps() / 2;
  }

  /** Counts the steps that were meant as samples as burn-in after all, and learns from them. */
  void absorbSamples() {
    absorb(MOST_EFFORT);
  }

  private void absorb(int effort) {
    steps += ensembles.steps();
    UniformRandomProvider random = seed.child(steps).stream();
    fit(
        ensembles.storedPoints(
            FIT_POINTS_PER_DIMENSION * Math.max(2, ensembles.space().dimension()) * (1 + effort),
            random),
        effort,
        random);
  }

  private void fit(double[][] points, int effort, UniformRandomProvider random) {
    ensembles.restart(
        ProposalFit.of(points, ensembles.space(), effort, random)
            .orElseThrow(Annealing::collapsed));
  }

  /** Reduces an annealed population to walkers that are distinct and span the whole space. */
  static void chooseWalkers(Ensemble ensemble, int walkers) {
    for (int attempt = 0; attempt < 1000; attempt++) {
      Set<DoubleBuffer> seen = new HashSet<>();
      int[] order = PermutationSampler.natural(ensemble.positions().length);
      PermutationSampler.shuffle(ensemble.random(), order);
      int[] chosen =
          Arrays.stream(order)
              .filter(w -> seen.add(DoubleBuffer.wrap(ensemble.positions()[w])))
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
   * @return how many were moved
   */
  static int rescueStuck(Ensemble ensemble) {
    int walkers = ensemble.positions().length;
    Trace trace = ensemble.trace();
    int steps = trace.rows() / walkers;
    double[] best =
        Vectors.of(
            walkers, w -> Vectors.max(Vectors.of(steps, t -> trace.logPosterior(t * walkers + w))));
    double floor = Vectors.median(best) - 25 - 2.0 * ensemble.positions()[0].length;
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
      ensemble.place(w, trace.position(row));
    }
    return walkers - sound.length;
  }

  /** Whether a stage is several autocorrelation times long and its halves and ensembles agree. */
  private static boolean settled(List<Draws> columns) {
    return columns.stream()
        .allMatch(
            draws ->
                !(ScaleReduction.rhat(StepMeans.of(draws.split())) > 1.05)
                    && !(4 * Autocorrelation.time(draws) > draws.steps()));
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(steps);
    out.writeInt(rescuedWalkers);
  }

  void read(DataInput in) throws IOException {
    steps = in.readLong();
    rescuedWalkers = in.readInt();
  }
}
