package org.relicmc.analysis.spectrum;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.data.Observation;
import org.relicmc.data.PointEstimates;
import org.relicmc.data.SegmentSpectra;
import org.relicmc.data.SpectrumSearch;
import org.relicmc.data.Survey;
import org.relicmc.data.autopower.AutoPower;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.Cosmology;
import org.relicmc.support.InputException;
import org.relicmc.support.Seed;

/**
 * An estimate of the spectrum that assumes no signal model.
 *
 * @param truth the injection, averaged with the same weights; absent for a file's data
 * @param iterations the estimate after each Newton–Raphson iteration
 * @param byRealisations the same estimator on simulations of other lengths
 * @param unsettled how many segments were still moving after the last iteration
 */
public record SpectrumEstimate(
    Method method,
    Cosmology cosmology,
    PointEstimates estimates,
    @Nullable PointEstimates truth,
    List<PointEstimates> iterations,
    Map<Integer, PointEstimates> byRealisations,
    int unsettled) {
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
    int unsettled = 0;
    // The noise that a fit would assume: as fixed, or at its default where it is free.
    Model quiet = experiment.model().under(experiment.signal().none());
    Truth noise = new Truth(quiet, experiment.hypothesis().fixed());
    PointEstimates estimates;
    if (method == Method.SINGLE) {
      estimates = set.observe(experiment.truth(), seed).points(quiet, noise.array()).orElseThrow();
    } else if (!(set.measurement() instanceof SegmentSpectra segmented)) {
      throw new InputException("this method needs the data of 'estimator: segmented'");
    } else if (method == Method.ENSEMBLE) {
      estimates = segmented.ensembleMean(set.observe(experiment.truth(), seed), quiet);
      for (int count : realisations) {
        SegmentSpectra other = segmented.repeated(count);
        Observation data = other.simulate(experiment.truth(), seed.child(count).stream());
        others.put(count, other.ensembleMean(data, quiet).binned(bins));
      }
    } else {
      SpectrumSearch search =
          segmented.maximumLikelihood(set.observe(experiment.truth(), seed), quiet, noise.array());
      estimates = search.estimates();
      iterations = search.iterations();
      unsettled = search.unsettled();
    }
    double[] injected = set.stored().isEmpty() ? trueOmega(experiment.truth(), set) : null;
    PointEstimates truth = injected == null ? null : estimates.with(injected).binned(bins);
    List<PointEstimates> steps =
        iterations.stream().map(omega -> estimates.with(omega).binned(bins)).toList();
    Cosmology cosmology = experiment.signal().cosmology();
    return new SpectrumEstimate(
        method, cosmology, estimates.binned(bins), truth, steps, others, unsettled);
  }

  /** The true Ω in each segment. A mean over one is weighted as the data weight it. */
  private static double[] trueOmega(Truth truth, DataSet set) {
    if (set.survey().flatMap(Survey::segments).filter(s -> s.grid().averages()).isEmpty()) {
      return truth.omega(set.measurement().hz());
    }
    Observation data = set.measurement().simulator().orElseThrow().noiseFree(truth);
    Model noise = truth.model().under(truth.signal().none());
    return data.points(noise, truth.array()).orElseThrow().omega();
  }

  /** The run's single-detector data, or else one interferometer of its simulated pair. */
  private static DataSet singleDetector(Experiment experiment) {
    DataSet set = experiment.dataSets().get(0);
    if (!set.autoPowerChannels().isEmpty()) {
      return set;
    }
    Survey survey = set.survey().orElse(null);
    if (survey == null || survey.segments().isEmpty() || set.stored().isPresent()) {
      throw new InputException(
          "this method needs 'estimator: single', or a simulated run with a detector"
              + " and a segment_width");
    }
    if (!survey.detector().network().isPair()) {
      throw new InputException(
          "this method takes one detector, and cannot take a network; 'simulate' writes the"
              + " network's own estimate of the spectrum");
    }
    AutoPower single = new AutoPower(survey, survey.detector().channels().subList(0, 1));
    return new DataSet(single, set.source(), set.survey());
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
    if (truth != null) {
      table.with("true_strain_power", strainPower(truth, truth.omega()));
      table.with("true_omega", truth.omega());
    }
    return table;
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
