package org.relicmc.analysis.detection;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.data.DataSet;
import org.relicmc.data.PairSnr;
import org.relicmc.support.Workers;

/**
 * What {@code snr} reports.
 *
 * @param now of the whole signal; absent, like the background, when the injection lacks a parameter
 *     to which the command gives values
 * @param pairs what each pair adds to the background's SNR, by data set; empty but for networks
 * @param solution absent when no parameter is solved for, or only along a grid
 */
public record SnrResult(
    Experiment experiment,
    double threshold,
    @Nullable String solved,
    @Nullable Detectability now,
    @Nullable Background background,
    List<List<PairSnr>> pairs,
    @Nullable Solution solution,
    @Nullable SnrGrid grid) {
  /**
   * Where the parameter is detectable.
   *
   * @param nearest the limit of its own component that is nearest to the injection
   * @param single the same for one interferometer
   */
  public record Solution(
      DetectableRanges ranges, Detectability.Limit nearest, Detectability.@Nullable Limit single) {}

  public static SnrResult of(
      Experiment experiment,
      double threshold,
      @Nullable String solve,
      @Nullable ParameterGrid grid,
      Workers workers) {
    double[] values = experiment.injection();
    Solution solution = null;
    if (solve != null
        && IntStream.range(0, values.length)
            .allMatch(i -> i == experiment.model().indexOf(solve) || !Double.isNaN(values[i]))) {
      solution =
          new Solution(
              DetectableRanges.of(experiment, solve, values, threshold),
              Detectability.limit(experiment, solve, threshold),
              Detectability.singleDetectorLimit(experiment, solve).orElse(null));
    }
    return new SnrResult(
        experiment,
        threshold,
        solve,
        experiment.injected() ? Detectability.of(experiment, threshold) : null,
        experiment.injected() ? Background.forecast(experiment, values, threshold) : null,
        experiment.dataSets().stream()
            .map(
                set ->
                    experiment.injected()
                        ? set.estimator()
                            .pairs(experiment.signal().sought(), experiment.signal(), values)
                        : List.<PairSnr>of())
            .toList(),
        solution,
        grid == null ? null : SnrGrid.of(experiment, grid, solve, threshold, workers));
  }

  /**
   * Whether the paper's comparison with one interferometer says anything: it is between a pair and
   * one of its members, against the instrument's noise alone.
   */
  public boolean comparesWithSingle() {
    List<DataSet> sets = experiment.dataSets();
    DataSet.Survey survey = sets.get(0).survey();
    return sets.size() == 1
        && (survey == null || survey.instrument().detector().network().isPair())
        && !sets.get(0).estimator().measuresOwnPower()
        && !experiment.signal().mixed();
  }
}
