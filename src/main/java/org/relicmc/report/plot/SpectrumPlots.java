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
      Color own = values[i] < 0 ? Pen.VERMILION : Pen.BLUE;
      double size = Math.abs(values[i]);
      if (few && axes.y().coordinate(size) < axes.y().high()) {
        axes.line(
            new Pen(own, 0.6, false),
            new double[] {hz[i], hz[i]},
            new double[] {size - sigma[i], size + sigma[i]});
      }
      axes.dot(own, hz[i], size, few ? 1.8 : 0.7, values[i] >= 0 || !few);
    }
  }

  public static Plot spectrum(SpectrumEstimate estimate) {
    return new Plot("spectrum", "The estimated spectrum.", true, () -> sheet(estimate));
  }

  private static Figure sheet(SpectrumEstimate estimate) {
    Table table = estimate.table();
    List<Chart> charts = new ArrayList<>();
    charts.add(
        estimates(
            "The " + estimate.method().name().toLowerCase(Locale.ROOT) + " estimator",
            table,
            table));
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

  private static Scale powers(Table main) {
    List<double[]> columns =
        new ArrayList<>(
            List.of(
                Vectors.map(main.column("strain_power"), Math::abs),
                main.column("strain_power_sigma")));
    if (main.has("true_strain_power")) {
      double floor = Vectors.min(main.column("strain_power_sigma")) / 1e3;
      columns.add(Vectors.map(main.column("true_strain_power"), power -> Math.max(floor, power)));
    }
    return Scale.around(STRAIN_POWER, true, columns).atMost(16, true);
  }

  private static Chart estimates(String title, Table table, Table main) {
    double[] hz = table.column("frequency");
    Pen noise = new Pen(Pen.GREEN, 0.8, false);
    Legend legend =
        new Legend()
            .dot("positive", Pen.BLUE, true)
            .dot("negative", Pen.VERMILION, hz.length > MOST_BARS)
            .line("$1\\sigma$ error", noise);
    return new Chart(
        title,
        frequencies(main),
        powers(main),
        withTruth(legend, main),
        axes -> {
          signedPoints(axes, hz, table.column("strain_power"), table.column("strain_power_sigma"));
          axes.line(noise, hz, table.column("strain_power_sigma"));
          truth(axes, main);
        });
  }

  private static Legend withTruth(Legend legend, Table main) {
    return main.has("true_strain_power") ? legend.line("truth", Pen.TRUTH) : legend;
  }

  private static void truth(Axes axes, Table main) {
    if (main.has("true_strain_power")) {
      axes.line(Pen.TRUTH, main.column("frequency"), main.column("true_strain_power"));
    }
  }

  private static Chart pulls(Table table) {
    double[] hz = table.column("frequency");
    boolean known = table.has("true_omega");
    double[] pulls =
        Vectors.of(
            hz.length,
            i ->
                (table.column("omega")[i] - (known ? table.column("true_omega")[i] : 0))
                    / table.column("omega_sigma")[i]);
    Scale y =
        Scale.around(
            Latex.ofMixed(known ? "(estimate $-$ truth) / $\\sigma$" : "estimate / $\\sigma$"),
            false,
            List.of(pulls, new double[] {-3, 3}));
    return new Chart(
        "",
        frequencies(table),
        y,
        new Legend(),
        axes -> {
          axes.horizontal(Pen.GUIDE, 0);
          for (int i = 0; i < hz.length; i++) {
            axes.dot(Pen.BLUE, hz[i], pulls[i], hz.length <= MOST_BARS ? 1.8 : 0.7, true);
          }
        });
  }

  private static Chart iterations(Table iterations, Table main) {
    List<String> names = iterations.names();
    int last = names.size() - 1;
    int[] shown =
        IntStream.rangeClosed(1, last).filter(k -> k < MOST_ITERATIONS - 2 || k == last).toArray();
    Legend legend = new Legend();
    IntStream.range(0, shown.length)
        .forEach(k -> legend.line("iteration " + shown[k], Pen.series(k, 0.8)));
    return new Chart(
        "The size of the estimate after each iteration",
        frequencies(main),
        powers(main),
        withTruth(legend, main),
        axes -> {
          for (int k = 0; k < shown.length; k++) {
            double[] sizes = Vectors.map(iterations.column(names.get(shown[k])), Math::abs);
            axes.line(Pen.series(k, 0.8), main.column("frequency"), sizes);
          }
          truth(axes, main);
        });
  }
}
