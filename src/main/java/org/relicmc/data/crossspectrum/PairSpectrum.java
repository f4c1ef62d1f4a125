package org.relicmc.data.crossspectrum;

import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.DataSet;
import org.relicmc.data.Estimator;
import org.relicmc.data.Instrument;
import org.relicmc.data.Observation;
import org.relicmc.data.Segments;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The cross-spectrum that a pair of detectors would publish. Its σ² = M / (2 T δf R12²), in units
 * of Ω, is taken at the true sky, since a loud signal is noise too.
 *
 * @param pair the pair's moments, with the gain of the whole observation
 */
record PairSpectrum(SpectralModel pair, double calibrationError) implements Estimator {
  static PairSpectrum of(Signal signal, DataSet.Survey survey, double calibrationError) {
    Segments segments = Objects.requireNonNull(survey.segments());
    double[] hz = segments.centresHz();
    Instrument instrument = survey.instrument();
    return new PairSpectrum(
        SpectralModel.ofPair(
            signal,
            hz,
            instrument.detector().network().pair(hz),
            instrument.noisePlaces(),
            Math.sqrt(2 * survey.durationSeconds() * segments.widthsHz()[0])),
        calibrationError);
  }

  private CrossSpectrum under(double[] truth) {
    double[] variance = pair.variance(truth);
    return new CrossSpectrum(
        pair.signal(),
        hz(),
        Vectors.of(variance.length, i -> Math.sqrt(variance[i]) / Math.abs(pair.gain()[i])),
        pair.signal().cosmology().hubbleKmPerSecondPerMpc(),
        calibrationError);
  }

  @Override
  public Observation noiseFree(double[] truth) {
    return under(truth).noiseFree(truth);
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    return under(truth).simulate(truth, random);
  }

  @Override
  public double[] hz() {
    return pair.hz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    return SnrWeights.ofMeans(pair.under(sky), i -> 1, values);
  }
}
