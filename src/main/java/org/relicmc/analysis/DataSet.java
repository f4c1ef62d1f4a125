package org.relicmc.analysis;

import org.jspecify.annotations.Nullable;
import org.relicmc.estimator.Estimator;
import org.relicmc.estimator.Instrument;
import org.relicmc.estimator.Observation;
import org.relicmc.estimator.Segments;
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
      Instrument instrument,
      double lowHz,
      double highHz,
      double durationSeconds,
      @Nullable Segments segments) {}

  Observation observe(double[] injection, Seed seed) {
    if (stored != null) {
      return stored;
    }
    return noiseFree
        ? estimator.noiseFree(injection)
        : estimator.simulate(injection, seed.stream());
  }

  /** The lowest and highest frequency that it uses. */
  double[] bandHz(double[] values) {
    if (survey != null) {
      return new double[] {survey.lowHz(), survey.highHz()};
    }
    double[] hz = estimator.reach(values).hz();
    return new double[] {hz[0], hz[hz.length - 1]};
  }
}
