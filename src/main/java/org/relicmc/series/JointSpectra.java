package org.relicmc.series;

import org.relicmc.detector.Period;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Hermitian;

/**
 * The covariance ⟨d_a d_b*⟩ of outputs that are reduced together. It is in 1/Hz, and in strain:
 * that of the series, over the {@link Observable#gain}.
 */
public interface JointSpectra {
  /** What a series of them holds, unless the run says. */
  Observable observable();

  /** The nominal noise at frequencies in Hz. */
  Hermitian nominal(double[] hz);

  /** The covariance that a truth gives them at frequencies in Hz, as a mean over a period. */
  Hermitian of(Truth truth, double[] hz, Period period);
}
