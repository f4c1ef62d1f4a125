package org.relicmc.data.crossspectrum;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.Estimator;
import org.relicmc.data.Observation;
import org.relicmc.data.PairSnr;
import org.relicmc.data.SnrWeights;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;
import org.relicmc.support.Numbers;

/**
 * The cross-spectrum that a pair or a network would publish. Its σ is taken at the true sky, since
 * a loud signal is noise too.
 */
record ForecastSpectrum(Signal signal, SpectrumErrors errors, double calibrationError)
    implements Estimator {
  private CrossSpectrum under(double[] truth) {
    double[] sigma = errors.sigma(signal, truth);
    for (int i = 0; i < sigma.length; i++) {
      if (sigma[i] == Double.POSITIVE_INFINITY) {
        throw new InputException(
            "the cross-spectrum has no finite error at %s Hz: either no pair overlaps there, or the injection is far too loud"
                .formatted(Numbers.brief(hz()[i])));
      }
    }
    return new CrossSpectrum(
        signal, hz(), sigma, signal.cosmology().hubbleKmPerSecondPerMpc(), calibrationError);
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
    return errors.hz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    return SnrWeights.of(hz(), Vectors.map(errors.sigma(sky, values), s -> 1 / (s * s)));
  }

  @Override
  public List<PairSnr> pairs(Signal sought, Signal sky, double[] values) {
    return errors.pairs(sought, sky, values);
  }
}
