package org.relicmc.analysis.detection;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.data.DataSet;
import org.relicmc.data.PairSnr;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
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
    Truth truth = experiment.truth();
    Solution solution = null;
    if (solve != null && truth.unknown().stream().allMatch(solve::equals)) {
      solution =
          new Solution(
              DetectableRanges.of(experiment, solve, truth, threshold),
              Detectability.limit(experiment, solve, threshold),
              Detectability.singleDetectorLimit(experiment, solve).orElse(null));
    }
    return new SnrResult(
        experiment,
        threshold,
        solve,
        experiment.injected() ? Detectability.of(experiment, threshold) : null,
        experiment.injected() ? Background.forecast(experiment, truth, threshold) : null,
        experiment.dataSets().stream()
            .map(
                set ->
                    set.measurement()
                        .snr()
                        .filter(unused -> truth.complete())
                        .map(
                            snr -> snr.pairs(truth.signal().sought(), truth.model(), truth.array()))
                        .orElse(List.of()))
            .toList(),
        solution,
        grid == null ? null : SnrGrid.of(experiment, grid, solve, threshold, workers));
  }

  /** The SNR that the data gather up to each frequency, if they have one. */
  public Optional<Table> growth() {
    return now == null || Double.isNaN(now.snr())
        ? Optional.empty()
        : Optional.of(Detectability.growth(experiment));
  }

  /**
   * Whether the paper's comparison with one interferometer says anything: it is between a pair and
   * one of its members, against the instrument's noise alone.
   */
  public boolean comparesWithSingle() {
    List<DataSet> sets = experiment.dataSets();
    return sets.size() == 1
        && sets.get(0).survey().stream().allMatch(survey -> survey.detector().network().isPair())
        && sets.get(0).measurement().snr().stream()
            .allMatch(snr -> snr.autoPowerChannels().isEmpty())
        && !experiment.truth().signal().mixed();
  }
}
