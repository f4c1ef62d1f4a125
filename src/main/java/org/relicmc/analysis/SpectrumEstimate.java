package org.relicmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.relicmc.estimator.Observation;
import org.relicmc.estimator.Segmented;
import org.relicmc.estimator.Segments;
import org.relicmc.estimator.Single;
import org.relicmc.signal.Cosmology;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;
import org.relicmc.support.Table;
import org.relicmc.support.Vectors;

/**
 * An estimate of the spectrum that assumes no signal model.
 *
 * @param truth the injection, averaged with the same weights; absent for a file's data
 * @param iterations the estimate after each Newton–Raphson iteration
 * @param byRealisations the same estimator on simulations of other lengths
 */
public record SpectrumEstimate(
    Method method,
    Cosmology cosmology,
    PointEstimates estimates,
    @Nullable PointEstimates truth,
    List<PointEstimates> iterations,
    Map<Integer, PointEstimates> byRealisations,
    List<String> warnings) {
  /** The paper's three estimators. */
  public enum Method {
    /** One detector's power less its noise model (section 4). */
    SINGLE,
    /** The mean cross-correlation, which needs no noise model (section 7). */
    ENSEMBLE,
    /** The maximum likelihood of each segment's mean and variance (section 8.2). */
    SEGMENTED
  }

  /**
   * Estimates the spectrum of the run's one data set.
   *
   * @param bins logarithmic bins, or 0 for one estimate a segment
   * @param realisations for the ensemble method, other numbers of periods to simulate
   */
  public static SpectrumEstimate of(
      Experiment experiment, Method method, int bins, List<Integer> realisations) {
    if (experiment.dataSets().size() > 1) {
      throw new InputException(
          "spectrum works on one data set, and this run has " + experiment.dataSets().size());
    }
    DataSet set =
        method == Method.SINGLE ? singleDetector(experiment) : experiment.dataSets().get(0);
    Seed seed = experiment.seed().child("data").child(0);
    List<double[]> iterations = List.of();
    Map<Integer, PointEstimates> others = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    PointEstimates estimates;
    if (method == Method.SINGLE) {
      estimates =
          PointEstimates.linear(set.observe(experiment.injection(), seed), assumedNoise(experiment))
              .orElseThrow();
    } else if (!(set.estimator() instanceof Segmented segmented)) {
      throw new InputException("this method needs the data of 'estimator: segmented'");
    } else if (method == Method.ENSEMBLE) {
      estimates = ensemble(segmented, set.observe(experiment.injection(), seed));
      for (int count : realisations) {
        Segmented other = segmented.repeated(count);
        others.put(
            count,
            ensemble(other, other.simulate(experiment.injection(), seed.child(count).stream()))
                .binned(bins));
      }
    } else {
      SpectrumSearch search =
          SpectrumSearch.of(
              segmented.model(),
              set.observe(experiment.injection(), seed).factors().get(0).data(),
              assumedNoise(experiment));
      estimates = search.estimates();
      iterations = search.iterations();
      if (search.unsettled() > 0) {
        warnings.add(
            "Newton-Raphson had not settled in "
                + search.unsettled()
                + " segments after "
                + iterations.size()
                + " iterations");
      }
    }
    return new SpectrumEstimate(
        method,
        experiment.signal().cosmology(),
        estimates.binned(bins),
        set.stored() == null
            ? estimates
                .with(experiment.signal().omega(experiment.injection(), estimates.hz()))
                .binned(bins)
            : null,
        iterations.stream().map(omega -> estimates.with(omega).binned(bins)).toList(),
        others,
        warnings);
  }

  /** The run's own single-detector data, or else one interferometer of its simulated pair. */
  private static DataSet singleDetector(Experiment experiment) {
    DataSet set = experiment.dataSets().get(0);
    DataSet.Survey survey = set.survey();
    if (set.estimator() instanceof Single) {
      return set;
    }
    Segments segments = survey == null ? null : survey.segments();
    if (survey == null || segments == null || set.stored() != null) {
      throw new InputException(
          "this method needs 'estimator: single', or a simulated run with a detector and a"
              + " segment_width");
    }
    List<String> first = survey.instrument().detector().channels().subList(0, 1);
    return new DataSet(
        new Single(
            experiment.signal(), survey.instrument(), first, segments, survey.durationSeconds()),
        null,
        set.noiseFree(),
        survey);
  }

  /** No signal, and the noise factors that a fit would assume: as fixed, or 1 where free. */
  private static double[] assumedNoise(Experiment experiment) {
    double[] values =
        Vectors.map(experiment.space().fixed(), value -> Double.isNaN(value) ? 1 : value);
    experiment.space().free().forEach(parameter -> values[parameter.index()] = 1);
    return experiment.signal().silenced(values);
  }

  /** The mean of Z over its response, with errors from the scatter between periods alone. */
  private static PointEstimates ensemble(Segmented estimator, Observation observation) {
    if (estimator.periods() < 2) {
      throw new InputException(
          "the ensemble method needs at least 2 periods, to measure their scatter");
    }
    double[] hz = estimator.model().hz();
    double[] mean = observation.table().column("mean");
    double[] scatter =
        Vectors.map(observation.table().column("variance"), v -> v / (estimator.periods() - 1));
    double[] response = estimator.meanPerStrainPower();
    Arrays.setAll(
        response,
        i -> response[i] * estimator.model().signal().cosmology().strainPowerPerOmega(hz[i]));
    int n = hz.length;
    // A segment is weighted by its neighbours' scatter, since its own is correlated with its mean.
    IntToDoubleFunction neighbours =
        i ->
            n == 1
                ? 1
                : Math.sqrt(scatter[i == 0 ? 1 : i - 1])
                    * Math.sqrt(scatter[i == n - 1 ? n - 2 : i + 1]);
    return new PointEstimates(
        hz,
        Vectors.of(n, i -> mean[i] / response[i]),
        Vectors.of(n, i -> scatter[i] / response[i] / response[i]),
        Vectors.of(n, i -> response[i] * response[i] / neighbours.applyAsDouble(i)));
  }

  /** Some estimates as S_h and as Ω. */
  public Table table(PointEstimates points) {
    double[] sigma = Vectors.map(points.variance(), Math::sqrt);
    return new Table()
        .with("frequency", points.hz())
        .with("strain_power", strainPower(points, points.omega()))
        .with("strain_power_sigma", strainPower(points, sigma))
        .with("omega", points.omega())
        .with("omega_sigma", sigma);
  }

  /** The main estimate, with the truth when it is known. */
  public Table table() {
    Table table = table(estimates);
    return truth == null
        ? table
        : table
            .with("true_strain_power", strainPower(truth, truth.omega()))
            .with("true_omega", truth.omega());
  }

  /** S_h after each iteration. */
  public Table iterationTable() {
    Table table = new Table().with("frequency", estimates.hz());
    for (int k = 0; k < iterations.size(); k++) {
      table.with("strain_power_" + (k + 1), strainPower(estimates, iterations.get(k).omega()));
    }
    return table;
  }

  private double[] strainPower(PointEstimates points, double[] omega) {
    return Vectors.of(omega.length, i -> omega[i] * cosmology.strainPowerPerOmega(points.hz()[i]));
  }
}
