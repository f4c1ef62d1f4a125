package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.DataSet;
import org.relicmc.io.text.Latex;
import org.relicmc.model.Truth;
import org.relicmc.numerics.Vectors;
import org.relicmc.series.Blocks;
import org.relicmc.series.Cells;
import org.relicmc.series.Reduction;

/** What a time series gave: its spectrum over the model's, and the time that was kept. */
public final class SeriesPlot {
  private static final int MOST_POINTS = 120;
  private static final Color KEPT = new Color(0xE3EEF6);

  private SeriesPlot() {}

  /** A plot for each data set that was read from a series, over the model at these values. */
  public static List<Plot> atBestFit(Experiment experiment, double[] values) {
    return of(experiment, Truth.of(experiment.model(), values), "the best fit");
  }

  /** A plot for each data set that was read from a series, over what {@code model} names. */
  public static List<Plot> of(Experiment experiment, Truth expected, String model) {
    List<Plot> plots = new ArrayList<>();
    for (int d : experiment.where(set -> set.reduction().isPresent())) {
      DataSet set = experiment.dataSets().get(d);
      String kept = set.reduction().orElseThrow().account();
      String caption =
          "The measured power over " + model + ", and the time that was kept: " + kept + ".";
      String stem = experiment.numbered("series", d);
      plots.add(new Plot(stem, caption, true, () -> sheet(set, expected, model)));
    }
    return plots;
  }

  private static Figure sheet(DataSet set, Truth expected, String model) {
    Reduction reduction = set.reduction().orElseThrow();
    List<double[]> power =
        set.series().orElseThrow().expected(set.survey().orElseThrow().instrument(), expected);
    return new Sheet(List.of(spectrum(reduction, power, model), time(reduction)), 1, 430, 170);
  }

  /** An empty chart whose legend names the outputs. */
  private static ChartBuilder outputs(Reduction reduction) {
    ChartBuilder chart = new ChartBuilder();
    List<String> names = reduction.outputs().names();
    String kind = reduction.outputs().paired() ? " detector" : "";
    for (int c = 0; c < names.size(); c++) {
      chart.legend().line(names.get(c) + kind, Pen.series(c, 1));
    }
    return chart;
  }

  /** Neighbouring cells are joined, evenly in ln f, but never across what was left out. */
  private static int[] groups(Cells cells) {
    double step = Math.log(cells.band().highHz() / cells.band().lowHz()) / MOST_POINTS;
    double[] level =
        Vectors.map(cells.centresHz(), hz -> Math.log(hz / cells.band().lowHz()) / step);
    IntPredicate starts =
        i ->
            (int) level[i] != (int) level[i - 1]
                || cells.lowHz(i) > cells.highHz(i - 1) * (1 + 1e-9);
    int end = cells.size();
    return IntStream.rangeClosed(0, end)
        .filter(i -> i == 0 || i == end || starts.test(i))
        .toArray();
  }

  private static Sheet.Chart spectrum(Reduction reduction, List<double[]> expected, String model) {
    Cells cells = reduction.cells();
    int[] first = groups(cells);
    int count = first.length - 1;
    double[] hz =
        Vectors.of(count, g -> Math.sqrt(cells.lowHz(first[g]) * cells.highHz(first[g + 1] - 1)));
    double[] width = Vectors.of(count, g -> cells.highHz(first[g + 1] - 1) - cells.lowHz(first[g]));
    double[] sigma = Vectors.map(width, df -> 1 / Math.sqrt(df * reduction.blocks().keptSeconds()));
    double[] low = Vectors.map(sigma, error -> Math.max(0.1, 1 - 2 * error));
    double[] high = Vectors.map(sigma, error -> 1 + 2 * error);
    ChartBuilder chart = outputs(reduction);
    chart.legend().area("$2\\sigma$ of scatter", Pen.OUTER);
    chart.band(Pen.OUTER, hz, low, high);
    chart.horizontal(Pen.GUIDE, 1);
    List<double[]> shown = new ArrayList<>(List.of(low, high));
    for (int c = 0; c < expected.size(); c++) {
      double[] power = reduction.power()[c];
      double[] mean = expected.get(c);
      double[] weighted = Vectors.of(cells.size(), i -> cells.widthsHz()[i] * power[i] / mean[i]);
      double[] ratios =
          Vectors.of(count, g -> Arrays.stream(weighted, first[g], first[g + 1]).sum() / width[g]);
      chart
          .named(reduction.outputs().names().get(c))
          .dots(Pen.series(c, 1).color(), hz, ratios, 1.4, true);
      shown.add(ratios);
    }
    Scale x = Scale.between(RunPlots.FREQUENCY, true, cells.band().lowHz(), cells.band().highHz());
    return chart.build("The spectrum over " + model, x, ratio(shown));
  }

  private static Scale ratio(List<double[]> columns) {
    double most = columns.stream().mapToDouble(Vectors::max).reduce(1, Math::max);
    double least = columns.stream().mapToDouble(Vectors::min).reduce(1, Math::min);
    List<double[]> shown = new ArrayList<>(columns);
    shown.add(new double[] {0.999, 1.001});
    return Scale.around(Latex.upright("ratio"), most > 5 * least, shown);
  }

  private static Sheet.Chart time(Reduction reduction) {
    Blocks blocks = reduction.blocks();
    double start = blocks.timeline().startSeconds();
    List<double[]> days = new ArrayList<>();
    for (var block : blocks.all()) {
      double[] ends = {block.startSeconds(), block.startSeconds() + blocks.seconds(block)};
      days.add(Vectors.map(ends, seconds -> (seconds - start) / 86_400));
    }
    List<double[]> levels =
        IntStream.range(0, reduction.power().length).mapToObj(reduction::relativeLevels).toList();
    Scale height = ratio(levels);
    ChartBuilder chart = outputs(reduction);
    chart.legend().area("Time kept", KEPT);
    double[] bottom = Vectors.filled(2, height.value(height.low()));
    double[] top = Vectors.filled(2, height.value(height.high()));
    double rowDays = blocks.timeline().intervalSeconds() / 86_400;
    int first = 0;
    for (int b = 0; b < days.size(); b++) {
      if (b == days.size() - 1 || days.get(b + 1)[0] - days.get(b)[1] > rowDays) {
        chart.band(KEPT, new double[] {days.get(first)[0], days.get(b)[1]}, bottom, top);
        first = b + 1;
      }
    }
    chart.horizontal(Pen.GUIDE, 1);
    for (int c = 0; c < levels.size(); c++) {
      for (int b = 0; b < days.size(); b++) {
        chart.line(Pen.series(c, 1.2), days.get(b), Vectors.filled(2, levels.get(c)[b]));
      }
    }
    double span = blocks.timeline().spanSeconds() / 86_400;
    Scale x = Scale.between(Latex.upright("days from the first row"), false, 0, span);
    return chart.build("The power of each block over the mean", x, height);
  }
}
