package org.relicmc.data.freespectrum;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.relicmc.data.Measurement;
import org.relicmc.data.Observation;
import org.relicmc.data.OmegaDensities;
import org.relicmc.data.Surrogate;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.LogLikelihood;
import org.relicmc.model.Model;
import org.relicmc.signal.Signal;

/**
 * A refit of a free spectrum (Lamb, Taylor and van Haasteren, arXiv:2303.15442): ln L is the sum of
 * the bins' ln densities.
 */
record FreeSpectrum(BinDensities bins) implements Measurement, Observation {
  @Override
  public List<LikelihoodTerm> likelihood(Model model) {
    return List.of(new Term(bins, model.signal()));
  }

  private record Term(BinDensities bins, Signal signal) implements LikelihoodTerm {
    @Override
    public LogLikelihood evaluator() {
      Signal.Evaluator spectrum = signal.at(bins.hz());
      double[] omega = new double[size()];
      return LogLikelihood.over(spectrum::expect, values -> at(spectrum, values, omega));
    }

    private double at(Signal.Evaluator spectrum, double[] values, double[] omega) {
      spectrum.omega(values, omega);
      double sum = 0;
      for (int bin = 0; bin < omega.length; bin++) {
        sum += bins.at(bin, bins.level(bin, omega[bin]));
      }
      return sum;
    }

    @Override
    public int size() {
      return bins.hz().length;
    }
  }

  @Override
  public double[] hz() {
    return bins.hz();
  }

  @Override
  public List<double[]> numbers() {
    return Stream.concat(Stream.of(bins.hz()), Arrays.stream(bins.logDensity())).toList();
  }

  @Override
  public Optional<OmegaDensities> densities() {
    return Optional.of(bins);
  }

  @Override
  public Optional<Surrogate> surrogate() {
    return Optional.of(new RefitWords());
  }

  /** With no signal at all, ln L is the tables' first value, which the grid's end sets. */
  @Override
  public boolean allows(Signal kept) {
    return !kept.parts().isEmpty();
  }

  @Override
  public List<Caveat> caveats(Model model, List<double[]> samples) {
    return TableEnds.reachedBy(bins, model.signal(), samples);
  }

  /** What a run says of a free spectrum, in place of a Fisher forecast and an SNR. */
  private record RefitWords() implements Surrogate {
    @Override
    public String name() {
      return "a free spectrum";
    }

    @Override
    public String refusal(String needed) {
      return "is a free spectrum: rough tables of densities, with no " + needed + ".";
    }

    @Override
    public String alternative() {
      return "'estimator: pulsar-array' for a forecast";
    }

    @Override
    public String whyNoFisher() {
      return "a free spectrum's densities are rough and have holes";
    }

    @Override
    public String detection(String logEvidence) {
      return "A free spectrum gives no SNR and no Bayes factor against no signal. To compare"
          + " spectra on the same bins, use ln evidence "
          + logEvidence
          + ".";
    }

    @Override
    public String whyNoBayesFactor() {
      return "lie off the densities";
    }

    @Override
    public String quoteAs(boolean byConvention) {
      return "a refit that takes the bins as independent"
          + (byConvention ? ", and say that the ends of the tables shape them" : "");
    }
  }
}
