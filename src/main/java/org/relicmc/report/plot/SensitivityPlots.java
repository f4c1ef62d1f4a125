package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.report.text.SensitivityTable;
import org.relicmc.support.Numbers;

/** The picture of sensitivity curves, drawn from their table. */
public record SensitivityPlots(Sensitivity curves, Table table) {
  /** More channels or pairs than this are drawn in grey, so that the legend fits. */
  private static final int MOST_NAMED = 10;

  /** The longest list of names in a legend, in characters. */
  private static final int LONGEST_CAPTION = 40;

  private static final Pen OTHERS = new Pen(new Color(0xC8C8C8), 0.5, false);
  private static final Color TOGETHER = new Color(0x5D3A9B);

  private record Line(String caption, double[] values, Pen pen) {}

  public static Plot of(String stem, Sensitivity curves) {
    SensitivityPlots plots = new SensitivityPlots(curves, SensitivityTable.of(curves));
    return new Plot(stem, "Sensitivity, response, noise and overlap.", true, plots::sheet);
  }

  private Figure sheet() {
    List<Chart> charts = new ArrayList<>();
    charts.add(levels(SensitivityTable.STRAIN, "S^{1/2}\\ \\mathrm{[Hz}^{-1/2}\\mathrm{]}", 7));
    charts.add(levels(SensitivityTable.OMEGA, "\\Omega_\\mathrm{GW}", 12));
    charts.add(levels(SensitivityTable.H2_OMEGA, "h^2 \\Omega_\\mathrm{GW}", 12));
    if (!curves.channels().isEmpty()) {
      List<Line> responses = members(curves.channels().keySet(), "_response");
      List<Line> noises = members(curves.channels().keySet(), "_noise");
      charts.add(chart("", responses, range("R", responses).atMost(10, false)));
      charts.add(chart("", noises, range("S_n\\ \\mathrm{[1/Hz]}", noises).atMost(12, true)));
    }
    if (!curves.overlaps().isEmpty()) {
      List<Line> overlaps = members(curves.overlaps().keySet(), "_gamma");
      List<double[]> shown =
          Stream.concat(overlaps.stream().map(Line::values), Stream.of(new double[] {0})).toList();
      charts.add(chart("", overlaps, Scale.around("\\gamma", false, shown)));
    }
    return new Sheet(charts, 1, 400, 190);
  }

  /** The channels, the data set and the signal in one unit, over at most so many decades. */
  private Chart levels(String ending, String label, double decades) {
    List<Line> lines = members(curves.channels().keySet(), ending);
    BiConsumer<String, Pen> add =
        (stem, pen) -> {
          if (table.has(stem + ending)) {
            String caption =
                SensitivityTable.caption(stem, table).replace("signal_", "").replace('_', ' ');
            lines.add(new Line(caption, table.column(stem + ending), pen));
          }
        };
    String together = curves.ofNetwork() ? SensitivityTable.NETWORK : Sensitivity.PAIR;
    add.accept(together, new Pen(TOGETHER, 1, false));
    add.accept(SensitivityTable.UNDER_FOREGROUNDS, new Pen(new Color(0x8C510A), 1.6, true));
    add.accept(SensitivityTable.POWER_LAW, new Pen(TOGETHER, 1.6, true));
    Scale y = range(label, lines).atMost(decades, true);
    Pen signal = new Pen(Color.BLACK, 1.4, false);
    add.accept(table.has("signal_background" + ending) ? "signal_background" : "signal", signal);
    add.accept("signal_foreground", signal.dashes());
    String snr = Numbers.significant(curves.threshold(), 3);
    boolean first = ending.equals(SensitivityTable.STRAIN);
    return chart(first ? "Power laws are integrated to an SNR of " + snr : "", lines, y);
  }

  /** The columns of some channels or pairs. Those that coincide are one line, with every name. */
  private List<Line> members(Set<String> names, String ending) {
    List<double[]> columns = new ArrayList<>();
    List<List<String>> owners = new ArrayList<>();
    for (String name : names) {
      double[] column = table.column(SensitivityTable.stem(name) + ending);
      int same = (int) columns.stream().takeWhile(earlier -> !coincide(earlier, column)).count();
      if (same == columns.size()) {
        columns.add(column);
        owners.add(new ArrayList<>());
      }
      owners.get(same).add(name.replace('_', ' '));
    }
    List<Line> lines = new ArrayList<>();
    int others = owners.stream().skip(MOST_NAMED).mapToInt(List::size).sum();
    for (int k = 0; k < columns.size(); k++) {
      String caption =
          k < MOST_NAMED ? caption(owners.get(k)) : k == MOST_NAMED ? others + " more" : "";
      lines.add(new Line(caption, columns.get(k), k < MOST_NAMED ? Pen.series(k, 1) : OTHERS));
    }
    return lines;
  }

  private static boolean coincide(double[] first, double[] second) {
    return IntStream.range(0, first.length)
        .allMatch(i -> Math.abs(first[i] - second[i]) <= 1e-6 * Math.abs(first[i]));
  }

  private static String caption(List<String> names) {
    String all = String.join(", ", names);
    String brief = names.get(0) + " and " + (names.size() - 1) + " more like it";
    return names.size() == 1 || all.length() <= LONGEST_CAPTION ? all : brief;
  }

  private Chart chart(String title, List<Line> lines, Scale y) {
    double[] hz = curves.hz();
    ChartBuilder chart = new ChartBuilder();
    lines.stream()
        .filter(line -> !line.caption().isEmpty())
        .forEach(line -> chart.legend().line(line.caption(), line.pen()));
    lines.stream()
        .sorted(Comparator.comparing(line -> !line.pen().equals(OTHERS)))
        .forEach(line -> chart.line(line.pen(), hz, line.values()));
    return chart.build(title, Scale.between(RunPlots.FREQUENCY, true, hz[0], hz[hz.length - 1]), y);
  }

  /** A range for curves that may plunge to zero here and there. */
  private static Scale range(String label, List<Line> lines) {
    List<double[]> ends = new ArrayList<>();
    for (Line line : lines) {
      Ranking ranking =
          Ranking.of(Vectors.map(line.values(), v -> Double.isFinite(v) ? v : Double.MAX_VALUE));
      ends.add(new double[] {ranking.quantile(0.02) / 10, ranking.quantile(0.98)});
    }
    return Scale.around(label, true, ends);
  }
}
