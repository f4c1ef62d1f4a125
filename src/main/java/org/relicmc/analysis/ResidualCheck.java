package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.relicmc.estimator.CrossSpectrum;
import org.relicmc.estimator.Observation;
import org.relicmc.estimator.SpectralModel;
import org.relicmc.inference.likelihood.Factor;
import org.relicmc.inference.likelihood.GaussianLikelihood;
import org.relicmc.support.Numbers;
import org.relicmc.support.Vectors;

/**
 * Tests whether the data scatter as the fitted model says. The variance term of the likelihood
 * would take a wrong noise level for a signal, and give a confident wrong answer.
 */
public final class ResidualCheck {
  private static final int BANDS = 8;

  /** With nine tests a channel, Gaussian residuals exceed this less than once in 100,000 runs. */
  private static final double ALARM_SIGMAS = 5;

  private ResidualCheck() {}

  /**
   * The warnings at the maximum of the likelihood if there is one, and else at a good point in the
   * prior.
   */
  public static List<String> warnings(Problem problem, FisherResult fisher) {
    return warnings(
        problem,
        fisher.converged()
            ? problem.experiment().space().values(fisher.fit().point())
            : problem.likeliest());
  }

  /** A warning for each data set whose residuals contradict the model at these values. */
  static List<String> warnings(Problem problem, double[] values) {
    List<String> warnings = new ArrayList<>();
    Experiment experiment = problem.experiment();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      Observation observation = problem.observations().get(d);
      DataSet set = experiment.dataSets().get(d);
      String which = experiment.dataSets().size() > 1 ? "data set " + (d + 1) + ": " : "";
      // A cross-spectrum with no noise draw has no scatter at all, by design.
      boolean canBeLow = !(set.estimator() instanceof CrossSpectrum);
      observation.factors().stream()
          .map(factor -> worst(factor, observation.squareVariance(), values, canBeLow))
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(found -> warnings.add(which + found + remedy(experiment, set)));
    }
    return warnings;
  }

  private static String remedy(Experiment experiment, DataSet set) {
    DataSet.Survey survey = set.survey();
    int noise = survey == null ? -1 : survey.instrument().noiseIndex();
    if (noise >= 0
        && experiment.space().free().stream()
            .noneMatch(p -> p.index() == noise || p.index() == noise + 1)) {
      List<String> names = experiment.model().names();
      return "; the fixed noise model is contradicted, and the fit can take the difference for a"
          + " signal: give "
          + names.get(noise)
          + " and "
          + names.get(noise + 1)
          + " a prior";
    }
    return "; the noise or the signal is not what the model assumes";
  }

  private static Optional<String> worst(
      Factor factor, double squareVariance, double[] values, boolean canBeLow) {
    double[] misfit = new GaussianLikelihood(factor.model(), factor.data()).misfit(values);
    double[] hz =
        factor.model() instanceof SpectralModel spectral ? spectral.hz() : new double[] {1};
    double span = Math.log(hz[hz.length - 1] / hz[0]);
    // The last entry is the whole band.
    double[] sums = new double[BANDS + 1];
    double[] counts = new double[BANDS + 1];
    for (int i = 0; i < misfit.length; i++) {
      for (int band :
          new int[] {Math.min(BANDS - 1, (int) (BANDS * Math.log(hz[i] / hz[0]) / span)), BANDS}) {
        sums[band] += misfit[i];
        counts[band]++;
      }
    }
    double[] sigmas =
        Vectors.of(
            BANDS + 1,
            band -> {
              // Wilson and Hilferty's cube root makes a χ² ratio normal.
              double spread = squareVariance / (9 * counts[band] * factor.data().count());
              double z =
                  (Math.cbrt(1 + sums[band] / counts[band]) - 1 + spread) / Math.sqrt(spread);
              return canBeLow ? Math.abs(z) : z;
            });
    int band = sigmas[BANDS] > ALARM_SIGMAS ? BANDS : Vectors.indexOfMax(sigmas);
    if (!(sigmas[band] > ALARM_SIGMAS)) {
      return Optional.empty();
    }
    String where =
        band == BANDS
            ? ""
            : " between "
                + Numbers.significant(hz[0] * Math.exp(span * band / BANDS), 2)
                + " and "
                + Numbers.significant(hz[0] * Math.exp(span * (band + 1) / BANDS), 2)
                + " Hz";
    return Optional.of(
        "the data's scatter"
            + where
            + " is "
            + Numbers.brief(1 + sums[band] / counts[band])
            + " times the fitted model's variance ("
            + Numbers.fixed(sigmas[band], 0)
            + " sigma)");
  }
}
