package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.inference.density.Contours;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.support.Numbers;

/** The pictures of campaigns. */
public final class CampaignPlots {
  private static final double[] RATIO_EDGES = {0.5, 0.8, 0.9, 1.1, 1.25, 2};
  private static final int[] RATIO_COLOURS = {
    0x2166AC, 0x67A9CF, 0xC7E0EE, 0xA6DBA0, 0xFDDBC7, 0xEF8A62, 0xB2182B
  };
  private static final String RATIO = "sampled $\\sigma$ / Fisher $\\sigma$";
  private static final Pen THRESHOLD = new Pen(Color.BLACK, 1.6, false);

  private CampaignPlots() {}

  public static Plot ranks(Calibration calibration) {
    if (!calibration.fromPrior()) {
      return new Plot(
          "pp",
          "Where the one fixed truth falls in the posteriors. This is no test: only truths drawn"
              + " from the prior must give a diagonal.",
          true,
          () -> new Sheet(List.of(fixedTruth(calibration)), 1, 260, 210));
    }
    return new Plot(
        "pp",
        "The P-P plot, and its difference from the diagonal. With truths drawn from the prior, an"
            + " honest curve stays within the band at 95% of the levels.",
        true,
        () ->
            new Sheet(
                List.of(probabilities(calibration, false), probabilities(calibration, true)),
                2,
                210,
                210));
  }

  /** The same curves with no diagonal, band or p-value, none of which applies. */
  private static Chart fixedTruth(Calibration calibration) {
    List<Calibration.OfParameter> all = calibration.parameters();
    double[] levels = Vectors.linear(0, 1, all.get(0).rankShares().length);
    Legend legend = new Legend();
    IntStream.range(0, all.size())
        .forEach(a -> legend.line(ChainPlots.inText(all.get(a).variable()), Pen.series(a, 1.2)));
    return new Chart(
        "One fixed truth: no P-P test applies",
        Scale.between(Latex.upright("posterior quantile"), false, 0, 1),
        Scale.between(Latex.upright("share of runs with the truth below it"), false, -0.02, 1.02),
        legend,
        axes ->
            IntStream.range(0, all.size())
                .forEach(a -> axes.line(Pen.series(a, 1.1), levels, all.get(a).rankShares())));
  }

  private static Chart probabilities(Calibration calibration, boolean residual) {
    int n = Math.max(1, calibration.parameters().get(0).ranked());
    double[] levels = Vectors.linear(0, 1, calibration.parameters().get(0).rankShares().length);
    UnaryOperator<double[]> shown =
        shares -> Vectors.of(shares.length, i -> shares[i] - (residual ? levels[i] : 0));
    DoubleFunction<double[]> edge =
        p ->
            shown.apply(
                Vectors.map(
                    levels,
                    level ->
                        (double)
                                new BinomialDistribution(null, n, level)
                                    .inverseCumulativeProbability(p)
                            / n));
    double[] low = edge.apply(0.025);
    double[] high = edge.apply(0.975);
    List<double[]> curves =
        calibration.parameters().stream().map(one -> shown.apply(one.rankShares())).toList();
    Legend legend = new Legend().area("95% band", Pen.SHADE);
    for (int a = 0; a < curves.size(); a++) {
      Calibration.OfParameter one = calibration.parameters().get(a);
      legend.line(
          ChainPlots.inText(one.variable())
              + ", KS $p$ = "
              + Numbers.significant(one.ksPValue(), 2),
          Pen.series(a, 1.2));
    }
    Scale y =
        residual
            ? Scale.around(
                Latex.upright("difference from the diagonal"),
                false,
                Stream.concat(curves.stream(), Stream.of(low, high)).toList())
            : Scale.between(Latex.upright("share of truths below it"), false, 0, 1);
    return new Chart(
        residual ? "" : n + " injections",
        Scale.between(Latex.upright("posterior quantile"), false, 0, 1),
        y,
        residual ? legend : new Legend(),
        axes -> {
          axes.band(Pen.SHADE, levels, low, high);
          axes.line(Pen.GUIDE, levels, shown.apply(levels));
          IntStream.range(0, curves.size())
              .forEach(a -> axes.line(Pen.series(a, 1.1), levels, curves.get(a)));
        });
  }

  public static Plot map(Scan scan, Scan.Grid grid) {
    return new Plot(
        "scan",
        "The sampled σ over the Fisher σ across the grid, with the detection threshold.",
        true,
        () -> maps(scan, grid));
  }

  private static Figure maps(Scan scan, Scan.Grid grid) {
    List<Variable> variables = scan.experiment().hypothesis().variables();
    List<Chart> charts = new ArrayList<>();
    for (int a = 0; a < variables.size(); a++) {
      String name =
          (variables.get(a).logarithmic() ? "ln " : "") + ChainPlots.inText(variables.get(a));
      charts.add(
          scan.axes().size() == 1
              ? along(scan, grid, grid.ratios().get(a), name)
              : across(scan, grid, grid.ratios().get(a), name));
    }
    return new Sheet(charts, 1, 330, scan.axes().size() == 1 ? 170 : 260);
  }

