package org.relicmc.data.segmented;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * A random stream that is read in blocks, so that a loop can take its numbers from an array. It
 * gives the numbers of its source, and leaves that further on.
 */
final class ReadAhead implements UniformRandomProvider {
  private static final int LAYERS = 256;

  /** Learnt from the library's sampler, so the two cannot differ. */
  private static final double[] WIDTHS =
      Vectors.of(LAYERS, new ReadAhead(new Seed(0).stream())::width);

  /** The numbers that are still to come start at {@link #next}. */
  final long[] block = new long[1536];

  int next = block.length;

  final ZigguratSampler.NormalizedGaussian normal;

  private final UniformRandomProvider source;

  ReadAhead(UniformRandomProvider source) {
    this.source = source;
    this.normal = ZigguratSampler.NormalizedGaussian.of(this);
  }

  @Override
  public long nextLong() {
    if (next == block.length) {
      refill();
    }
    return block[next++];
  }

  private void refill() {
    for (int i = 0; i < block.length; i++) {
      block[i] = source.nextLong();
    }
    next = 0;
  }

  /** What {@link #nextDouble} makes of a number. */
  static double uniformOf(long number) {
    return (double) (number >>> 11) * 0x1p-53;
  }

  /**
   * What {@link #normal} makes of a number: the number times the width of the ziggurat's layer that
   * its last byte names (McFarland 2016, J. Stat. Comput. Simul. 86, 1281). NaN for the one in 85
   * that needs further numbers.
   */
  static double normalOf(long number) {
    return WIDTHS[(int) number & (LAYERS - 1)] * (double) number;
  }

  private double width(int layer) {
    refill();
    // As a double this is a power of two, so no digit is lost.
    block[0] = (1L << 62) + layer;
    double value = normal.sample();
    return next == 1 ? value * 0x1p-62 : Double.NaN;
  }
}
