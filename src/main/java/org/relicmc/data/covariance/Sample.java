package org.relicmc.data.covariance;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/**
 * The sample covariance Ĉ of each segment in one period.
 *
 * @param modes the number of complex modes in each
 */
record Sample(Hermitian covariance, double[] modes) {
  /** The sample of some periods together. */
  static Sample pooled(List<Sample> periods) {
    Sample first = periods.get(0);
    if (periods.size() == 1) {
      return first;
    }
    double[] total =
        ArrayMath.combine(
            Vectors.filled(periods.size(), 1), periods.stream().map(Sample::modes).toList());
    Hermitian mean = Hermitian.zeros(first.covariance.size(), total.length);
    periods.forEach(
        one -> mean.add(Vectors.of(total.length, i -> one.modes[i] / total[i]), one.covariance));
    return new Sample(mean, total);
  }

  /**
   * Draws the Ĉ of so many modes of covariance F F†, by Bartlett's decomposition. The number need
   * not be whole, but must be above that of the channels less 1.
   */
  static Hermitian draw(ComplexMatrices factor, double[] modes, UniformRandomProvider random) {
    int size = factor.rows();
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    ComplexMatrices root = new ComplexMatrices(size, size, modes.length);
    for (int n = 0; n < modes.length; n++) {
      double spread = Math.sqrt(0.5 / modes[n]);
      for (int i = 0; i < size; i++) {
        root.real(i, i)[n] =
            Math.sqrt(
                AhrensDieterMarsagliaTsangGammaSampler.of(random, modes[n] - i, 1 / modes[n])
                    .sample());
        for (int j = 0; j < i; j++) {
          root.real(i, j)[n] = spread * normal.sample();
          root.imaginary(i, j)[n] = spread * normal.sample();
        }
      }
    }
    return factor.times(root).gram();
  }

  /** The sample of the combinations of its channels that some maps make. */
  Sample under(ComplexMatrices maps) {
    return new Sample(covariance.under(maps), modes);
  }
}
