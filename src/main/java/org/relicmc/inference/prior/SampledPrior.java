package org.relicmc.inference.prior;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * One parameter's marginal of a block, as a histogram of draws with bins of equal mass. It sets
 * scales and judges the ends of an interval; the posterior uses the block's exact density. The
 * edges run from the least draw to the greatest, and the minimum and the maximum are bounds that
 * draws cannot tell.
 */
record SampledPrior(double[] edges, double minimum, double maximum) implements Prior {
  private static final int DRAWS = 1 << 15;
  private static final int BINS = 128;

  static SampledPrior of(PriorBlock block, int index) {
    UniformRandomProvider random = new Seed(0).stream();
    int size = block.names().size();
    double[] draws =
        Vectors.of(DRAWS, i -> block.fromUnitCube(ParameterSpace.uniform(size, random))[index]);
    Arrays.sort(draws);
    return new SampledPrior(
        Vectors.of(BINS + 1, bin -> draws[bin * (DRAWS - 1) / BINS]),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY);
  }

  SampledPrior within(double lower, double upper) {
    return new SampledPrior(edges, lower, upper);
  }

  @Override
  public double logDensity(double value) {
    int found = Arrays.binarySearch(edges, value);
    int bin = found >= 0 ? Math.min(found, BINS - 1) : -found - 2;
    boolean outside = bin < 0 || bin == BINS;
    return outside ? Double.NEGATIVE_INFINITY : -Math.log(BINS * (edges[bin + 1] - edges[bin]));
  }

  @Override
  public double quantile(double fraction) {
    int bin = Math.min(BINS - 1, (int) (fraction * BINS));
    return edges[bin] + (fraction * BINS - bin) * (edges[bin + 1] - edges[bin]);
  }

  @Override
  public Prior positivePart() {
    if (edges[0] < 0) {
      throw new IllegalArgumentException("the prior must not reach below 0");
    }
    return within(Math.max(0, minimum), maximum);
  }
}
