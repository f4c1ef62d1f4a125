package org.relicmc.analysis.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

  /** The misfits at the likelihood's maximum if there is one, and else at the best fit. */
  public static List<Misfit> of(ObservedExperiment observed, FisherResult fisher) {
    double[] peak = fisher.fit().point();
    return at(observed, fisher.peaked() ? observed.space().values(peak) : fisher.bestFit());
  }

  /** At most one misfit for each data set, at these values. */
  public static List<Misfit> at(ObservedExperiment observed, double[] values) {
    Experiment experiment = observed.experiment();
    List<Misfit> misfits = new ArrayList<>();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      for (LikelihoodTerm term : observed.observations().get(d).likelihood(experiment.model())) {
        Misfit misfit = term.residuals().isEmpty() ? null : worst(experiment, d, term, values);
        if (misfit != null) {
          misfits.add(misfit);
          break;
        }
      }
    }
    return misfits;
  }

  private static List<String> fixedNoise(Experiment experiment, int dataSet) {
    List<String> names =
        experiment.dataSets().get(dataSet).survey().stream()
            .flatMapToInt(survey -> Arrays.stream(survey.instrument().noise().inputs()))
            .mapToObj(experiment.model().names()::get)
            .toList();
    return Collections.disjoint(names, experiment.space().names()) ? names : List.of();
  }

  private static @Nullable Misfit worst(
      Experiment experiment, int dataSet, LikelihoodTerm term, double[] values) {
    // At a fixed cost, a factor near 0 hides a signal of any size, and the residuals look fine.
    LikelihoodTerm.Calibration fit = term.calibration(values).orElse(null);
    if (fit != null && (fit.sigmas() > ALARM_SIGMAS || fit.factor() < HIDDEN)) {
      return new Misfit(
          dataSet, Optional.empty(), fit.factor(), fit.sigmas(), List.of(), true, true);
    }
    Residuals residuals = term.residuals().orElseThrow();
    double[] misfit =
        residuals.statedErrors()
            ? Vectors.map(term.residualsAt(values).get(0).residuals(), r -> r * r - 1)
            : residuals.misfit(values);
    double[] cumulants = new double[4];
    double[] hz = residuals.positions();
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
        residuals.law().cumulants(i, 0, cumulants);
        variances[band] += count * (2 + 2 * cumulants[1]);
      }
    }
    double[] ratios = Vectors.of(BANDS + 1, band -> 1 + sums[band] / counts[band]);
    double[] sigmas = new double[BANDS + 1];
    for (int band = 0; band <= BANDS; band++) {
      double ratio = ratios[band];
      // Wilson and Hilferty's cube root makes a χ² ratio normal.
      double spread = variances[band] / (9 * counts[band] * counts[band]);
      double z = (Math.cbrt(ratio) - 1 + spread) / Math.sqrt(spread);
      boolean tooSmall = band == BANDS && stored && ratio > NO_NOISE && ratio < SMALL_SCATTER;
      sigmas[band] = residuals.statedErrors() && !tooSmall ? z : Math.abs(z);
    }
    int band = sigmas[BANDS] > ALARM_SIGMAS ? BANDS : Vectors.indexOfMax(sigmas);
    if (!(sigmas[band] > ALARM_SIGMAS)) {
      return null;
    }
    double[] ends = Vectors.of(2, end -> hz[0] * Math.exp(span * (band + end) / BANDS));
    Optional<Band> where = Optional.of(new Band(ends[0], ends[1])).filter(part -> band < BANDS);
    List<String> noise = fixedNoise(experiment, dataSet);
    boolean stated = stored && residuals.statedErrors();
    return new Misfit(dataSet, where, ratios[band], sigmas[band], noise, stated, false);
  }
}
