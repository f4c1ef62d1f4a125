package org.relicmc.data.crossspectrum;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PairSnr;
import org.relicmc.data.PerInstrument;
import org.relicmc.data.Segments;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.data.Survey;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * The cross-spectrum that a pair or a network would publish. Its σ is taken at the true sky, since
 * a loud signal is noise too.
 */
final class ForecastSpectrum implements NoiseLimited {
  /** The fraction of SNR² that may come from where the overlaps are doubtful. */
  private static final double DOUBTFUL_FRACTION = 0.1;

  private final Survey survey;
  private final double calibrationError;
  private final PerInstrument<SpectrumErrors> errors;

  ForecastSpectrum(Survey survey, double calibrationError) {
    this.survey = survey;
    this.calibrationError = calibrationError;
    Segments segments = survey.segments().orElseThrow();
    double samples = 2 * survey.durationSeconds() * segments.widthsHz()[0];
    this.errors =
        new PerInstrument<>(
            survey.instrument(),
            (signal, instrument) ->
                instrument.detector().network().isPair()
                    ? ofPair(signal, instrument, samples)
                    : new NetworkErrors(
                        signal.cosmology(), instrument.detector().network(), hz(), samples));
  }

  /** σ² = M / (2 T δf R12²). */
  private SpectrumErrors ofPair(Signal signal, Instrument instrument, double samples) {
    SpectralModel pair =
        SpectralModel.ofPair(
            signal,
            hz(),
            instrument,
            instrument.detector().network().pair(hz()),
            Math.sqrt(samples));
    return (sky, values) -> {
      double[] variance = pair.under(sky).variance(values);
      return Vectors.of(variance.length, i -> Math.sqrt(variance[i]) / Math.abs(pair.gain()[i]));
    };
  }

  private CrossSpectrum under(Truth truth) {
    double[] sigma = errors.of(truth.model()).sigma(truth.signal(), truth.array());
    for (int i = 0; i < sigma.length; i++) {
      if (sigma[i] == Double.POSITIVE_INFINITY) {
        throw new InputException(
            "the cross-spectrum has no finite error at %s Hz: either no pair overlaps there, or the injection is far too loud"
                .formatted(Numbers.brief(hz()[i])));
      }
    }
    return new CrossSpectrum(
        hz(), sigma, truth.signal().cosmology().hubbleKmPerSecondPerMpc(), calibrationError);
  }

  @Override
  public Observation noiseFree(Truth truth) {
    return under(truth).noiseFree(truth);
  }

  @Override
  public Observation simulate(Truth truth, UniformRandomProvider random) {
    return under(truth).simulate(truth, random);
  }

  @Override
  public double[] hz() {
    return survey.segments().orElseThrow().centresHz();
  }

  @Override
  public SnrWeights snrWeights(Model model, double[] values) {
    return SnrWeights.of(
        hz(), Vectors.map(errors.of(model).sigma(model.signal(), values), s -> 1 / (s * s)));
  }

  @Override
  public List<PairSnr> pairs(Signal sought, Model model, double[] values) {
    return errors.of(model).pairs(sought, model.signal(), values);
  }

  /** Warns when the result rests on frequencies above those at which the arms are short. */
  @Override
  public List<String> warnings(Truth truth) {
    double[] hz = hz();
    double limitHz = survey.detector().shortArmsBelowHz().orElse(Double.POSITIVE_INFINITY);
    if (hz[hz.length - 1] <= limitHz) {
      return List.of();
    }
    double[] squared =
        truth.knowsSignal()
            ? snrWeights(truth.model(), truth.array())
                .squared()
                .apply(truth.under(truth.signal().sought()).omega(hz))
            : new double[hz.length];
    double fraction =
        Vectors.sum(Vectors.of(hz.length, i -> hz[i] > limitHz ? squared[i] : 0))
            / Vectors.sum(squared);
    String limit = Numbers.brief(limitHz * 1e3) + " mHz";
    if (Double.isNaN(fraction)) {
      return List.of(
          "the band reaches above %s, where the overlaps of short arms fail, and with no injected signal it is not known how much rests on that; compare with a band that ends there"
              .formatted(limit));
    }
    return fraction > DOUBTFUL_FRACTION
        ? List.of(
            "%s%% of the injection's SNR² comes from above %s, where the overlaps of short arms fail; compare with a band that ends there"
                .formatted(Numbers.fixed(100 * fraction, 0), limit))
        : List.of();
  }
}
