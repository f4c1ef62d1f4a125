package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.relicmc.analysis.ParameterGrid;
import org.relicmc.analysis.detection.DetectableRanges;
import org.relicmc.analysis.detection.SnrGrid;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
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
    Scale y =
        Scale.between(
            Latex.ofMixed((mixed ? "background " : "") + "SNR below $f$"),
            false,
            0,
            1.08 * Math.max(threshold, Vectors.max(snr)));
    Chart chart =
        new Chart(
            "",
            Scale.around(RunPlots.FREQUENCY, true, List.of(hz)),
            y,
            new Legend().line("threshold", Pen.GUIDE),
            axes -> {
              axes.horizontal(Pen.GUIDE, threshold);
              axes.line(Pen.POSTERIOR, hz, snr);
            });
    return new Sheet(List.of(chart), 1, 360, 200);
  }

  /**
   * The SNR or the detection limit along a grid.
   *
   * @param subject what is detected
   */
  public static Plot grid(SnrGrid grid, double threshold, String subject) {
    return new Plot(
        "snr_grid", "Detectability along the grid.", true, () -> along(grid, threshold, subject));
  }

  private static Figure along(SnrGrid grid, double threshold, String subject) {
    List<ParameterGrid.Axis> axes = grid.grid().axes();
    double[] xs = axes.get(0).values();
    int families = grid.points().size() / xs.length;
    Variable solved = grid.solved();
    Legend legend = new Legend();
    List<double[]> shown =
        new ArrayList<>(solved == null ? List.of(new double[] {threshold}) : List.of());
    List<BiConsumer<Axes, Scale>> layers = new ArrayList<>();
    int[] chosen = Vectors.evenRows(families, MOST_CURVES);
    for (int k = 0; k < chosen.length; k++) {
      int family = chosen[k];
      List<SnrGrid.Point> points =
          IntStream.range(0, xs.length)
              .mapToObj(i -> grid.points().get(i * families + family))
              .toList();
      if (axes.size() > 1) {
        legend.line(
            ChainPlots.inText(axes.get(1).variable())
                + " = "
                + Numbers.brief(axes.get(1).values()[family]),
            Pen.series(k, 1.2));
      }
      for (boolean marginal : grid.unknown().isEmpty() ? List.of(false) : List.of(false, true)) {
        Pen pen = marginal ? Pen.series(k, 1.2).dashes() : Pen.series(k, 1.2);
        for (double[] ys :
            solved == null
                ? List.of(Vectors.of(xs.length, i -> points.get(i).snr(marginal)))
                : ends(points, marginal)) {
          shown.add(ys);
          layers.add(
              (panel, y) -> {
                panel.line(pen, xs, ys);
                IntStream.range(0, xs.length)
                    .forEach(i -> panel.dot(pen.color(), xs[i], ys[i], 1.5, !marginal));
              });
        }
      }
      if (solved != null && families == 1) {
        legend.area("detectable, all else known", Pen.OUTER);
        layers.add(0, (panel, y) -> shade(panel, y, xs, points));
      }
    }
    if (!grid.unknown().isEmpty()) {
      Pen pen = families == 1 ? Pen.series(0, 1.2) : new Pen(Color.BLACK, 1.2, false);
      legend.line("all else known", pen).line("free parameters marginalised", pen.dashes());
    }
    if (solved == null) {
      legend.line("threshold", Pen.GUIDE);
      layers.add(0, (panel, y) -> panel.horizontal(Pen.GUIDE, threshold));
    }
    Scale y =
        solved == null
            ? Scale.around(Latex.upright("SNR"), true, shown).atMost(8, false)
            : Scale.around(Labels.safe(solved.label()), solved.logarithmic(), shown);
    Variable x = axes.get(0).variable();
    String title =
        solved == null
            ? "The SNR of " + subject
            : "Where " + subject + " reaches SNR " + Numbers.significant(threshold, 3);
    return new Sheet(
        List.of(
            new Chart(
                title,
                Scale.around(Labels.safe(x.label()), x.logarithmic(), List.of(xs)),
                y,
                legend,
                panel -> layers.forEach(layer -> layer.accept(panel, y)))),
        1,
        340,
        220);
  }

  /** The lower ends of the ranges counted from the top, and the upper ones from the bottom. */
  private static List<double[]> ends(List<SnrGrid.Point> points, boolean marginal) {
    List<double[]> curves = new ArrayList<>();
    int most = points.stream().mapToInt(point -> point.ranges(marginal).size()).max().orElse(0);
    for (int k = 0; k < Math.min(most, MOST_RANGES); k++) {
      for (boolean low : List.of(true, false)) {
        int rank = k;
        curves.add(
            Vectors.of(
                points.size(),
                i -> {
                  List<DetectableRanges.Range> ranges = points.get(i).ranges(marginal);
                  double end =
                      rank >= ranges.size()
                          ? Double.NaN
                          : low
                              ? ranges.get(ranges.size() - 1 - rank).low()
                              : ranges.get(rank).high();
                  return Double.isFinite(end) ? end : Double.NaN;
                }));
      }
    }
    return curves;
  }

  /** Fills between neighbours that have equally many ranges. */
  private static void shade(Axes panel, Scale y, double[] xs, List<SnrGrid.Point> points) {
    DoubleUnaryOperator inside =
        value -> Math.max(y.value(y.low()), Math.min(y.value(y.high()), value));
    for (int i = 1; i < xs.length; i++) {
      List<DetectableRanges.Range> left = points.get(i - 1).ranges(false);
      List<DetectableRanges.Range> right = points.get(i).ranges(false);
      for (int k = 0; k < left.size() && left.size() == right.size(); k++) {
        double[] lows = Vectors.map(new double[] {left.get(k).low(), right.get(k).low()}, inside);
        double[] highs =
            Vectors.map(new double[] {left.get(k).high(), right.get(k).high()}, inside);
        panel.band(Pen.OUTER, new double[] {xs[i - 1], xs[i]}, lows, highs);
        // The line hides the seam between two pieces.
        panel.line(
            new Pen(Pen.OUTER, 0.8, false),
            Vectors.filled(2, xs[i]),
            new double[] {lows[1], highs[1]});
      }
    }
  }
}
