package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.inference.fisher.FisherMatrix;
import org.relicmc.inference.likelihood.Curvature;
import org.relicmc.inference.likelihood.GaussianLikelihood;
import org.relicmc.inference.likelihood.LikelihoodTerm;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.inference.prior.Uniform;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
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
  /** An amplitude of 0 has no derivative, so is lifted to this fraction of its prior's median. */
  private static final double ALMOST_ZERO = 1e-30;

  /** The background of a truth in data that are yet to be taken, and are filtered for it. */
  public static Background forecast(Experiment experiment, Truth truth, double threshold) {
    return of(
        experiment, truth, threshold, marginalSnr(experiment, truth.signal().sought(), truth));
  }

  /** The background of a truth in data that are at hand, at the default threshold. */
  public static Background of(ObservedExperiment observed, Truth truth) {
    Experiment experiment = observed.experiment();
    double marginal =
        marginalSnr(experiment, truth.signal().sought(), truth, observed::observations);
    return of(experiment, truth, Detectability.defaultThreshold(), marginal);
  }

  private static Background of(
      Experiment experiment, Truth truth, double threshold, double marginal) {
    Signal sought = truth.signal().sought();
    double snr = experiment.snr(truth).background();
    double[] byDataSet = experiment.snr(truth).byDataSet(sought);
    List<String> unknown = unknown(experiment, truth.model(), sought);
    TimeToDetect time = TimeToDetect.of(experiment, snr, threshold);
    return new Background(snr, byDataSet, marginal, unknown, time);
  }

  /** A model's free parameters outside some components, at its indices and on linear axes. */
  private static List<FreeParameter> nuisances(Experiment experiment, Model model, Signal sought) {
    return experiment.space().free().stream()
        .filter(p -> model.names().contains(p.name()))
        .map(p -> new FreeParameter(p.name(), model.indexOf(p.name()), p.prior(), false))
        .filter(p -> !sought.dependsOn(p.index()))
        .toList();
  }

  /** The names of the free parameters of everything in a model but some components. */
  static List<String> unknown(Experiment experiment, Model model, Signal sought) {
    return nuisances(experiment, model, sought).stream().map(FreeParameter::name).toList();
  }

  static double marginalSnr(Experiment experiment, Signal sought, Truth truth) {
    List<DataSet> sets = experiment.dataSets();
    return marginalSnr(
        experiment, sought, truth, () -> sets.stream().map(set -> set.forForecast(truth)).toList());
  }

  /**
   * The amplitude of some components over its Fisher error, at a fixed shape. A calibration error
   * is left out: it blurs the size of a signal, but not its presence.
   */
  private static double marginalSnr(
      Experiment experiment, Signal sought, Truth truth, Supplier<List<Observation>> data) {
    double known = experiment.snr(truth).of(sought);
    if (!experiment.allows(truth.signal().none())) {
      return Double.NaN;
    } else if (!(known >= 1e-30)) {
      return known;
    }
    double[] values = truth.array();
    List<FreeParameter> free = new ArrayList<>();
    free.add(new FreeParameter("factor", values.length, new Uniform(0, 2), false));
    double[] extended = Arrays.copyOf(values, values.length + 1);
    extended[values.length] = 1;
    for (FreeParameter p : nuisances(experiment, truth.model(), sought)) {
      free.add(p);
      boolean signed = truth.model().parameters().get(p.index()).domain() == Parameter.Domain.REAL;
      if (!signed && values[p.index()] == 0) {
        extended[p.index()] = ALMOST_ZERO * p.prior().quantile(0.5);
      }
    }
    int d = free.size();
    double[][] information = new double[d][d];
    Model scaled = truth.model().under(truth.signal().scaling(sought, values));
    for (Observation observation : data.get()) {
      for (LikelihoodTerm term : observation.likelihood(scaled)) {
        term.residuals()
            .<Curvature>map(fit -> new GaussianLikelihood(fit.model(), fit.data()))
            .orElseGet(() -> Curvature.of(term))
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
