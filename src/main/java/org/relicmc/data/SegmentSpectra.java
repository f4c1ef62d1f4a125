package org.relicmc.data;

import org.relicmc.model.Model;

/** Model-free estimates of Ω in each segment, from its mean and scatter over periods. */
public interface SegmentSpectra extends NoiseLimited {
  /** This design with periods of the same length, but another number of them. */
  SegmentSpectra repeated(int periods);

  /** Ω as the mean over the response, with errors from the scatter between periods alone. */
  PointEstimates ensembleMean(Observation observation, Model model);

  /** The maximum of each segment's likelihood, for a model's noise at these values. */
  SpectrumSearch maximumLikelihood(Observation observation, Model model, double[] values);
}
