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
  /** The fraction of SNR² that may come from where the overlaps are doubtful. */
  private static final double DOUBTFUL_FRACTION = 0.1;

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
    double[] hz = hz();
    double limitHz = survey.detector().shortArmsBelowHz().orElse(Double.POSITIVE_INFINITY);
    if (hz[hz.length - 1] <= limitHz) {
      return List.of();
    }
    double fraction = Double.NaN;
    if (truth.knowsSignal()) {
      double[] values = truth.array();
      double[] squared =
          snrWeights(truth.model(), values).squaredSnr(truth.signal().sought(), values);
      double above = Vectors.sum(Vectors.of(hz.length, i -> hz[i] > limitHz ? squared[i] : 0));
      fraction = above / Vectors.sum(squared);
    }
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
