package org.relicmc.detector;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The noise of a triangle whose links each have a level for both noises. A channel has twelve
 * {@link Channel#noiseParts}: the position noise of each link, and then the acceleration noise of
 * each.
 *
 * @param inputs the indices of noise_pos and noise_acc, and then of the twelve parts' levels
 * @param from the first part that counts
 * @param to the part after the last that counts
 */
record LinkLevels(int[] inputs, int from, int to) implements NoiseModel {
  private static final int LINKS = 6;

  /** All twelve parts. */
  LinkLevels(int[] inputs) {
    this(inputs, 0, 2 * LINKS);
  }

  @Override
  public Covariance at(List<Channel> channels, double[] hz) {
    int[][] levels =
        IntStream.range(from, to)
            .mapToObj(k -> new int[] {inputs[k / LINKS], inputs[2 + k]})
            .toArray(int[][]::new);
    return new WeightedParts(
        levels, channels.stream().map(one -> one.noiseParts().subList(from, to)).toList());
  }

  @Override
  public List<NoiseModel> sources() {
    return IntStream.iterate(from, k -> k < to, k -> k + LINKS)
        .<NoiseModel>mapToObj(k -> new LinkLevels(inputs, k, k + LINKS))
        .toList();
  }
}
