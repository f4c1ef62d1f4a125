package org.relicmc.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import org.relicmc.numerics.Vectors;

/**
 * How a smooth sum was compressed: its panels and their nodes. They depend on the model and hardly
 * on the noise, so they also serve another draw of it.
 *
 * @param reference the values of all parameters at which the compressed sum is exact
 * @param scales the sum's {@link SmoothSum#scales} at the reference
 * @param panels in order, which together hold every row
 */
record Panels(double[] reference, double[][] scales, List<Panel> panels) {
  /** Rows {@code from} to {@code to - 1}, and those among them at which the model is evaluated. */
  record Panel(int from, int to, int[] nodes) {}

  /** A sum with the same abscissa and model, compressed on these panels. */
  CompressedSum compress(SmoothSum sum) {
    CompressedSum whole = CompressedSum.whole(sum);
    int[] rows = panels.stream().flatMapToInt(panel -> Arrays.stream(panel.nodes())).toArray();
    double[][] weights = new double[scales.length][];
    Arrays.setAll(weights, c -> Vectors.select(whole.weights()[c], rows));
    int filled = 0;
    for (Panel panel : panels) {
      if (panel.nodes().length < panel.to() - panel.from()) {
        double[][] folded =
            new ChebyshevPanel(sum.abscissa(), whole.weights(), scales, panel.from(), panel.to())
                .weights(panel.nodes());
        for (int c = 0; c < weights.length; c++) {
          System.arraycopy(folded[c], 0, weights[c], filled, folded[c].length);
        }
      }
      filled += panel.nodes().length;
    }
    CompressedSum compressed =
        new CompressedSum(sum, rows, weights, new double[weights.length], reference);
    return compressed.matching(whole.sums(reference), reference);
  }
}
