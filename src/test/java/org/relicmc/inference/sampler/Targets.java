package org.relicmc.inference.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.inference.moves.WeightedMove;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.ParameterSpace;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.inference.proposal.Mixture;
import org.relicmc.numerics.Ellipsoid;
import org.relicmc.numerics.Matrices;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/** Known targets for the sampler's tests. */
final class Targets {
  private Targets() {}

  /** A log-density under flat priors on a box of the given half-widths. */
  static Target inBox(double[] halfWidths, LogLikelihood density) {
    List<FreeParameter> free =
        IntStream.range(0, halfWidths.length)
            .mapToObj(
                a ->
                    new FreeParameter(
                        "x" + a, a, new Uniform(-halfWidths[a], halfWidths[a]), false))
            .toList();
    return new Target(
        new ParameterSpace(free, new double[halfWidths.length], List.of()), () -> density);
  }

  /** A Gaussian with neighbours correlated at 0.9, and widths from 1/spread to spread. */
  static Ellipsoid gaussian(int d, double spread) {
    double[] sigma = Vectors.logarithmic(1 / spread, spread, d);
    return Ellipsoid.of(
            Vectors.map(sigma, s -> 3 * s),
            Matrices.scaled(Matrices.of(d, (a, b) -> Math.pow(0.9, Math.abs(a - b))), sigma))
        .orElseThrow();
  }

  static Target of(Ellipsoid gaussian) {
    int d = gaussian.dimension();
    return inBox(Vectors.filled(d, 1e30), x -> -gaussian.squaredDistance(x, new double[d]) / 2);
  }

  static double[][] draws(Ellipsoid gaussian, int count, long seed) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(new Seed(seed).stream());
    double[][] points = new double[count][];
    Arrays.setAll(points, i -> Vectors.of(gaussian.dimension(), a -> normal.sample()));
    Arrays.stream(points).forEach(gaussian::colour);
    return points;
  }

  /** An ensemble at the posterior's own temperature, after storing some steps. */
  static Ensemble run(
      Target target, double[][] start, WeightedMove move, Mixture fitted, int steps, long seed) {
    Ensemble ensemble = new Ensemble(target, new Seed(seed));
    ensemble.start(start, 1);
    ensemble.use(List.of(move), fitted);
    ensemble.reset();
    for (int t = 0; t < steps; t++) {
      ensemble.step();
      ensemble.store();
    }
    return ensemble;
  }
}
