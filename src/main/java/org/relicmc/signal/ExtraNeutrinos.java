package org.relicmc.signal;

import java.util.function.ToDoubleFunction;
import org.relicmc.numerics.ArrayMath;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.FrequencyGrid;
import org.relicmc.numerics.Vectors;

/** The energy of a background as a number of neutrino species: ΔN_eff = ∫ h² Ω dln f / 5.6e-6. */
public final class ExtraNeutrinos {
  /** The name of the derived quantity. */
  public static final String NAME = "delta_neff";

  /** h² Ω of one species. */
  public static final double DENSITY = 5.6e-6;

  private ExtraNeutrinos() {}

  /**
   * ΔN_eff as a function of the values that a signal reads, for one thread, in panels of this width
   * in ln f.
   */
  static ToDoubleFunction<double[]> of(Signal signal, Band band, double logStep) {
    Cosmology cosmology = signal.cosmology();
    FrequencyGrid grid = FrequencyGrid.over(band, logStep, Double.POSITIVE_INFINITY, new double[0]);
    double[] weights =
        Vectors.of(
            grid.hz().length,
            i -> grid.widthHz()[i] / grid.hz()[i] * cosmology.littleHSquared() / DENSITY);
    Signal.Evaluator evaluator = signal.at(grid.hz());
    double[] work = new double[weights.length];
    return values -> {
      evaluator.omega(values, work);
      return ArrayMath.dot(work, weights);
    };
  }
}
