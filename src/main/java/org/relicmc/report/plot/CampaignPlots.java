package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.campaign.Calibration;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.inference.density.Contours;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.support.Numbers;

/** The pictures of campaigns. */
public final class CampaignPlots {

  private static final int[] COLOURS = {
    0x2166AC, 0x67A9CF, 0xC7E0EE, 0xA6DBA0, 0xFDDBC7, 0xEF8A62, 0xB2182B
  };
  private static final Mapped RATIO =
      new Mapped(
          "error",
          "sampled $\\sigma$ / Fisher $\\sigma$",
          "within 10%",
          true,
          new double[] {0.5, 0.8, 0.9, 1.1, 1.25, 2});
  private static final Mapped BIAS =
      new Mapped(
          "bias",
          "(maximum − truth) / $\\sigma$",
          "within $1\\sigma$",
          false,
          new double[] {-10, -3, -1, 1, 3, 10});
  private static final Pen THRESHOLD = new Pen(Color.BLACK, 1.6, false);
  private static final Scale QUANTILE = new Scale(Latex.upright("posterior quantile"), false, 0, 1);

  /**
   * What a panel of a scan shows.
   *
   * @param harmless the words for values between the two middle edges
   * @param edges between the colours of a map
   */
  private record Mapped(
      String name, String label, String harmless, boolean logarithmic, double[] edges) {}

  private CampaignPlots() {}

  /** The P-P plot of a campaign, for as many parameters as a corner plot shows. */
  public static Plot ranks(Calibration calibration) {
    List<Calibration.OfParameter> shown =
        calibration.parameters().stream().limit(Corner.MOST_COLUMNS).toList();
    if (!calibration.fromPrior()) {
      String caption =
          "Where the one fixed truth falls in the posteriors. This is no test: only truths drawn"
              + " from the prior must give a diagonal.";
      return new Plot("pp", caption, true, () -> fixedTruth(shown));
    }
    String caption =
        "The P-P plot, and its difference from the diagonal. With truths drawn from the prior, an"
            + " honest curve stays within the band at 95% of the levels.";
    return new Plot("pp", caption, true, () -> probabilities(shown));
  }

  /** The curves of a P-P plot with no diagonal, band or p-value, none of which applies. */
  private static Figure fixedTruth(List<Calibration.OfParameter> all) {
    double[] levels = Vectors.linear(0, 1, all.get(0).rankFractions().length);
    ChartBuilder chart = new ChartBuilder();
    for (int a = 0; a < all.size(); a++) {
      chart.legend().line(ChainPlots.inText(all.get(a).variable()), Pen.series(a, 1.2));
      chart.line(Pen.series(a, 1.1), levels, all.get(a).rankFractions());
    }
    Scale y =
        Scale.between(Latex.upright("share of runs with the truth below it"), false, -0.02, 1.02);
    String title = "One fixed truth: no P-P test applies";
    return new Sheet(List.of(chart.build(title, QUANTILE, y)), 1, 260, 210);
  }

  private static Figure probabilities(List<Calibration.OfParameter> all) {
    int n = Math.max(1, all.get(0).ranked());
    double[] levels = Vectors.linear(0, 1, all.get(0).rankFractions().length);
    double[] low = Vectors.map(levels, level -> binomialFraction(n, level, 0.025));
    double[] high = Vectors.map(levels, level -> binomialFraction(n, level, 0.975));
    UnaryOperator<double[]> offset = curve -> Vectors.of(curve.length, i -> curve[i] - levels[i]);
    List<double[]> offsets = new ArrayList<>(List.of(offset.apply(low), offset.apply(high)));
    ChartBuilder plain = new ChartBuilder();
    plain.named("95% band").band(Pen.SHADE, levels, low, high);
    plain.line(Pen.GUIDE, levels, levels);
    ChartBuilder residual = new ChartBuilder();
    residual.legend().area("95% band", Pen.SHADE);
    residual.band(Pen.SHADE, levels, offset.apply(low), offset.apply(high));
    residual.line(Pen.GUIDE, levels, offset.apply(levels));
    for (int a = 0; a < all.size(); a++) {
      double[] curve = all.get(a).rankFractions();
      String test = ", KS $p$ = " + Numbers.significant(all.get(a).ksPValue(), 2);
      plain.named(all.get(a).variable().name()).line(Pen.series(a, 1.1), levels, curve);
      residual.legend().line(ChainPlots.inText(all.get(a).variable()) + test, Pen.series(a, 1.2));
      residual
          .named(all.get(a).variable().name())
          .line(Pen.series(a, 1.1), levels, offset.apply(curve));
      offsets.add(offset.apply(curve));
    }
    Scale fraction = Scale.between(Latex.upright("share of truths below it"), false, 0, 1);
    Scale difference = Scale.around(Latex.upright("difference from the diagonal"), false, offsets);
    Chart left = plain.build(n + " injections", QUANTILE, fraction);
    return new Sheet(List.of(left, residual.build("", QUANTILE, difference)), 2, 210, 210);
  }

  /** The p-quantile of the fraction of n uniform ranks that lie below a level. */
  private static double binomialFraction(int n, double level, double p) {
    return (double) new BinomialDistribution(null, n, level).inverseCumulativeProbability(p) / n;
  }

  public static Plot map(Scan scan, Scan.Grid grid) {
    String caption =
        "The sampled σ over the Fisher σ%s across the grid, with the detection threshold."
            .formatted(grid.biases().isEmpty() ? "" : ", and the bias,");
    return new Plot("scan", caption, true, () -> maps(scan, grid));
  }

