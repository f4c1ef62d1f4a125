package org.relicmc.data.freespectrum;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.relicmc.data.BinDensities;
import org.relicmc.data.Estimator;
import org.relicmc.data.Observation;
import org.relicmc.data.SnrWeights;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;
import org.relicmc.support.InputException;

/**
 * A refit of a free spectrum (Lamb, Taylor and van Haasteren, arXiv:2303.15442): ln L is the sum of
 * the bins' ln densities.
 */
record FreeSpectrum(BinDensities bins) implements Estimator {
  static final String NO_SIMULATION =
      "a free spectrum holds no model of the noise, so it cannot be simulated; for a forecast, use"
          + " 'estimator: pulsar-array'";

  Observation observation() {
    return new Observation(
        new Table().with("frequency", bins.hz()),
        sky -> List.of(new Term(bins, sky)),
        (sky, values) -> Optional.empty(),
        Observation.ClosedForms.NONE);
  }

  private record Term(BinDensities bins, Signal signal) implements LikelihoodTerm {
    @Override
    public LogLikelihood evaluator() {
      Signal.Evaluator spectrum = signal.at(bins.hz());
      double[] omega = new double[size()];
      return values -> {
        spectrum.omega(values, omega);
        double sum = 0;
        for (int bin = 0; bin < omega.length; bin++) {
          sum += bins.at(bin, bins.level(bin, omega[bin]));
        }
        return sum;
      };
    }

    @Override
    public double normalisation() {
      return 0;
    }

    @Override
    public int size() {
      return bins.hz().length;
    }
  }

  @Override
  public Observation noiseFree(double[] truth) {
    throw new InputException(NO_SIMULATION);
  }

  @Override
  public Observation simulate(double[] truth, UniformRandomProvider random) {
    throw new InputException(NO_SIMULATION);
  }

  @Override
  public Observation blank(double[] values) {
    return observation();
  }

  @Override
  public double[] hz() {
    return bins.hz();
  }

  @Override
  public SnrWeights snrWeights(Signal sky, double[] values) {
    return SnrWeights.of(hz(), Vectors.filled(hz().length, Double.NaN));
  }

  @Override
  public Optional<BinDensities> densities() {
    return Optional.of(bins);
  }
}
