package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.detection.DetectableRanges;
import org.relicmc.analysis.detection.SnrGrid;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Numbers;

/** The pictures of detectability. */
public final class SnrPlots {
  /** The most values of a grid's second axis that get a curve each. */
  private static final int MOST_CURVES = 7;

  /** The most ranges of one point whose ends are joined to those of the next. */
  private static final int MOST_RANGES = 50;

  private SnrPlots() {}

  /** The growth of the SNR with frequency. */
  public static Plot growth(Table growth, double threshold) {
    return new Plot(
        "snr", "The SNR gathered below each frequency.", false, () -> gathered(growth, threshold));
  }

  private static Figure gathered(Table growth, double threshold) {
    boolean mixed = growth.has("background_snr_below");
    double[] hz = growth.column("frequency");
    double[] snr = growth.column(mixed ? "background_snr_below" : "snr_below");
    ChartBuilder chart = new ChartBuilder();
    chart.legend().line("threshold", Pen.GUIDE);
    chart.horizontal(Pen.GUIDE, threshold);
    chart.line(Pen.POSTERIOR, hz, snr);
    String label = Latex.ofMixed((mixed ? "background " : "") + "SNR below $f$");
    Scale x = Scale.around(RunPlots.FREQUENCY, true, List.of(hz));
    Scale y = Scale.between(label, false, 0, 1.08 * Math.max(threshold, Vectors.max(snr)));
    return new Sheet(List.of(chart.build("", x, y)), 1, 360, 200);
  }

  /** The SNR of a subject, or the limit of its detection, along a grid. */
  public static Plot grid(SnrGrid grid, double threshold, String subject) {
    return new Plot(
        "snr_grid", "Detectability along the grid.", true, () -> along(grid, threshold, subject));
  }

  private static Figure along(SnrGrid grid, double threshold, String subject) {
    List<ParameterGrid.Axis> axes = grid.grid().axes();
    double[] xs = axes.get(0).values();
    int families = grid.points().size() / xs.length;
    Variable solved = grid.solved();
    ChartBuilder chart = new ChartBuilder();
    Legend legend = chart.legend();
    List<double[]> shown = new ArrayList<>();
    if (solved == null) {
      shown.add(new double[] {threshold});
      chart.horizontal(Pen.GUIDE, threshold);
    } else if (families == 1) {
      chart.draw(panel -> shade(panel, xs, grid.points()));
    }
    int[] chosen = Vectors.evenRows(families, MOST_CURVES);
    for (int k = 0; k < chosen.length; k++) {
      int family = chosen[k];
      IntFunction<SnrGrid.Point> point = i -> grid.points().get(i * families + family);
      List<SnrGrid.Point> points = IntStream.range(0, xs.length).mapToObj(point).toList();
      if (axes.size() > 1) {
        String name = ChainPlots.inText(axes.get(1).variable());
        legend.line(name + " = " + Numbers.brief(axes.get(1).values()[family]), Pen.series(k, 1.2));
      }
      for (boolean marginal : grid.unknown().isEmpty() ? List.of(false) : List.of(false, true)) {
        Pen pen = marginal ? Pen.series(k, 1.2).dashes() : Pen.series(k, 1.2);
        IntToDoubleFunction snr = i -> points.get(i).snr(marginal);
        var curves = solved == null ? List.of(Vectors.of(xs.length, snr)) : ends(points, marginal);
        for (double[] ys : curves) {
          shown.add(ys);
          chart.line(pen, xs, ys);
          chart.dots(pen.color(), xs, ys, 1.5, !marginal);
        }
      }
    }
    if (solved != null && families == 1) {
      legend.area("detectable, all else known", Pen.OUTER);
    }
    if (!grid.unknown().isEmpty()) {
      Pen pen = families == 1 ? Pen.series(0, 1.2) : new Pen(Color.BLACK, 1.2, false);
      legend.line("all else known", pen).line("free parameters marginalised", pen.dashes());
    }
    Variable swept = axes.get(0).variable();
    Scale x = Scale.around(Labels.safe(swept.label()), swept.logarithmic(), List.of(xs));
    if (solved == null) {
      legend.line("threshold", Pen.GUIDE);
      Scale y = Scale.around(Latex.upright("SNR"), true, shown).atMost(8, false);
      return new Sheet(List.of(chart.build("The SNR of " + subject, x, y)), 1, 340, 220);
    }
    Scale y = Scale.around(Labels.safe(solved.label()), solved.logarithmic(), shown);
    String title = "Where " + subject + " reaches SNR " + Numbers.significant(threshold, 3);
    return new Sheet(List.of(chart.build(title, x, y)), 1, 340, 220);
  }

  /** The lower ends of the ranges counted from the top, and the upper ones from the bottom. */
  private static List<double[]> ends(List<SnrGrid.Point> points, boolean marginal) {
    List<double[]> curves = new ArrayList<>();
    int most = points.stream().mapToInt(point -> point.ranges(marginal).size()).max().orElse(0);
    for (int k = 0; k < Math.min(most, MOST_RANGES); k++) {
      double[] lows = Vectors.filled(points.size(), Double.NaN);
      double[] highs = lows.clone();
      for (int i = 0; i < points.size(); i++) {
        List<DetectableRanges.Range> ranges = points.get(i).ranges(marginal);
        if (k < ranges.size()) {
          lows[i] = ranges.get(ranges.size() - 1 - k).low();
          highs[i] = ranges.get(k).high();
        }
      }
      curves.add(Vectors.map(lows, end -> Double.isFinite(end) ? end : Double.NaN));
      curves.add(Vectors.map(highs, end -> Double.isFinite(end) ? end : Double.NaN));
    }
    return curves;
  }

  /** Fills between neighbours that have equally many ranges. */
  private static void shade(Axes panel, double[] xs, List<SnrGrid.Point> points) {
    Scale y = panel.y();
    double top = y.value(y.high());
    DoubleUnaryOperator inside = value -> Math.max(y.value(y.low()), Math.min(top, value));
    for (int i = 1; i < xs.length; i++) {
      List<DetectableRanges.Range> left = points.get(i - 1).ranges(false);
      List<DetectableRanges.Range> right = points.get(i).ranges(false);
      for (int k = 0; k < left.size() && left.size() == right.size(); k++) {
        var ranges = List.of(left.get(k), right.get(k));
        double[] lows = Vectors.of(2, end -> inside.applyAsDouble(ranges.get(end).low()));
        double[] highs = Vectors.of(2, end -> inside.applyAsDouble(ranges.get(end).high()));
        panel.band(Pen.OUTER, new double[] {xs[i - 1], xs[i]}, lows, highs);
        // The line hides the seam between two pieces.
        double[] seam = {lows[1], highs[1]};
        panel.line(new Pen(Pen.OUTER, 0.8, false), Vectors.filled(2, xs[i]), seam);
      }
    }
  }
}
