package org.relicmc.inference.proposal;

import org.relicmc.numerics.Vectors;
import org.relicmc.support.Seed;

/**
 * How badly proposals fit a density: the mean distance of ln of the importance weights from their
 * median, at some of its samples. A fit that follows the samples' noise does not lower it, so it
 * needs no held-out points.
 *
 * @param logDensity at each point, up to a constant
 */
record Misfit(double[][] points, double[] logDensity) {
  double of(Mixture proposal) {
    Mixture.Generator density = proposal.generator(new Seed(0).stream());
    double[] logWeights =
        Vectors.of(points.length, i -> logDensity[i] - density.logDensity(points[i]));
    double median = Vectors.median(logWeights);
    return Vectors.mean(Vectors.map(logWeights, logWeight -> Math.abs(logWeight - median)));
  }
}
