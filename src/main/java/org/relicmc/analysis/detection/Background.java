package org.relicmc.analysis.detection;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.inference.prior.FreeParameter;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.signal.Signal;

/**
 * How well the background is seen, with the foregrounds as noise.
 *
 * @param snr with the foregrounds and the noise known
 * @param marginalSnr with their free parameters marginalised
 * @param unknown the names of those parameters
 * @param time the time to detection, with them known
 * @param tolerance present if it is detected, and some data set measures a channel's own power
 */
public record Background(
    double snr,
    double[] byDataSet,
    double marginalSnr,
    List<String> unknown,
    TimeToDetect time,
    Optional<NoiseTolerance> tolerance) {
  /** The background of a truth in data that are yet to be taken, with its noise tolerance. */
  public static Background withTolerance(Experiment experiment, Truth truth, double threshold) {
    return forecast(experiment, truth, threshold)
        .tolerating(
            experiment, truth, threshold, d -> experiment.dataSets().get(d).forForecast(truth));
  }

  /**
   * The background of a truth in data that are yet to be taken, and are filtered for it. It has no
   * tolerance.
   */
  public static Background forecast(Experiment experiment, Truth truth, double threshold) {
    return of(
        experiment, truth, threshold, marginalSnr(experiment, truth.signal().sought(), truth));
  }

  /** The background of a truth in data that are at hand, at the default threshold. */
  public static Background of(ObservedExperiment observed, Truth truth) {
    Experiment experiment = observed.experiment();
    double marginal =
        marginalSnr(experiment, truth.signal().sought(), truth, observed::observations);
    double threshold = Detectability.defaultThreshold();
    return of(experiment, truth, threshold, marginal)
        .tolerating(experiment, truth, threshold, d -> observed.observations().get(d));
  }

  private Background tolerating(
      Experiment experiment, Truth truth, double threshold, IntFunction<Observation> data) {
    boolean detected = marginalSnr > threshold && !truth.signal().background().parts().isEmpty();
    return detected
        ? new Background(
            snr,
            byDataSet,
            marginalSnr,
            unknown,
            time,
            NoiseTolerance.of(experiment, truth, threshold, data))
        : this;
  }

  private static Background of(
      Experiment experiment, Truth truth, double threshold, double marginal) {
    Signal sought = truth.signal().sought();
    double snr = experiment.snr(truth).background();
    double[] byDataSet = experiment.snr(truth).byDataSet(sought);
    List<String> unknown = unknown(experiment, truth.model(), sought);
    TimeToDetect time = TimeToDetect.of(experiment, snr, threshold);
    return new Background(snr, byDataSet, marginal, unknown, time, Optional.empty());
  }

  /** The names of the free parameters of everything in a model but some components. */
  static List<String> unknown(Experiment experiment, Model model, Signal sought) {
    return AmplitudeFisher.nuisances(experiment, model, sought).stream()
        .map(FreeParameter::name)
        .toList();
  }

  static double marginalSnr(Experiment experiment, Signal sought, Truth truth) {
    List<DataSet> sets = experiment.dataSets();
    return marginalSnr(
        experiment, sought, truth, () -> sets.stream().map(set -> set.forForecast(truth)).toList());
  }

  /** The amplitude of some components over its Fisher error, at a fixed shape. */
  private static double marginalSnr(
      Experiment experiment, Signal sought, Truth truth, Supplier<List<Observation>> data) {
    double known = experiment.snr(truth).of(sought);
    if (!experiment.ofSky().allows(truth.signal().none())) {
      return Double.NaN;
    } else if (!(known >= 1e-30)) {
      return known;
    }
    AmplitudeFisher fisher = new AmplitudeFisher(experiment, sought, truth);
    double[][] information = new double[fisher.size()][fisher.size()];
    data.get().forEach(observation -> fisher.add(observation, information));
    return fisher.snr(information, 0);
  }
}
