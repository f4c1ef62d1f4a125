package org.relicmc.data;

import java.util.function.Supplier;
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
 * @param asMeans the same data taken as means over their segments, when they have been taken as
 *     values at the centres although nothing says so
 */
public record DataSet(
    Estimator estimator,
    @Nullable Observation stored,
    boolean noiseFree,
    @Nullable Survey survey,
    @Nullable Supplier<DataSet> asMeans) {
  public DataSet(
      Estimator estimator,
      @Nullable Observation stored,
      boolean noiseFree,
      @Nullable Survey survey) {
    this(estimator, stored, noiseFree, survey, null);
  }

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

  /** The frequencies at which it evaluates the signal. */
  public double[] modelledHz() {
    Segments segments = survey == null ? null : survey.segments();
    return segments == null ? estimator.hz() : segments.grid().hz();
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
    SnrWeights weights = estimator.snrWeights(inNoise, values);
    return weights.squared().apply(sought.omega(values, weights.hz()));
  }
}
