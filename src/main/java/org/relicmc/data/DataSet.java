package org.relicmc.data;

import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Band;
import org.relicmc.signal.Signal;
import org.relicmc.support.Seed;

/**
 * One data set of a run.
 *
 * @param stored the data of a file; absent when they are made from the injection
 * @param noiseFree whether data made from the injection are their expectation rather than a draw
 * @param survey absent for a published cross-spectrum, which names no detector
 */
public record DataSet(
    Estimator estimator, @Nullable Observation stored, boolean noiseFree, @Nullable Survey survey) {
  /**
   * A detector observing a band for a time.
   *
   * @param segments absent for the integrated estimator
   */
  public record Survey(
      Instrument instrument, Band band, double durationSeconds, @Nullable Segments segments) {}

  public Observation observe(double[] injection, Seed seed) {
    if (stored != null) {
      return stored;
    }
    return noiseFree
        ? estimator.noiseFree(injection)
        : estimator.simulate(injection, seed.stream());
  }

  /** The frequencies that it uses. */
  public Band band() {
    return survey != null ? survey.band() : Band.of(estimator.hz());
  }

  /**
   * What each of its frequencies adds to the SNR² of some components, while others add to the
   * noise.
   */
  public double[] squaredSnr(Signal sought, Signal inNoise, double[] values) {
    return estimator.snrWeights(inNoise, values).squaredSnr(sought.omega(values, estimator.hz()));
  }
}
