package org.relicmc.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.inference.likelihood.LogDensity;
import org.relicmc.inference.sampler.Target;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Vectors;

/**
 * Carries draws from one posterior to that of another draw of the noise. Where the likelihood is
 * nearly Gaussian, new noise adds a linear function to ln L, which shifts the posterior by that
 * function's covariance with the coordinates.
 */
final class ShiftedPopulation {
  /** The greatest standard deviation of the change in ln posterior over the shifted draws. */
  private static final double MOST_SCATTER = 0.8;

  /** The least fraction of them that must stay within the prior. */
  private static final double LEAST_KEPT = 0.75;

  private ShiftedPopulation() {}

  /**
   * The shifted coordinates that lie within the prior; empty if the two posteriors differ by more
   * than a shift.
   */
  static Optional<double[][]> of(double[][] draws, Target before, Target after) {
    LogDensity density = after.density();
    double[] old = before.density().atEach(List.of(draws));
    double[] unmoved = density.atEach(List.of(draws));
    double[] change = Vectors.of(old.length, i -> unmoved[i] - old[i]);
    double mean = Vectors.mean(change);
    double[] shift =
        ArrayMath.combine(
            Vectors.map(change, value -> (value - mean) / draws.length), List.of(draws));
    List<double[]> shifted =
        Arrays.stream(draws).map(x -> Vectors.of(x.length, a -> x[a] + shift[a])).toList();
    double[] moved = density.atEach(shifted);
    int[] kept = IntStream.range(0, moved.length).filter(i -> Double.isFinite(moved[i])).toArray();
    double[] logRatio = Arrays.stream(kept).mapToDouble(i -> moved[i] - old[i]).toArray();
    boolean alike =
        kept.length >= LEAST_KEPT * draws.length
            && Math.sqrt(Vectors.variance(logRatio)) < MOST_SCATTER;
    return alike
        ? Optional.of(Arrays.stream(kept).mapToObj(shifted::get).toArray(double[][]::new))
        : Optional.empty();
  }
}
