package org.relicmc.data.crossspectrum;

import java.util.Objects;
import org.relicmc.data.DataSet;
import org.relicmc.data.Instrument;
import org.relicmc.data.Segments;
import org.relicmc.data.SpectralModel;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * The errors of one pair: σ² = M / (2 T δf R12²), in units of Ω.
 *
 * @param pair the pair's moments, with the gain of the whole observation
 */
record PairErrors(SpectralModel pair) implements SpectrumErrors {
  static PairErrors of(Signal signal, DataSet.Survey survey) {
    Segments segments = Objects.requireNonNull(survey.segments());
    double[] hz = segments.centresHz();
    Instrument instrument = survey.instrument();
    return new PairErrors(
        SpectralModel.ofPair(
            signal,
            hz,
            instrument.detector().network().pair(hz),
            instrument.noisePlaces(),
            Math.sqrt(2 * survey.durationSeconds() * segments.widthsHz()[0])));
  }

  @Override
  public double[] hz() {
    return pair.hz();
  }

  @Override
  public double[] sigma(Signal sky, double[] values) {
    double[] variance = pair.under(sky).variance(values);
    return Vectors.of(variance.length, i -> Math.sqrt(variance[i]) / Math.abs(pair.gain()[i]));
  }
}
