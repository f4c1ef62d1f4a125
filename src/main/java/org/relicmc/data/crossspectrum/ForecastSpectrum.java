package org.relicmc.data.crossspectrum;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.Measurement;
import org.relicmc.data.NoiseLimited;
import org.relicmc.data.Observation;
import org.relicmc.data.PairSnr;
import org.relicmc.data.PerInstrument;
import org.relicmc.data.Segments;
import org.relicmc.data.ShortArms;
import org.relicmc.data.SnrWeights;
import org.relicmc.data.SpectralModel;
import org.relicmc.data.Survey;
import org.relicmc.detector.Network;
import org.relicmc.model.Instrument;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * The cross-spectrum that a pair or a network would publish. Its σ is taken at the true signal,
 * since a loud signal is noise too.
 */
final class ForecastSpectrum implements NoiseLimited {

  private final Survey survey;
  private final double calibrationError;
  private final PerInstrument<Errors> errors;

  ForecastSpectrum(Survey survey, double calibrationError) {
    this.survey = survey;
    this.calibrationError = calibrationError;
    this.errors = new PerInstrument<>(survey.instrument(), this::errors);
  }

  /** For a single pair, σ² = M / (2 T δf R12²). */
  private Errors errors(Signal none, Instrument instrument) {
    double samples = 2 * survey.durationSeconds() * survey.segments().orElseThrow().widthsHz()[0];
    Network network = instrument.detector().network();
    if (!network.isPair()) {
      return new NetworkErrors(none.cosmology(), network, hz(), samples);
    }
    SpectralModel pair =
        SpectralModel.ofPair(none, hz(), instrument, network.pair(hz()), Math.sqrt(samples));
    return (signal, values) -> {
      double[] variance = pair.under(signal).variance(values);
      return Vectors.of(variance.length, i -> Math.sqrt(variance[i]) / Math.abs(pair.gain()[i]));
    };
  }

  @Override
  public Optional<Measurement> on(Segments others) {
    return Optional.of(new ForecastSpectrum(survey.in(others), calibrationError));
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
    double[] sigma = errors.of(model).sigma(model.signal(), values);
    return SnrWeights.of(hz(), Vectors.map(sigma, s -> 1 / (s * s)));
  }

  @Override
  public List<PairSnr> pairs(Signal sought, Model model, double[] values) {
    return errors.of(model).pairs(sought, model.signal(), values);
  }

  /** Warns when the result rests on frequencies above those at which the arms are short. */
  @Override
  public List<String> warnings(Truth truth) {
    return ShortArms.warnings(survey.detector(), hz(), this, truth);
  }

  /** The errors with which some cross-correlated channels estimate Ω in each segment. */
  interface Errors {

    /** σ in units of Ω, when this signal adds to the noise. */
    double[] sigma(Signal signal, double[] values);

    /**
     * What each pair adds to the SNR of some components under a signal; empty for a single pair.
     */
    default List<PairSnr> pairs(Signal sought, Signal signal, double[] values) {
      return List.of();
    }
  }
}
