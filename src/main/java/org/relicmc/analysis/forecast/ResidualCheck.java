package org.relicmc.analysis.forecast;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.numerics.Band;
import org.relicmc.numerics.Vectors;

/**
 * Tests whether the data scatter as the fitted model says. The variance term of the likelihood
 * would take a wrong noise level for a signal, and give a confident wrong answer.
 */
public final class ResidualCheck {
  private static final int BANDS = 8;

  /** With nine tests a channel, Gaussian residuals exceed this less than once in 100,000 runs. */
  private static final double ALARM_SIGMAS = 5;

  /** Between these ratios a file's errors are too large. Below them, it has no noise at all. */
  private static final double NO_NOISE = 1e-6;

  private static final double SMALL_SCATTER = 0.8;

  /** A calibration factor below this has switched the data off, however wide its prior. */
  private static final double HIDDEN = 0.1;

  /**
   * Scatter that contradicts the model.
   *
   * @param band where, unless it is the whole band
   * @param ratio of the data's scatter to the model's variance
   * @param fixedNoise the parameters of the data set's noise, if none of them is free
   * @param statedErrors whether the variance is what a file states, and not a model of the noise
   * @param calibration whether it is the calibration factor that is off, and is then the ratio
   */
  public record Misfit(
      int dataSet,
      Optional<Band> band,
      double ratio,
      double sigmas,
      List<String> fixedNoise,
      boolean statedErrors,
      boolean calibration) {}

  private ResidualCheck() {}

  /**
   * The misfits at the maximum of the likelihood if there is one, and else at the best fit in the
   * prior.
   */
  public static List<Misfit> of(ObservedExperiment observed, FisherResult fisher) {
    return at(
        observed,
        fisher.peaked()
            ? observed.experiment().space().values(fisher.fit().point())
            : fisher.bestFit());
  }

  /** At most one misfit for each data set, at these values. */
  public static List<Misfit> at(ObservedExperiment observed, double[] values) {
    Experiment experiment = observed.experiment();
    return IntStream.range(0, experiment.dataSets().size())
        .boxed()
        .flatMap(
            d ->
                experiment.terms(List.of(observed.observations().get(d))).stream()
                    .filter(term -> term.residuals().isPresent())
                    .flatMap(
                        term ->
                            miscalibrated(d, term, values)
                                .or(() -> worst(experiment, d, term, values))
                                .stream())
                    .limit(1))
        .toList();
  }

  /**
   * At a fixed cost, a factor near 0 hides a signal of any size, and the residuals then look fine.
   */
  private static Optional<Misfit> miscalibrated(int dataSet, LikelihoodTerm term, double[] values) {
    return term.calibration(values)
        .filter(found -> found.sigmas() > ALARM_SIGMAS || found.factor() < HIDDEN)
        .map(
            found ->
                new Misfit(
                    dataSet,
                    Optional.empty(),
                    found.factor(),
                    found.sigmas(),
                    List.of(),
                    true,
                    true));
  }

  private static List<String> fixedNoise(Experiment experiment, int dataSet) {
    List<String> names =
        experiment.dataSets().get(dataSet).survey().stream()
            .flatMapToInt(survey -> Arrays.stream(survey.instrument().noise().inputs()))
            .mapToObj(experiment.model().names()::get)
            .toList();
    return Collections.disjoint(names, experiment.space().names()) ? names : List.of();
  }

  private static Optional<Misfit> worst(
      Experiment experiment, int dataSet, LikelihoodTerm term, double[] values) {
    Residuals residuals = term.residuals().orElseThrow();
    double[] misfit = term.misfit(values);
    double[] hz = residuals.places();
    double span = Math.log(hz[hz.length - 1] / hz[0]);
    boolean stored = experiment.dataSets().get(dataSet).stored().isPresent();
    // The last entry is the whole band.
    double[] sums = new double[BANDS + 1];
    double[] counts = new double[BANDS + 1];
    double[] variances = new double[BANDS + 1];
    for (int i = 0; i < misfit.length; i++) {
      for (int band :
          new int[] {Math.min(BANDS - 1, (int) (BANDS * Math.log(hz[i] / hz[0]) / span)), BANDS}) {
        double count = residuals.data().count()[i];
        sums[band] += count * misfit[i];
        counts[band] += count;
        variances[band] += count * residuals.squareVariance()[i];
      }
    }
    double[] sigmas =
        Vectors.of(
            BANDS + 1,
            band -> {
              // Wilson and Hilferty's cube root makes a χ² ratio normal.
              double spread = variances[band] / (9 * counts[band] * counts[band]);
              double z =
                  (Math.cbrt(1 + sums[band] / counts[band]) - 1 + spread) / Math.sqrt(spread);
              double ratio = 1 + sums[band] / counts[band];
              boolean tooSmall =
                  band == BANDS && stored && ratio > NO_NOISE && ratio < SMALL_SCATTER;
              return residuals.mayVanish() && !tooSmall ? z : Math.abs(z);
            });
    int band = sigmas[BANDS] > ALARM_SIGMAS ? BANDS : Vectors.indexOfMax(sigmas);
    if (!(sigmas[band] > ALARM_SIGMAS)) {
      return Optional.empty();
    }
    Band part =
        new Band(
            hz[0] * Math.exp(span * band / BANDS), hz[0] * Math.exp(span * (band + 1) / BANDS));
    return Optional.of(
        new Misfit(
            dataSet,
            band == BANDS ? Optional.empty() : Optional.of(part),
            1 + sums[band] / counts[band],
            sigmas[band],
            fixedNoise(experiment, dataSet),
            stored && residuals.mayVanish(),
            false));
  }
}
