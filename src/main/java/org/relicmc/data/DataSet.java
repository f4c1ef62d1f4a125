package org.relicmc.data;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.relicmc.numerics.Band;
import org.relicmc.series.Reduction;
import org.relicmc.signal.Signal;
import org.relicmc.support.Seed;

/**
 * One data set of a run.
 *
 * @param stored the data of a file; absent when they are made from the injection
 * @param noiseFree whether data made from the injection are their expectation rather than a draw
 * @param survey absent for data that name no detector: a published cross-spectrum, a free spectrum
 *     or a pulsar array
 * @param series absent for a kind of data that no time series gives
 * @param asMeans the same data taken as means over their segments, when they have been taken as
 *     values at the centres although nothing says so
 */
public record DataSet(
    Estimator estimator,
    @Nullable Observation stored,
    boolean noiseFree,
    @Nullable Survey survey,
    @Nullable Supplier<DataSet> asMeans,
    @Nullable Series series) {
  public DataSet(
      Estimator estimator,
      @Nullable Observation stored,
      boolean noiseFree,
      @Nullable Survey survey) {
    this(estimator, stored, noiseFree, survey, null, null);
  }

  /** The same, for a kind of data that a time series can give. */
  public DataSet with(Series own) {
    return new DataSet(estimator, stored, noiseFree, survey, asMeans, own);
  }

  /** What was measured, if its data were read from a time series. */
  public Optional<Reduction> reduction() {
    return series == null ? Optional.empty() : series.reduction();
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
