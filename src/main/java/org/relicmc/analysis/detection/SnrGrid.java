package org.relicmc.analysis.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.prior.Parameter;
import org.relicmc.input.Effort;
import org.relicmc.model.Model;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;

/**
 * The background's SNR, or the detectable ranges of one parameter, along a grid of others.
 *
 * @param solved that parameter, on the axis along which it is searched
 */
public record SnrGrid(ParameterGrid grid, @Nullable Variable solved, List<Point> points) {
  /**
   * One point.
   *
   * @param coordinates the value on each axis
   * @param background absent when the parameter that is solved for has no injection
   */
  public record Point(
      double[] coordinates, @Nullable Background background, @Nullable DetectableRanges ranges) {
    /** The ranges with all else known, or else the marginal ones. */
    public List<DetectableRanges.Range> ranges(boolean marginal) {
      return ranges == null
          ? List.of()
          : marginal ? ranges.marginal().orElse(List.of()) : ranges.known();
    }

    public double snr(boolean marginal) {
      return background == null
          ? Double.NaN
          : marginal ? background.marginalSnr() : background.snr();
    }
  }

  static SnrGrid of(
      Experiment experiment,
      ParameterGrid grid,
      @Nullable String solve,
      double threshold,
      Effort effort) {
    Variable solved = null;
    if (solve != null) {
      Model model = experiment.truth().model();
      Parameter parameter = model.parameters().get(model.indexOf(solve));
      boolean logarithmic = parameter.domain() != Parameter.Domain.REAL;
      solved = Variable.unbounded(parameter.name(), parameter.axisLabel(), logarithmic);
    }
    IntFunction<Point> point =
        index -> {
          Truth truth = grid.at(index, experiment.truth());
          return new Point(
              grid.point(index),
              truth.complete() ? Background.forecast(experiment, truth, threshold) : null,
              solve == null ? null : DetectableRanges.of(experiment, solve, truth, threshold));
        };
    return new SnrGrid(grid, solved, effort.map("points", grid.size(), point));
  }

  /** The parameters that the marginal results marginalise. */
  public List<String> unknown() {
    Point first = points.get(0);
    DetectableRanges ranges = first.ranges();
    if (ranges == null) {
      return Objects.requireNonNull(first.background()).unknown();
    }
    return ranges.marginal().isPresent() ? ranges.unknown() : List.of();
  }

  /** A row for each point, and one more for each further range. With no range, its ends are NaN. */
  public Table table() {
    List<String> names = new ArrayList<>(grid.names());
    names.addAll(List.of("background_snr", "marginal_snr"));
    if (solved != null) {
      names.addAll(List.of("low", "high", "marginal_low", "marginal_high"));
    }
    List<double[]> rows = new ArrayList<>();
    for (Point point : points) {
      int count = Math.max(point.ranges(false).size(), point.ranges(true).size());
      for (int k = 0; k < Math.max(1, count); k++) {
        DoubleStream.Builder row = DoubleStream.builder();
        Arrays.stream(point.coordinates()).forEach(row);
        row.add(point.snr(false)).add(point.snr(true));
        for (List<DetectableRanges.Range> ranges :
            List.of(point.ranges(false), point.ranges(true))) {
          row.add(k < ranges.size() ? ranges.get(k).low() : Double.NaN)
              .add(k < ranges.size() ? ranges.get(k).high() : Double.NaN);
        }
        rows.add(row.build().toArray());
      }
    }
    Table table = new Table();
    IntStream.range(0, names.size())
        .forEach(c -> table.with(names.get(c), Vectors.of(rows.size(), r -> rows.get(r)[c])));
    return table;
  }
}
