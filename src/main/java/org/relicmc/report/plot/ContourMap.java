package org.relicmc.report.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.inference.density.Contours;
import org.relicmc.inference.density.Region;
import org.relicmc.io.text.Labels;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** A panel of contours of positive quantities over a grid of two parameters. */
final class ContourMap {
  /** From dark to pale. Black lines can be read on each. */
  private static final int[] COLOURS = {
    0x2F7FB8, 0x4FA5CB, 0x7FC4CE, 0xA9DAC1, 0xCFEBBE, 0xEAF5CB, 0xFFFDE8
  };

  /** The most levels that the colours can tell apart. */
  static final int MOST_LEVELS = COLOURS.length - 1;

  private static final Color NO_VALUE = new Color(0xB4B4B4);

  /** The mantissas of round levels, from the coarsest set to the finest. */
  private static final double[][] ROUND = {{1}, {1, 3}, {1, 2, 5}, {1, 1.5, 2, 3, 5, 7}};

  private final ParameterGrid.Axis x;
  private final ParameterGrid.Axis y;
  private final int rows;
  private final int columns;
  private final ChartBuilder chart = new ChartBuilder();

  /** Whether a grid has two axes with more than one value each. */
  static boolean fits(ParameterGrid grid) {
    return grid.axes().stream().filter(axis -> axis.values().length > 1).count() == 2;
  }

  ContourMap(ParameterGrid grid) {
    this.x = grid.axes().get(0);
    this.y = grid.axes().get(1);
    this.rows = x.values().length;
    this.columns = y.values().length;
  }

  Legend legend() {
    return chart.legend();
  }

  /**
   * Round levels between two positive values, ascending: at least three, unless the two are nearly
   * equal.
   */
  static double[] levels(double least, double most) {
    if (!(least > 0 && most > 1.001 * least)) {
      return least > 0 && Double.isFinite(least)
          ? new double[] {Double.parseDouble(Numbers.significant(1.2 * least, 2))}
          : new double[] {1};
    }
    for (double[] mantissas : ROUND) {
      double[] found =
          IntStream.rangeClosed(Numbers.decade(least), Numbers.decade(most))
              .boxed()
              .flatMapToDouble(
                  decade ->
                      Arrays.stream(mantissas)
                          .map(mantissa -> Double.parseDouble(mantissa + "e" + decade)))
              .filter(level -> level > least && level <= most)
              .limit(MOST_LEVELS)
              .toArray();
      if (found.length >= 4) {
        return found;
      }
    }
    int digits = 2 + Math.max(0, Numbers.decade(most) - Numbers.decade(most - least));
    return Vectors.of(
        4,
        k -> Double.parseDouble(Numbers.significant(least + (most - least) * (k + 1) / 5, digits)));
  }

