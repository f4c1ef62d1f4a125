package org.relicmc.api;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.campaign.FisherGrid;
import org.relicmc.analysis.campaign.Injections;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.data.Measurement;
import org.relicmc.data.SeriesDraw;
import org.relicmc.input.Effort;
import org.relicmc.io.runfile.RunFile;
import org.relicmc.support.InputException;

/**
 * The studies of a run's design that relicmc's commands make: detections, sensitivities,
 * simulations and campaigns. It may change in any release.
 *
 * <p>A method that gives a Supplier checks the run at once and leaves the work to it, so that bad
 * input is refused before a folder is made.
 */
@Internal
public final class Studies {
  private final RunFile file;
  private final Experiment experiment;
  private final Needs needs;

  Studies(RunFile file, Experiment experiment, Needs needs) {
    this.file = file;
    this.experiment = experiment;
    this.needs = needs;
  }

  /**
   * The truth's SNR, with the values of one parameter at which it reaches a threshold, and both
   * along a grid.
   */
  public Supplier<SnrResult> detection(
      double threshold, @Nullable String solve, @Nullable ParameterGrid grid, Effort effort) {
    List<String> supplied =
        Stream.concat(
                Stream.ofNullable(grid).flatMap(axes -> axes.names().stream()),
                Stream.ofNullable(solve))
            .toList();
    needs.fisher("SNR");
    if (!supplied.isEmpty()) {
      needs.each(Measurement::snr, "SNR");
    }
    supplied.forEach(experiment.truth().model()::indexOf);
    needs.truth(supplied);
    if (grid != null) {
      grid.requireSpectra(experiment);
    }
    return () -> SnrResult.of(experiment, threshold, solve, grid, effort);
  }

  /**
   * The curves of each data set that has a model of its noise, by its index. There is at least one.
   */
  public SortedMap<Integer, Supplier<Sensitivity>> sensitivities(int points, double threshold) {
    SortedMap<Integer, Supplier<Sensitivity>> curves = new TreeMap<>();
    for (int d : experiment.where(set -> set.measurement().snr().isPresent())) {
      curves.put(
          d, () -> Sensitivity.of(experiment, experiment.dataSets().get(d), points, threshold));
    }
    needs.noise();
    if (curves.isEmpty()) {
      needs.each(Measurement::snr, "model of the noise");
    }
    return curves;
  }

  /** An estimate of the spectrum with no signal model; see {@link SpectrumEstimate#of}. */
  public Supplier<SpectrumEstimate> spectrum(
      SpectrumEstimate.Method method, int bins, List<Integer> realisations) {
    needs.each(Measurement::snr, "data from which to estimate another spectrum").data();
    return () -> SpectrumEstimate.of(experiment, method, bins, realisations);
  }

  /**
   * The indices of the data sets that are simulated, noise-free or reduced from a series. There is
   * at least one.
   */
  public int[] computedDataSets() {
    int[] computed = experiment.where(set -> set.stored().isEmpty() || set.reduction().isPresent());
    if (computed.length == 0) {
      if (experiment.ofSky().dataSets().isEmpty()) {
        throw file.error("its data are published measurements, so there is nothing to simulate");
      }
      needs.simulators();
      throw file.error(
          "its data come from a file, so there is nothing to simulate; set 'source: simulated'");
    }
    needs.data();
    return computed;
  }

  /**
   * A time series of the truth for each data set that can have one, by its index. There is at least
   * one.
   */
  public SortedMap<Integer, Supplier<SeriesDraw>> series() {
    SortedMap<Integer, Supplier<SeriesDraw>> draws = new TreeMap<>();
    for (int d : experiment.where(set -> set.series().isPresent())) {
      draws.put(
          d,
          () ->
              SeriesDraw.of(
                  experiment.dataSets().get(d).survey().orElseThrow(),
                  experiment.truth(),
                  experiment.seed().child("series").child(d).stream()));
    }
    if (draws.isEmpty()) {
      throw file.error(
          "--series needs a data set whose estimator is single, covariance, segmented or"
              + " integrated");
    }
    needs.truth(List.of()).experiment().requireSpectrum();
    return draws;
  }

  /** A campaign of injections, of the truth or of draws from the prior. */
  public Injections injections(int size, boolean fromPrior) {
    needs.simulators().prior(List.of()).truth(fromPrior ? experiment.space().names() : List.of());
    Injections injections = new Injections(experiment, size, fromPrior);
    if (injections.withTrueValue().isEmpty()) {
      throw file.error(
          "truth",
          "it shares no free parameter with the fit, so no interval can be checked against it");
    }
    injections.requireFeasible();
    return injections;
  }

  /** A campaign with each point of a grid as the truth. */
  public Scan scan(ParameterGrid grid) {
    needs.simulators();
    requireInjectable(grid);
    return new Scan(experiment, grid);
  }

  /** Fisher forecasts with each point of a grid as the truth. */
  public FisherGrid fisherGrid(ParameterGrid grid) {
    needs.fisher("Fisher matrix");
    requireInjectable(grid);
    return new FisherGrid(experiment, grid);
  }

  private void requireInjectable(ParameterGrid grid) {
    grid.names().stream()
        .filter(
            name -> experiment.hypothesis().pinned().contains(name) && !experiment.misspecified())
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  "--grid: the prior fixes "
                      + name
                      + "; remove it there, and it follows the grid; or to map the bias of that"
                      + " fixed value, inject another");
            });
    needs.prior(grid.names()).truth(grid.names());
    grid.requireSpectra(experiment);
  }
}
