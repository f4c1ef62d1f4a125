package org.relicmc.data;

/**
 * Estimates of Ω in each segment, from its mean and scatter over periods, that assume no signal
 * model.
 */
public interface SegmentSpectra extends Estimator {
  /** The same periods, but more or fewer of them. */
  SegmentSpectra repeated(int periods);

  /** The mean over the response, with errors from the scatter between periods alone. */
  PointEstimates ensembleMean(Observation observation);

  /** The maximum of each segment's likelihood, for the noise at these values. */
  SpectrumSearch maximumLikelihood(Observation observation, double[] values);
}
