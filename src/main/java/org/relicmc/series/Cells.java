package org.relicmc.series;

import org.relicmc.detector.Detector;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.BinGrid;

/**
 * The ranges of frequency in which powers are averaged, ascending and with no overlap.
 *
 * @param grid for means across each
 */
public record Cells(double[] centresHz, double[] widthsHz, BinGrid grid) {
  /** The span of ln f over which the steepest noise and the Galaxy's knee change. */
  public static final double SMOOTH_LOG_SCALE = 0.1;

  public static Cells of(double[] centresHz, double[] widthsHz, Detector detector) {
    double scaleHz = detector.smoothOverHz();
    BinGrid grid =
        BinGrid.over(centresHz, widthsHz, SMOOTH_LOG_SCALE, scaleHz, detector.breaksHz());
    return new Cells(centresHz, widthsHz, grid);
  }

  public int size() {
    return centresHz.length;
  }

  public double lowHz(int cell) {
    return centresHz[cell] - widthsHz[cell] / 2;
  }

  public double highHz(int cell) {
    return centresHz[cell] + widthsHz[cell] / 2;
  }

  public Band band() {
    return new Band(lowHz(0), highHz(size() - 1));
  }

  /**
   * The mean in each cell of values at the frequencies (k + ½) × step. One whose step straddles an
   * edge counts in proportion.
   */
  double[] means(double[] values, double stepHz) {
    double[] means = new double[size()];
    for (int i = 0; i < means.length; i++) {
      double from = lowHz(i) / stepHz;
      double to = Math.min(values.length, highHz(i) / stepHz);
      int first = (int) from;
      int last = (int) Math.ceil(to) - 1;
      double ends = values[first] * (first + 1 - from) + values[last] * (to - last);
      double sum = first == last ? values[first] * (to - from) : ends;
      for (int k = first + 1; k < last; k++) {
        sum += values[k];
      }
      means[i] = sum / (to - from);
    }
    return means;
  }

  /** The least k for which the frequency (k + ½) × step is beyond an edge. */
  static int firstBeyond(double edgeHz, double stepHz) {
    return (int) Math.ceil(edgeHz / stepHz - 0.5 + 1e-7);
  }
}
