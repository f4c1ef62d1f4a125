package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.Observation;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.likelihood.GaussianLikelihood;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.likelihood.Residuals;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Signal;

/**
 * How well the background is seen, with the foregrounds as noise.
 *
 * @param snr with the foregrounds and the noise known
 * @param marginalSnr with their free parameters marginalised
 * @param unknown the names of those parameters
 * @param time the time to detection, with them known
 */
public record Background(
    double snr, double[] byDataSet, double marginalSnr, List<String> unknown, TimeToDetect time) {
  /**
   * A free amplitude of 0 has no derivative, so it is lifted to this share of its prior's median.
   */
  private static final double ALMOST_ZERO = 1e-30;

  /** For data that are yet to be taken, and filtered for these values. */
  public static Background forecast(Experiment experiment, double[] values, double threshold) {
    return of(
        experiment,
        values,
        threshold,
        marginalSnr(experiment, experiment.signal().sought(), values));
  }

  /** For data that are at hand, at the default threshold. */
  public static Background of(ObservedExperiment observed, double[] values) {
    Experiment experiment = observed.experiment();
    return of(
        experiment,
        values,
        Detectability.defaultThreshold(),
        marginalSnr(experiment, experiment.signal().sought(), values, observed::observations));
  }

  private static Background of(
      Experiment experiment, double[] values, double threshold, double marginal) {
    double snr = experiment.backgroundSnr(values);
    return new Background(
        snr,
        experiment.snrByDataSet(experiment.signal().sought(), values),
        marginal,
        unknown(experiment, experiment.signal().sought()),
        TimeToDetect.of(experiment, snr, threshold));
  }

  private static List<FreeParameter> nuisances(Experiment experiment, Signal sought) {
    return experiment.space().free().stream().filter(p -> !sought.owns(p.index())).toList();
  }

  /** The free parameters of everything but some components. */
  static List<String> unknown(Experiment experiment, Signal sought) {
    return nuisances(experiment, sought).stream().map(FreeParameter::name).toList();
  }

  static double marginalSnr(Experiment experiment, Signal sought, double[] values) {
    return marginalSnr(
        experiment,
        sought,
        values,
        () ->
            experiment.dataSets().stream()
                .map(set -> set.estimator().tunedTo(values).blank(values))
                .toList());
  }

  /**
   * The amplitude of some components over its Fisher error, at a fixed shape. A calibration error
   * is left out: it blurs the size of a signal, but not its presence.
   */
  private static double marginalSnr(
      Experiment experiment, Signal sought, double[] values, Supplier<List<Observation>> data) {
    double known = experiment.snr(sought, experiment.signal(), values);
    if (!experiment.allowsNoSignal()) {
      return Double.NaN;
    } else if (known < 1e-30) {
      return known;
    }
    List<FreeParameter> free =
        new ArrayList<>(
            List.of(new FreeParameter("factor", values.length, new Uniform(0, 2), false)));
    double[] extended = Arrays.copyOf(values, values.length + 1);
    extended[values.length] = 1;
    for (FreeParameter p : nuisances(experiment, sought)) {
      free.add(new FreeParameter(p.name(), p.index(), p.prior(), false));
      extended[p.index()] =
          p.logarithmic() && values[p.index()] == 0
              ? ALMOST_ZERO * p.prior().quantile(0.5)
              : values[p.index()];
    }
    int d = free.size();
    double[][] information = new double[d][d];
    Signal scaled = experiment.signal().scaling(sought, values);
    for (Observation observation : data.get()) {
      for (LikelihoodTerm term : observation.terms().apply(scaled)) {
        Residuals fit = term.residuals().orElse(null);
        if (fit == null) {
          return Double.NaN;
        }
        new GaussianLikelihood(fit.model(), fit.data())
            .addDerivatives(free, extended, new double[d], information);
      }
    }
    if (!Arrays.stream(information).allMatch(row -> Double.isFinite(Vectors.sum(row)))) {
      return Double.NaN;
    }
    double variance =
        new FisherMatrix(information)
            .plus(Vectors.of(d, a -> free.get(a).prior().curvature()))
            .variance(Vectors.of(d, a -> a == 0 ? 1 : 0));
    // The others can mimic a signal that the matrix leaves free.
    return Double.isNaN(variance) ? 0 : 1 / Math.sqrt(variance);
  }
}
