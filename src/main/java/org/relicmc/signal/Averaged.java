package org.relicmc.signal;

import java.util.List;
import java.util.function.Function;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.numerics.BinGrid;

/**
 * A spectrum whose value at each frequency is another's mean over a bin there.
 *
 * @param bins gives the nodes of the bin at each of some frequencies
 */
record Averaged(Spectrum spectrum, Function<double[], BinGrid> bins) implements Spectrum {
  @Override
  public List<Parameter> parameters() {
    return spectrum.parameters();
  }

  @Override
  public Evaluator at(double[] hz) {
    BinGrid grid = bins.apply(hz);
    Evaluator inner = spectrum.at(grid.hz());
    double[] atNodes = new double[grid.hz().length];
    double[] slopes = new double[atNodes.length];
    return new Evaluator() {
      @Override
      public void omega(double[] values, double[] out) {
        inner.omega(values, atNodes);
        grid.mean(atNodes, out);
      }

      @Override
      public void derivative(
          double[] values, int index, Parameter parameter, double[] omega, double[] out) {
        inner.derivative(values, index, parameter, atNodes, slopes);
        grid.mean(slopes, out);
      }
    };
  }
}
