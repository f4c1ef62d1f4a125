package org.relicmc.analysis.posterior;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.relicmc.inference.density.Weights;
import org.relicmc.support.Seed;

/**
 * Rows of weighted or ragged samples, chosen so that each counts the same. Diagnostics and checks
 * see these, and they stand for every row that is summarised.
 *
 * @param rows by chain, then step, then walker
 * @param steps of each chain
 * @param independent whether the samples are weighted draws, whose order means nothing
 */
public record EqualRows(int[] rows, int[] steps, boolean independent) {
  /** The most rows that whole weights are expanded to. */
  private static final double MOST_EXPANDED = 2e7;

  /** Markov chains. A whole weight counts as that many repeats; others are resampled in order. */
  static EqualRows ofChains(Weights weights, int[] lengths, int walkers) {
    int count = Arrays.stream(lengths).sum();
    double total = weights.total(count);
    boolean repeats =
        (total <= MOST_EXPANDED || weights.values() == null)
            && IntStream.range(0, count).allMatch(i -> weights.at(i) == Math.rint(weights.at(i)));
    IntStream.Builder all = IntStream.builder();
    int[] steps = new int[lengths.length];
    int start = 0;
    for (int c = 0; c < lengths.length; c++) {
      int[] order = IntStream.range(start, start + lengths[c]).toArray();
      int[] chosen = weights.resampled(order, repeats ? 1 : total / count);
      steps[c] = chosen.length / walkers;
      Arrays.stream(chosen, 0, steps[c] * walkers).forEach(all);
      start += lengths[c];
    }
    return new EqualRows(all.build().toArray(), steps, false);
  }

  /**
   * Weighted draws. They are shuffled, since nested samples come in order of likelihood; the
   * repeats of a row stay together, so that an error from the autocorrelation counts them once.
   */
  static EqualRows ofDraws(Weights weights, int count) {
    int[] order = IntStream.range(0, count).toArray();
    ArraySampler.shuffle(new Seed(1).stream(), order);
    int[] rows = weights.resampled(order, weights.total(count) / count);
    return new EqualRows(rows, new int[] {rows.length}, true);
  }

  /** The chains' ends, of the length that keeps most rows. Shorter chains are left out. */
  EqualRows ofOneLength(int walkers) {
    ToLongFunction<Integer> keptSteps = n -> n * Arrays.stream(steps).filter(s -> s >= n).count();
    int length =
        Arrays.stream(steps).boxed().max(Comparator.comparingLong(keptSteps)).orElseThrow();
    IntStream.Builder kept = IntStream.builder();
    int end = 0;
    for (int count : steps) {
      end += count * walkers;
      if (count >= length) {
        Arrays.stream(rows, end - length * walkers, end).forEach(kept);
      }
    }
    int[] lengths = Arrays.stream(steps).filter(n -> n >= length).map(n -> length).toArray();
    return new EqualRows(kept.build().toArray(), lengths, independent);
  }
}
