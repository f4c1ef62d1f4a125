package org.relicmc.series;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.ComplexMatrices;
import org.relicmc.numerics.Hermitian;
import org.relicmc.numerics.Vectors;

/**
 * Sums the sample covariance of a series' outputs, in each cell and period.
 *
 * <p>A block's cosine and sine coefficients together are the Fourier transform of its tapered
 * frame. The squares of the tapers add up to 1, so over a band these count for the same time as the
 * cosines alone. Each frequency is whitened by the nominal noise before the mean, so that all of a
 * cell's modes count.
 */
final class JointPower {
  /** The whitening is kept for blocks of each length, up to this many frequencies in all. */
  private static final int MOST_KEPT = 1 << 18;

  private final Function<double[], Hermitian> nominal;
  private final Cells cells;
  private final Blocks blocks;
  private final double[] periodSeconds;
  private final Map<Integer, ComplexMatrices> whitenings = new HashMap<>();
  private final List<Hermitian> sums = new ArrayList<>();

  /**
   * An empty sum, given the nominal one-sided noise of what is transformed, at frequencies in Hz.
   */
  JointPower(Function<double[], Hermitian> nominal, Cells cells, Blocks blocks) {
    this.nominal = nominal;
    this.cells = cells;
    this.blocks = blocks;
    this.periodSeconds = blocks.periodSeconds();
  }

  /** Adds the next block, given each output's cosine and sine coefficients. */
  void add(Blocks.Block block, double[][] cosines, double[][] sines) {
    double step = 0.5 / blocks.seconds(block);
    int count = (int) Math.min(block.length(), Math.ceil(cells.band().highHz() / step) + 1);
    ComplexMatrices modes = new ComplexMatrices(cosines.length, 1, count);
    double scale = Math.sqrt(blocks.timeline().intervalSeconds());
    for (int c = 0; c < cosines.length; c++) {
      ArrayMath.addScaled(scale, cosines[c], modes.real(c, 0));
      ArrayMath.addScaled(-scale, sines[c], modes.imaginary(c, 0));
    }
    if (!whitenings.containsKey(block.length())
        && whitenings.values().stream().mapToInt(ComplexMatrices::count).sum() > MOST_KEPT) {
      whitenings.clear();
    }
    ComplexMatrices whitening =
        whitenings.computeIfAbsent(
            block.length(), unused -> whitening(Vectors.of(count, k -> (k + 0.5) * step)));
    Hermitian mean = whitening.times(modes).gram().map(part -> cells.means(part, step));
    if (block.period() == sums.size()) {
      sums.add(Hermitian.zeros(cosines.length, cells.size()));
    }
    sums.get(block.period())
        .add(
            Vectors.filled(cells.size(), blocks.seconds(block) / periodSeconds[block.period()]),
            mean);
  }

  private ComplexMatrices whitening(double[] hz) {
    return nominal.apply(hz).cholesky().inverseOfLower();
  }

  /**
   * For each period, the mean in each cell of the whitened covariance. What the taper's smoothing
   * does to the nominal noise is undone, to second order.
   */
  List<Hermitian> whitened() {
    double[] hz = cells.grid().hz();
    double spread = blocks.spreadHz();
    Hermitian sides =
        nominal
            .apply(Vectors.map(hz, f -> f - spread))
            .plus(1, nominal.apply(Vectors.map(hz, f -> f + spread)));
    Hermitian smoothed =
        sides.under(whitening(hz)).map(part -> Vectors.times(0.5, cells.grid().mean(part)));
    ComplexMatrices correction = smoothed.cholesky().inverseOfLower();
    return sums.stream().map(sum -> sum.under(correction)).toList();
  }
}
