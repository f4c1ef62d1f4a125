package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.detection.DetectableRanges;
import org.relicmc.analysis.detection.SnrGrid;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** The maps of a forecast over a grid: of Fisher errors, and of the SNR. */
public final class ForecastMaps {
  /** The most levels that a user may ask for. */
  public static final int MOST_LEVELS = ContourMap.MOST_LEVELS;

  private static final Pen THRESHOLD = new Pen(Color.BLACK, 1.6, false);
  private static final Pen SNR = new Pen(new Color(0x333333), 0.7, true);
  private static final Pen MARGINAL = new Pen(Pen.VERMILION, 1.4, true);

  private ForecastMaps() {}

  /**
   * The errors of one parameter at every point of a grid.
   *
   * @param relative whether they are σ over the size of the true value, or else σ
   * @param values NaN where the Fisher matrix is singular, and +∞ where a relative error is of a
   *     true 0
   * @param useless the error beyond which nothing is measured, and no level is worth drawing
   */
  public record Errors(Variable parameter, boolean relative, double[] values, double useless) {
    /** The quantity, as LaTeX. */
    String label() {
      String name = Labels.safe(parameter.label());
      return "\\sigma("
          + name
          + ")"
          + (relative ? "\\,/\\," + (parameter.minimum() < 0 ? "|" + name + "|" : name) : "");
    }

    /** The values, with NaN at a true 0, towards which no error can be interpolated. */
    double[] finite() {
      return Vectors.map(values, value -> Double.isInfinite(value) ? Double.NaN : value);
    }

    /** The legend's words for the points that are not {@link #finite}. */
    String missing() {
      if (Arrays.stream(values).noneMatch(Double::isInfinite)) {
        return "singular";
      }
      return Arrays.stream(values).anyMatch(Double::isNaN) ? "singular, or a true 0" : "a true 0";
    }

    double[] levels() {
      double least = Vectors.min(values);
      double most = Vectors.max(finite());
      return ContourMap.levels(
          least, least < useless / 3 ? Math.min(most, useless) : Math.min(most, 1e6 * least));
    }

    String text(double level) {
      return relative && level >= 1e-5 && level <= 100
          ? Numbers.brief(100 * level) + "%"
          : number(level);
    }
  }

  /** A number for a legend, with any power of ten typeset. */
  private static String number(double value) {
    return Numbers.brief(value)
        .replaceFirst("^1e(.*)", "\\$10^{$1}\\$")
        .replaceFirst("(.*)e(.*)", "\\$$1\\\\times10^{$2}\\$");
  }

  /**
   * A panel for each parameter's error, with the SNR's contours over it; or curves, along one axis.
   *
   * @param levels of the errors' contours, ascending; none for round ones that suit each panel
   * @param columns of panels
   */
  public static Plot errors(
      ParameterGrid grid,
      List<Errors> errors,
      double[] snr,
      double threshold,
      double[] levels,
      int columns) {
    return new Plot(
        "fisher_grid",
        "The marginalised Fisher errors and the SNR across the grid.",
        true,
        () -> {
          if (!ContourMap.fits(grid)) {
            return new Sheet(curves(grid, errors, snr, threshold), columns, 240, 130, true);
          }
          List<Sheet.Chart> charts = new ArrayList<>();
          for (Errors one : errors) {
            ContourMap map = new ContourMap(grid);
            map.fill(
                one.finite(),
                levels.length > 0 ? levels : one.levels(),
                one::text,
                true,
                one.missing());
            snrLines(map, snr, threshold);
            charts.add(map.build("$" + one.label().replace("\\$", "") + "$"));
          }
          return new Sheet(charts, columns, 240, 200, true);
        });
  }

  /** Draws the contour of the threshold, and those of round SNRs that keep clear of it. */
  private static void snrLines(ContourMap map, double[] snr, double threshold) {
    if (Arrays.stream(snr).allMatch(Double::isNaN)) {
      return;
    }
    boolean any = false;
    for (double level : snrLevels(snr)) {
      if (Math.abs(Math.log(level / threshold)) > 0.2) {
        any |= map.line(snr, level, SNR, "SNR " + Numbers.brief(level), number(level), 0.5);
      }
    }
    if (map.line(snr, threshold, THRESHOLD, thresholdText(threshold), "", 0)) {
      map.legend().line(thresholdText(threshold), THRESHOLD);
    }
    if (any) {
      map.legend().line("SNR", SNR);
    }
  }

  private static double[] snrLevels(double[] snr) {
    double most = Vectors.max(snr);
    return ContourMap.levels(Math.max(Vectors.min(snr), Math.min(0.99, most / 100)), most);
  }

