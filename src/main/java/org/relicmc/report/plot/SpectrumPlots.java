package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.report.text.SensitivityTable;

/** The pictures of spectrum estimates and of sensitivity curves. */
public final class SpectrumPlots {
  private static final String STRAIN_POWER = "S_h\\ \\mathrm{[1/Hz]}";

  /** With more points than this, error bars would hide everything. */
  private static final int MOST_BARS = 400;

  private static final int MOST_ITERATIONS = 7;

  private SpectrumPlots() {}

  /** Points on a logarithmic axis: a negative one is an open mark at its size, never left out. */
  static void signedPoints(Axes axes, Color color, double[] hz, double[] values, double[] sigma) {
    boolean few = hz.length <= MOST_BARS;
    for (int i = 0; i < hz.length; i++) {
      Color own = values[i] < 0 ? Pen.VERMILION : color;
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
          signedPoints(
              axes, Pen.BLUE, hz, table.column("strain_power"), table.column("strain_power_sigma"));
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

  /** The curves of {@link SensitivityTable}, grouped by the endings of their names. */
  public static Plot sensitivity(String stem, Table table) {
    return new Plot(stem, "Sensitivity, response, noise and overlap.", true, () -> families(table));
  }

  private static Figure families(Table table) {
    Stream<Optional<Chart>> charts =
        Stream.of(
            family(table, SensitivityTable.STRAIN, "S^{1/2}\\ \\mathrm{[Hz}^{-1/2}\\mathrm{]}", 7),
            family(table, SensitivityTable.OMEGA, "\\Omega_\\mathrm{GW}", 12),
            family(table, "_response", "R", 10),
            family(table, "_noise", "S_n\\ \\mathrm{[1/Hz]}", 12),
            family(table, "_gamma", "\\gamma", 0));
    return new Sheet(charts.flatMap(Optional::stream).toList(), 1, 400, 190);
  }

  /** The columns with one ending, over at most so many decades; 0 decades is a linear axis. */
  private static Optional<Chart> family(Table table, String ending, String label, double decades) {
    // E repeats A, and the run's own pair is among the others when there are any.
    boolean triangle = table.has("one_triangle_computed_gamma");
    List<String> names =
        table.names().stream()
            .filter(
                name ->
                    name.endsWith(ending)
                        && !name.startsWith("E_")
                        && !(name.equals("signal" + ending)
                            && table.has("signal_background" + ending))
                        && !(triangle && name.equals("pair_gamma")))
            .toList();
    if (names.isEmpty()) {
      return Optional.empty();
    }
    double[] hz = table.column("frequency");
    Legend legend = new Legend();
    List<Pen> pens = new ArrayList<>();
    for (String name : names) {
      Pen pen =
          name.startsWith("signal") ? new Pen(Color.BLACK, 1.4, false) : Pen.series(pens.size(), 1);
      pens.add(
          name.contains("published")
                  || name.contains(SensitivityTable.POWER_LAW)
                  || name.contains("_foreground")
              ? pen.dashes()
              : pen);
      legend.line(
          SensitivityTable.caption(name.substring(0, name.length() - ending.length()), table)
              .replace("signal_", "")
              .replace('_', ' ')
              .replaceFirst("^A$", "A and E"),
          pens.get(pens.size() - 1));
    }
    List<double[]> columns = names.stream().map(table::column).toList();
    Scale y =
        decades == 0
            ? Scale.around(label, false, columns)
            : levels(table, names, label).atMost(decades, !ending.equals("_response"));
    return Optional.of(
        new Chart(
            "",
            Scale.between(RunPlots.FREQUENCY, true, hz[0], hz[hz.length - 1]),
            y,
            legend,
            axes ->
                IntStream.range(0, names.size())
                    .forEach(k -> axes.line(pens.get(k), hz, columns.get(k)))));
  }

  /** A range for curves that may plunge to zero here and there, or include a very faint signal. */
  private static Scale levels(Table table, List<String> names, String label) {
    List<double[]> ends = new ArrayList<>();
    for (String name : names) {
      Ranking ranking =
          Ranking.of(
              Arrays.stream(table.column(name))
                  .map(v -> Double.isFinite(v) ? v : Double.MAX_VALUE)
                  .toArray());
      if (!name.startsWith("signal")) {
        ends.add(new double[] {ranking.quantile(0.02) / 10, ranking.quantile(0.98)});
      }
    }
    return Scale.around(label, true, ends);
  }
}
