package org.relicmc.analysis.detection;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.detection.Detectability.Limit;
import org.relicmc.data.DataSet;
import org.relicmc.data.PairSnr;
import org.relicmc.data.SnrModel;
import org.relicmc.inference.prior.Values;
import org.relicmc.input.Effort;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.support.Numbers;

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
   * @param single the limit at which one interferometer sees that component
   */
  public record Solution(DetectableRanges ranges, Limit nearest, @Nullable Limit single) {}

  public static SnrResult of(
      Experiment experiment,
      double threshold,
      @Nullable String solve,
      @Nullable ParameterGrid grid,
      Effort effort) {
    Truth truth = experiment.truth();
    Solution solution = null;
    if (solve != null && truth.unknown().stream().allMatch(solve::equals)) {
      DetectableRanges ranges = DetectableRanges.of(experiment, solve, truth, threshold);
      Limit nearest = Detectability.limit(experiment, solve, threshold);
      Limit single = Detectability.singleDetectorLimit(experiment, solve).orElse(null);
      solution = new Solution(ranges, nearest, single);
    }
    boolean known = truth.complete();
    Detectability now = known ? Detectability.of(experiment, threshold) : null;
    Background background = known ? Background.withTolerance(experiment, truth, threshold) : null;
    List<List<PairSnr>> pairs = experiment.dataSets().stream().map(s -> pairs(s, truth)).toList();
    SnrGrid along = grid == null ? null : SnrGrid.of(experiment, grid, solve, threshold, effort);
    return new SnrResult(experiment, threshold, solve, now, background, pairs, solution, along);
  }

  private static List<PairSnr> pairs(DataSet set, Truth truth) {
    SnrModel snr = set.measurement().snr().orElse(null);
    return snr == null || !truth.complete()
        ? List.of()
        : snr.pairs(truth.signal().sought(), truth.model(), truth.array());
  }

  /**
   * Truths that stand for its results away from the injection, each under the words that say where
   * it is.
   */
  public Map<String, Truth> otherTruths() {
    Map<String, Truth> truths = new LinkedHashMap<>();
    if (solution != null) {
      addLimits(truths, "", experiment.truth(), solution.ranges().known());
    }
    for (int index = 0;
        grid != null && index < grid.points().size();
        index += Math.max(1, (grid.points().size() - 1) / 3)) {
      addLimits(
          truths,
          grid.grid().describe(index),
          grid.grid().at(index, experiment.truth()),
          grid.points().get(index).ranges(false));
    }
    return truths;
  }

  /**
   * Adds a truth at the first limit of the parameter that is solved for. With no limit it takes a
   * stand-in.
   */
  private void addLimits(
      Map<String, Truth> truths, String where, Truth truth, List<DetectableRanges.Range> ranges) {
    if (solved == null) {
      truths.put("at " + where, truth);
      return;
    }
    Model model = truth.model();
    double value =
        ranges.stream()
            .flatMapToDouble(range -> DoubleStream.of(range.low(), range.high()))
            .filter(Double::isFinite)
            .findFirst()
            .orElse(truth.values().orStandIns(model.parameters())[model.indexOf(solved)]);
    truths.put(
        "at %s%s = %s".formatted(where.isEmpty() ? "" : where + ", ", solved, Numbers.brief(value)),
        truth.with(new Values(Map.of(solved, value))));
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
    DataSet set = experiment.dataSets().get(0);
    return experiment.dataSets().size() == 1
        && set.survey().stream().allMatch(survey -> survey.detector().network().isPair())
        && set.autoPowerChannels().isEmpty()
        && !experiment.truth().signal().mixed();
  }
}
