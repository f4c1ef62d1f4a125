package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;

/** The pictures of spectrum estimates. */
public final class SpectrumPlots {
  private static final String STRAIN_POWER = "S_h\\ \\mathrm{[1/Hz]}";

  /** With more points than this, error bars would hide everything. */
  private static final int MOST_BARS = 400;

  private static final int MOST_ITERATIONS = 7;

  private SpectrumPlots() {}

  /** Points on a logarithmic axis: a negative one is an open mark at its size, never left out. */
  private static void signedPoints(Axes axes, double[] hz, double[] values, double[] sigma) {
    boolean few = hz.length <= MOST_BARS;
    for (int i = 0; i < hz.length; i++) {
      Color color = values[i] < 0 ? Pen.VERMILION : Pen.BLUE;
      double size = Math.abs(values[i]);
      if (few && axes.y().coordinate(size) < axes.y().high()) {
        double[] bar = {size - sigma[i], size + sigma[i]};
        axes.named("error bar").line(new Pen(color, 0.6, false), new double[] {hz[i], hz[i]}, bar);
      }
      axes.dot(color, hz[i], size, few ? 1.8 : 0.7, values[i] >= 0 || !few);
    }
  }

  public static Plot spectrum(SpectrumEstimate estimate) {
    return new Plot("spectrum", "The estimated spectrum.", true, () -> sheet(estimate));
  }

  private static Figure sheet(SpectrumEstimate estimate) {
    Table table = estimate.table();
    List<Chart> charts = new ArrayList<>();
    String method = estimate.method().name().toLowerCase(Locale.ROOT);
    charts.add(estimates("The " + method + " estimator", table, table));
    charts.add(pulls(table));
    for (var other : estimate.byRealisations().entrySet()) {
      String title = other.getKey() + " simulated realisations";
      charts.add(estimates(title, estimate.table(other.getValue()), table));
    }
    if (!estimate.iterations().isEmpty()) {
      charts.add(iterations(estimate.iterationTable(), table));
    }
    return new Sheet(charts, 1, 400, 190);
  }

  private static Scale frequencies(Table table) {
    return Scale.around(RunPlots.FREQUENCY, true, List.of(table.column("frequency")));
  }

  /** Finishes a chart of S_h, with any truth on top and with the scales of the main estimate. */
  private static Chart withTruth(ChartBuilder chart, String title, Table main) {
    double[] sizes = Vectors.map(main.column("strain_power"), Math::abs);
    double[] sigma = main.column("strain_power_sigma");
    List<double[]> shown = new ArrayList<>(List.of(sizes, sigma));
    if (main.has("true_strain_power")) {
      double[] truth = main.column("true_strain_power");
      chart.legend().line("truth", Pen.TRUTH);
      chart.line(Pen.TRUTH, main.column("frequency"), truth);
      double floor = Vectors.min(sigma) / 1e3;
      shown.add(Vectors.map(truth, power -> Math.max(floor, power)));
    }
    Scale y = Scale.around(STRAIN_POWER, true, shown).atMost(16, true);
    return chart.build(title, frequencies(main), y);
  }

  private static Chart estimates(String title, Table table, Table main) {
    double[] hz = table.column("frequency");
    double[] sigma = table.column("strain_power_sigma");
    Pen noise = new Pen(Pen.GREEN, 0.8, false);
    ChartBuilder chart = new ChartBuilder();
    chart.legend().dot("positive", Pen.BLUE, true);
    chart.legend().dot("negative", Pen.VERMILION, hz.length > MOST_BARS);
    chart.legend().line("$1\\sigma$ error", noise);
    chart.draw(axes -> signedPoints(axes, hz, table.column("strain_power"), sigma));
    chart.line(noise, hz, sigma);
    return withTruth(chart, title, main);
  }

  private static Chart pulls(Table table) {
    double[] hz = table.column("frequency");
    boolean known = table.has("true_omega");
    double[] omega = table.column("omega");
    double[] truth = known ? table.column("true_omega") : new double[hz.length];
    double[] pulls =
        Vectors.of(hz.length, i -> (omega[i] - truth[i]) / table.column("omega_sigma")[i]);
    ChartBuilder chart = new ChartBuilder();
    chart.horizontal(Pen.GUIDE, 0);
    chart.named("pull").dots(Pen.BLUE, hz, pulls, hz.length <= MOST_BARS ? 1.8 : 0.7, true);
    String label = known ? "(estimate $-$ truth) / $\\sigma$" : "estimate / $\\sigma$";
    Scale y = Scale.around(Latex.ofMixed(label), false, List.of(pulls, new double[] {-3, 3}));
    return chart.build("", frequencies(table), y);
  }

  private static Chart iterations(Table iterations, Table main) {
    List<String> names = iterations.names();
    int last = names.size() - 1;
    int[] shown =
        IntStream.rangeClosed(1, last).filter(k -> k < MOST_ITERATIONS - 2 || k == last).toArray();
    ChartBuilder chart = new ChartBuilder();
    for (int k = 0; k < shown.length; k++) {
      double[] sizes = Vectors.map(iterations.column(names.get(shown[k])), Math::abs);
      chart.legend().line("iteration " + shown[k], Pen.series(k, 0.8));
      chart.line(Pen.series(k, 0.8), main.column("frequency"), sizes);
    }
    return withTruth(chart, "The size of the estimate after each iteration", main);
  }
}