  private static String thresholdText(Scan scan) {
    return (scan.experiment().signal().mixed() ? "background SNR " : "SNR ")
        + Numbers.significant(Detectability.defaultThreshold(), 3);
  }

  /** ln of the SNR over the threshold, which is nearly linear between grid points. */
  private static double[] excess(Scan.Grid grid) {
    return Vectors.map(
        grid.snr(), snr -> Math.log(Math.max(1e-30, snr) / Detectability.defaultThreshold()));
  }

  /** The value at a position along an axis, counted in grid points. */
  private static double valueAt(ParameterGrid.Axis axis, double position) {
    double[] values = axis.values();
    double first = axis.variable().toAxis(values[0]);
    double step =
        values.length == 1
            ? Math.max(1e-3, Math.abs(first) / 10)
            : (axis.variable().toAxis(values[values.length - 1]) - first) / (values.length - 1);
    return axis.variable().fromAxis(first + position * step);
  }

  private static Scale scale(ParameterGrid.Axis axis) {
    return Scale.between(
        Labels.safe(axis.variable().label()),
        axis.variable().logarithmic(),
        valueAt(axis, -0.5),
        valueAt(axis, axis.values().length - 0.5));
  }

  private static Chart along(Scan scan, Scan.Grid grid, double[] ratios, String name) {
    ParameterGrid.Axis axis = scan.axes().get(0);
    double[] values = axis.values();
    double[] excess = excess(grid);
    Legend legend =
        new Legend()
            .area("within 10%", Pen.SHADE)
            .dot("verdict: agrees", Pen.BLUE, true)
            .dot("verdict: disagrees", Pen.VERMILION, false)
            .line(thresholdText(scan), THRESHOLD);
    Scale y = Scale.around(Latex.ofMixed(RATIO), true, List.of(ratios, new double[] {0.8, 1.25}));
    return new Chart(
        "The error of " + name,
        scale(axis),
        y,
        legend,
        axes -> {
          axes.band(
              Pen.SHADE,
              new double[] {valueAt(axis, -0.5), valueAt(axis, values.length)},
              new double[] {0.9, 0.9},
              new double[] {1.1, 1.1});
          axes.line(new Pen(Color.GRAY, 0.7, false), values, ratios);
          for (int i = 0; i < values.length; i++) {
            axes.dot(
                grid.agrees()[i] == 1 ? Pen.BLUE : Pen.VERMILION,
                values[i],
                ratios[i],
                2.4,
                grid.agrees()[i] == 1);
            if (i > 0 && excess[i - 1] > 0 != excess[i] > 0) {
              axes.vertical(THRESHOLD, valueAt(axis, i - excess[i] / (excess[i] - excess[i - 1])));
            }
          }
        });
  }

  private static Chart across(Scan scan, Scan.Grid grid, double[] ratios, String name) {
    ParameterGrid.Axis x = scan.axes().get(0);
    ParameterGrid.Axis y = scan.axes().get(1);
    int rows = x.values().length;
    int columns = y.values().length;
    Legend legend = new Legend();
    for (int k = RATIO_EDGES.length; k >= 0; k--) {
      String range =
          k == 0
              ? "below " + RATIO_EDGES[0]
              : k == RATIO_EDGES.length
                  ? "above " + Numbers.brief(RATIO_EDGES[k - 1])
                  : RATIO_EDGES[k - 1] + " to " + Numbers.brief(RATIO_EDGES[k]);
      legend.area(range, new Color(RATIO_COLOURS[k]));
    }
    legend
        .area("no value", Pen.SHADE)
        .dot("verdict: agrees", Color.BLACK, true)
        .line(thresholdText(scan), THRESHOLD);
    return new Chart(
        name + ": " + RATIO,
        scale(x),
        scale(y),
        legend,
        axes -> {
          for (int point = 0; point < ratios.length; point++) {
            int i = point / columns;
            int j = point % columns;
            double ratio = ratios[point];
            Color colour =
                Double.isNaN(ratio)
                    ? Pen.SHADE
                    : new Color(
                        RATIO_COLOURS[
                            (int) Arrays.stream(RATIO_EDGES).filter(edge -> ratio > edge).count()]);
            // Cells overlap a little, so that no seam shows between them.
            axes.band(
                colour,
                new double[] {valueAt(x, i - 0.5), valueAt(x, i + 0.6)},
                Vectors.filled(2, valueAt(y, j - 0.5)),
                Vectors.filled(2, valueAt(y, j + 0.6)));
            if (grid.agrees()[point] == 1) {
              axes.dot(
                  Color.BLACK,
                  x.values()[i],
                  y.values()[j],
                  Math.min(1.4, 60.0 / Math.max(rows, columns)),
                  true);
            }
          }
          for (double[][] line : Contours.rings(excess(grid), rows, columns, 0)) {
            axes.line(
                THRESHOLD,
                Vectors.of(line.length, k -> valueAt(x, line[k][0])),
                Vectors.of(line.length, k -> valueAt(y, line[k][1])));
          }
        });
  }
}