  private static String thresholdText(double threshold) {
    return "SNR = " + Numbers.brief(Double.parseDouble(Numbers.significant(threshold, 3)));
  }

  private static List<Sheet.Chart> curves(
      ParameterGrid grid, List<Errors> errors, double[] snr, double threshold) {
    ParameterGrid.Axis axis =
        grid.axes().stream().max(Comparator.comparingInt(one -> one.values().length)).orElseThrow();
    List<Sheet.Chart> charts = new ArrayList<>();
    for (Errors one : errors) {
      // An error that does not change is drawn as level, and not as its rounding errors.
      List<double[]> reach =
          List.of(Vectors.times(0.99, one.values()), Vectors.times(1.01, one.values()));
      Scale y = Scale.around(one.label(), true, reach).atMost(8, true);
      charts.add(
          curve(axis, one.parameter().name(), one.finite(), one.missing(), y)
              .build("", ContourMap.scale(axis), y));
    }
    if (!Arrays.stream(snr).allMatch(Double::isNaN)) {
      Scale y =
          Scale.around(Latex.upright("SNR"), true, List.of(snr, new double[] {threshold}))
              .atMost(8, false);
      ChartBuilder chart = curve(axis, "SNR", snr, "singular", y);
      chart.legend().line(thresholdText(threshold), Pen.GUIDE);
      chart.horizontal(Pen.GUIDE, threshold);
      charts.add(chart.build("", ContourMap.scale(axis), y));
    }
    return charts;
  }

  /** A curve along an axis, with a shaded strip at each point that has no value. */
  private static ChartBuilder curve(
      ParameterGrid.Axis axis, String name, double[] values, String noValue, Scale y) {
    ChartBuilder chart = new ChartBuilder();
    int[] missing =
        IntStream.range(0, values.length).filter(i -> Double.isNaN(values[i])).toArray();
    for (int i : missing) {
      chart.band(
          Pen.SHADE,
          new double[] {axis.at(i - 0.5), axis.at(i + 0.55)},
          Vectors.filled(2, y.value(y.low())),
          Vectors.filled(2, y.value(y.high())));
    }
    if (missing.length > 0) {
      chart.legend().area(noValue, Pen.SHADE);
    }
    // The axis is logarithmic, and a line down to 0 would cross the threshold at a false place.
    double[] positive = Vectors.map(values, value -> value > 0 ? value : Double.NaN);
    chart.named(name).line(Pen.POSTERIOR, axis.values(), positive);
    chart.named(name).dots(Pen.BLUE, axis.values(), values, 1.3, true);
    return chart;
  }

  /**
   * The contours of a subject's SNR, or of the least value at which it is detected, if the grid has
   * two axes.
   */
  public static Optional<Plot> detection(SnrGrid along, double threshold, String subject) {
    Variable solved = along.solved();
    double[] values =
        along.points().stream()
            .mapToDouble(point -> solved == null ? point.snr(false) : leastDetectable(point))
            .toArray();
    if (!ContourMap.fits(along.grid()) || !(Vectors.max(values) > 0) || Vectors.min(values) < 0) {
      return Optional.empty();
    }
    return Optional.of(
        new Plot(
            "snr_map",
            "Contours of detectability across the grid.",
            true,
            () -> {
              ContourMap map = new ContourMap(along.grid());
              if (solved != null) {
                map.fill(
                    values,
                    ContourMap.levels(Vectors.min(values), Vectors.max(values)),
                    ForecastMaps::number,
                    true,
                    "no limit");
                String title =
                    "The least " + ChainPlots.inText(solved) + " with " + thresholdText(threshold);
                return new Sheet(List.of(map.build(title)), 1, 240, 200, true);
              }
              map.fill(values, snrLevels(values), ForecastMaps::number, false, "no value");
              if (map.line(values, threshold, THRESHOLD, thresholdText(threshold), "", 0)) {
                map.legend().line(thresholdText(threshold), THRESHOLD);
              }
              double[] marginal =
                  along.points().stream().mapToDouble(point -> point.snr(true)).toArray();
              if (!along.unknown().isEmpty()
                  && map.line(marginal, threshold, MARGINAL, "marginalised", "", 0)) {
                map.legend().line("marginalised", MARGINAL);
              }
              return new Sheet(List.of(map.build("The SNR of " + subject)), 1, 240, 200, true);
            }));
  }

  private static double leastDetectable(SnrGrid.Point point) {
    return point.ranges(false).stream()
        .mapToDouble(DetectableRanges.Range::low)
        .limit(1)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }
}