  private static Figure maps(Scan scan, Scan.Grid grid) {
    List<Variable> variables = scan.experiment().hypothesis().variables();
    boolean line = scan.axes().size() == 1;
    List<Chart> charts = new ArrayList<>();
    List<Variable> biased = scan.biased();
    for (int a = 0; a < biased.size(); a++) {
      charts.add(panel(scan, grid, BIAS, grid.biases().get(a), biased.get(a)));
    }
    for (int a = 0; a < Math.min(variables.size(), Corner.MOST_COLUMNS); a++) {
      charts.add(panel(scan, grid, RATIO, grid.ratios().get(a), variables.get(a)));
    }
    return new Sheet(charts, 1, 330, line ? 170 : 260);
  }

  private static Chart panel(
      Scan scan, Scan.Grid grid, Mapped mapped, double[] shown, Variable variable) {
    String name = (variable.logarithmic() ? "ln " : "") + ChainPlots.inText(variable);
    return scan.axes().size() == 1
        ? along(scan, grid, mapped, shown, name)
        : across(scan, grid, mapped, shown, name);
  }

  private static String thresholdText(Scan scan) {
    return (scan.experiment().separatesBackground() ? "background SNR " : "SNR ")
        + Numbers.significant(Detectability.defaultThreshold(), 3);
  }

  /** ln of the SNR over the threshold, which is nearly linear between grid points. */
  private static double[] excess(Scan.Grid grid) {
    return Vectors.map(
        grid.snr(), snr -> Math.log(Math.max(1e-30, snr) / Detectability.defaultThreshold()));
  }

  private static Scale scale(ParameterGrid.Axis axis) {
    String label = Labels.safe(axis.variable().label());
    double end = axis.at(axis.values().length - 0.5);
    return Scale.between(label, axis.variable().logarithmic(), axis.at(-0.5), end);
  }

  private static Chart along(
      Scan scan, Scan.Grid grid, Mapped mapped, double[] shown, String name) {
    ParameterGrid.Axis axis = scan.axes().get(0);
    double[] values = axis.values();
    double[] excess = excess(grid);
    ChartBuilder chart = new ChartBuilder();
    chart.legend().area(mapped.harmless, Pen.SHADE).dot("verdict: agrees", Pen.BLUE, true);
    chart.legend().dot("verdict: disagrees", Pen.VERMILION, false);
    if (!Arrays.stream(grid.snr()).allMatch(Double::isNaN)) {
      chart.legend().line(thresholdText(scan), THRESHOLD);
    }
    double[] ends = {axis.at(-0.5), axis.at(values.length)};
    chart.band(
        Pen.SHADE, ends, Vectors.filled(2, mapped.edges[2]), Vectors.filled(2, mapped.edges[3]));
    chart.named(mapped.name).line(new Pen(Color.GRAY, 0.7, false), values, shown);
    for (int i = 0; i < values.length; i++) {
      boolean agrees = grid.agrees()[i] == 1;
      chart.dot(agrees ? Pen.BLUE : Pen.VERMILION, values[i], shown[i], 2.4, agrees);
      if (i > 0 && excess[i - 1] > 0 != excess[i] > 0) {
        double crossing = axis.at(i - excess[i] / (excess[i] - excess[i - 1]));
        chart.draw(axes -> axes.vertical(THRESHOLD, crossing));
      }
    }
    double[] least = {mapped.edges[1], mapped.edges[4]};
    Scale y = Scale.around(Latex.ofMixed(mapped.label), mapped.logarithmic, List.of(shown, least));
    return chart.build("The " + mapped.name + " of " + name, scale(axis), y);
  }

  private static Chart across(
      Scan scan, Scan.Grid grid, Mapped mapped, double[] shown, String name) {
    ParameterGrid.Axis x = scan.axes().get(0);
    ParameterGrid.Axis y = scan.axes().get(1);
    int rows = x.values().length;
    int columns = y.values().length;
    ChartBuilder chart = new ChartBuilder();
    Legend legend = chart.legend();
    int top = mapped.edges.length;
    legend.area("above " + Numbers.brief(mapped.edges[top - 1]), new Color(COLOURS[top]));
    for (int k = top - 1; k >= 0; k--) {
      String start = k == 0 ? "below " : Numbers.brief(mapped.edges[k - 1]) + " to ";
      legend.area(start + Numbers.brief(mapped.edges[k]), new Color(COLOURS[k]));
    }
    legend.area("no value", Pen.SHADE).dot("verdict: agrees", Color.BLACK, true);
    if (!Arrays.stream(grid.snr()).allMatch(Double::isNaN)) {
      legend.line(thresholdText(scan), THRESHOLD);
    }
    double radius = Math.min(1.4, 60.0 / Math.max(rows, columns));
    for (int point = 0; point < shown.length; point++) {
      int i = point / columns;
      int j = point % columns;
      double value = shown[point];
      int level = (int) Arrays.stream(mapped.edges).filter(edge -> value > edge).count();
      // Cells overlap a little, so that no seam shows between them.
      chart.band(
          Double.isNaN(value) ? Pen.SHADE : new Color(COLOURS[level]),
          new double[] {x.at(i - 0.5), x.at(i + 0.6)},
          Vectors.filled(2, y.at(j - 0.5)),
          Vectors.filled(2, y.at(j + 0.6)));
      if (grid.agrees()[point] == 1) {
        chart.dot(Color.BLACK, x.values()[i], y.values()[j], radius, true);
      }
    }
    for (double[][] ring : Contours.rings(excess(grid), rows, columns, 0)) {
      double[] xs = Vectors.of(ring.length, k -> x.at(ring[k][0]));
      chart.line(THRESHOLD, xs, Vectors.of(ring.length, k -> y.at(ring[k][1])));
    }
    return chart.build(name + ": " + mapped.label, scale(x), scale(y));
  }
}