  /**
   * Colours the bands between some ascending levels, and marks each cell whose value is NaN.
   *
   * @param darkBelow whether the least values are the darkest, or else the greatest
   * @param noValue the legend's words for a marked cell
   */
  void fill(
      double[] values,
      double[] levels,
      DoubleFunction<String> text,
      boolean darkBelow,
      String noValue) {
    double[] logs = logarithms(values);
    // A border far below every level closes each contour along the edge of the grid.
    double[] padded =
        Vectors.of(
            (rows + 2) * (columns + 2),
            node -> {
              int i = node / (columns + 2) - 1;
              int j = node % (columns + 2) - 1;
              return i < 0 || i == rows || j < 0 || j == columns ? -1e12 : logs[i * columns + j];
            });
    for (int k = 0; k <= levels.length; k++) {
      int shade =
          Math.round((float) (darkBelow ? k : levels.length - k) * MOST_LEVELS / levels.length);
      Color color = new Color(COLOURS[shade]);
      String band =
          k == 0
              ? "< " + text.apply(levels[0])
              : k == levels.length
                  ? "> " + text.apply(levels[k - 1])
                  : text.apply(levels[k - 1]) + " to " + text.apply(levels[k]);
      Region above =
          new Region(
              Contours.rings(padded, rows + 2, columns + 2, k == 0 ? -1e6 : Math.log(levels[k - 1]))
                  .stream()
                  .map(
                      ring ->
                          Stream.of(ring)
                              .map(
                                  p ->
                                      new double[] {
                                        coordinate(x, p[0] - 1), coordinate(y, p[1] - 1)
                                      })
                              .toArray(double[][]::new))
                  .toList());
      legend().area(band, color);
      chart
          .named(k == 0 ? "whole grid" : "above " + text.apply(levels[k - 1]))
          .draw(axes -> axes.fill(color, new Pen(color, 0.3, false), above));
    }
    int[] missing =
        IntStream.range(0, values.length).filter(node -> Double.isNaN(values[node])).toArray();
    for (int node : missing) {
      int i = node / columns;
      int j = node % columns;
      // Cells overlap a little, so that no seam shows between them.
      chart.band(
          NO_VALUE,
          new double[] {x.at(i - 0.5), x.at(i + 0.55)},
          Vectors.filled(2, y.at(j - 0.5)),
          Vectors.filled(2, y.at(j + 0.55)));
    }
    if (missing.length > 0) {
      legend().area(noValue, NO_VALUE);
    }
  }

  /**
   * ln of each value, between which contours are nearly straight. A NaN takes its greatest
   * neighbour's.
   */
  private double[] logarithms(double[] values) {
    double[] logs = Vectors.map(values, value -> Math.max(-700, Math.min(700, Math.log(value))));
    return Vectors.of(
        logs.length,
        node -> {
          int i = node / columns;
          int j = node % columns;
          IntToDoubleFunction around =
              k ->
                  logs[
                      Math.max(0, Math.min(rows - 1, i + k / 3 - 1)) * columns
                          + Math.max(0, Math.min(columns - 1, j + k % 3 - 1))];
          return Double.isNaN(logs[node])
              ? Math.max(-700, Vectors.max(Vectors.of(9, around)))
              : logs[node];
        });
  }

  /**
   * Draws the contour of one level, with a label on its longest piece unless that is empty.
   *
   * @param along the fraction of that piece at which the label stands
   * @return whether the level occurs
   */
  boolean line(double[] values, double level, Pen pen, String series, String label, double along) {
    List<double[][]> pieces = Contours.rings(logarithms(values), rows, columns, Math.log(level));
    for (double[][] piece : pieces) {
      chart
          .named(series)
          .line(
              pen,
              Vectors.of(piece.length, k -> x.at(piece[k][0])),
              Vectors.of(piece.length, k -> y.at(piece[k][1])));
    }
    pieces.stream()
        .max(Comparator.comparingInt(piece -> piece.length))
        .filter(piece -> !label.isEmpty())
        .ifPresent(
            piece -> {
              double position = along * (piece.length - 1);
              int k = (int) position;
              double[] at =
                  Vectors.of(
                      2, a -> piece[k][a] + (position - k) * (piece[k + 1][a] - piece[k][a]));
              if (Math.abs(at[0] / (rows - 1) - 0.5) < 0.45
                  && Math.abs(at[1] / (columns - 1) - 0.5) < 0.47) {
                chart.draw(axes -> InlineLabel.draw(axes, label, x.at(at[0]), y.at(at[1])));
              }
            });
    return !pieces.isEmpty();
  }

  /** The axis coordinate at a position that is counted in grid points, which are evenly spaced. */
  private static double coordinate(ParameterGrid.Axis axis, double position) {
    return axis.variable().toAxis(axis.at(position));
  }

  /** The scale that runs from the first to the last value of an axis. */
  static Scale scale(ParameterGrid.Axis axis) {
    return Scale.between(
        Labels.safe(axis.variable().label()),
        axis.variable().logarithmic(),
        Vectors.min(axis.values()),
        Vectors.max(axis.values()));
  }

  Sheet.Chart build(String title) {
    return chart.build(title, scale(x), scale(y));
  }
}
