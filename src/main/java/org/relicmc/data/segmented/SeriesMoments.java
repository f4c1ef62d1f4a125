package org.relicmc.data.segmented;

import java.util.Arrays;
import java.util.List;
import org.relicmc.data.SegmentKeys;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Cells;
import org.relicmc.series.Reducer;
import org.relicmc.series.Reduction;

/**
 * The mean and variance of Z = (δf T/2) ⟨P12⟩ over the periods of a time series, where T is their
 * mean length. Each period is weighted by its number of products, so the variance is that of equal
 * periods although gaps make them unequal.
 */
final class SeriesMoments {
  private final double[] sum;
  private final double[] count;
  private final double[] total;
  private final double[] mean;
  private final double[] squares;
  private int period;

  private SeriesMoments(int size) {
    sum = new double[size];
    count = new double[size];
    total = new double[size];
    mean = new double[size];
    squares = new double[size];
  }

  static SegmentKeys.Reduced of(Reducer reducer, Cells cells) {
    SeriesMoments moments = new SeriesMoments(cells.size());
    Reduction reduction = reducer.reduce(moments::add, true);
    moments.endPeriod();
    int periods = reducer.blocks().periods();
    double seconds = reducer.blocks().keptSeconds() / periods;
    double[] modes = Vectors.map(cells.widthsHz(), width -> width * seconds);
    return new SegmentKeys.Reduced(
        List.of(
            Vectors.of(modes.length, i -> modes[i] / 2 * moments.mean[i]),
            Vectors.of(modes.length, i -> modes[i] / 8 * moments.squares[i] / periods)),
        reduction);
  }

  private void add(int own, double[] power, double[] counts) {
    if (own != period) {
      endPeriod();
      period = own;
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] += counts[i] * power[i];
      count[i] += counts[i];
    }
  }

  /** West's weighted form of Welford's update. */
  private void endPeriod() {
    for (int i = 0; i < sum.length; i++) {
      if (count[i] > 0) {
        double step = sum[i] / count[i] - mean[i];
        double before = total[i];
        total[i] += count[i];
        mean[i] += step * (count[i] / total[i]);
        squares[i] += step * step * count[i] * before / total[i];
      }
    }
    Arrays.fill(sum, 0);
    Arrays.fill(count, 0);
  }
}
