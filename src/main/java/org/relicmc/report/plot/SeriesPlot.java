package org.relicmc.report.plot;

import java.awt.Color;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /**
   * One plot for each data set that was read from a series.
   *
   * @param model says in words what is expected
   */
  public static List<Plot> of(Experiment experiment, Truth expected, String model) {
    List<DataSet> sets = experiment.dataSets();
    return IntStream.range(0, sets.size())
        .filter(d -> sets.get(d).reduction().isPresent())
        .mapToObj(
            d -> {
              DataSet set = sets.get(d);
              Reduction reduction = set.reduction().orElseThrow();
              return new Plot(
                  experiment.numbered("series", d),
                  "The measured power over %s, and the time that was kept: %s."
                      .formatted(model, reduction.account()),
                  true,
                  () ->
                      new Sheet(
                          List.of(
                              spectrum(
                                  reduction,
                                  set.series()
                                      .orElseThrow()
                                      .expected(set.survey().orElseThrow().instrument(), expected),
                                  model),
                              time(reduction)),
                          1,
                          430,
                          170));
            })
        .toList();
  }

  private static Legend outputs(Reduction reduction) {
    Legend legend = new Legend();
    List<String> names = reduction.outputs().names();
    IntStream.range(0, names.size())
        .forEach(
            c ->
                legend.line(
                    names.get(c) + (reduction.outputs().paired() ? " detector" : ""),
                    Pen.series(c, 1)));
    return legend;
  }

  /** Neighbouring cells are joined, evenly in ln f, but never across what was left out. */
  private static int[] groups(Cells cells) {
    double step = Math.log(cells.band().highHz() / cells.band().lowHz()) / MOST_POINTS;
    IntUnaryOperator group =
        i -> (int) (Math.log(cells.centresHz()[i] / cells.band().lowHz()) / step);
    return IntStream.rangeClosed(0, cells.size())
        .filter(
            i ->
                i == 0
                    || i == cells.size()
                    || group.applyAsInt(i) != group.applyAsInt(i - 1)
                    || cells.lowHz(i) > cells.highHz(i - 1) * (1 + 1e-9))
        .toArray();
  }

  private static Sheet.Chart spectrum(Reduction reduction, List<double[]> expected, String model) {
    Cells cells = reduction.cells();
    int[] first = groups(cells);
    int count = first.length - 1;
    double[] hz =
        Vectors.of(count, g -> Math.sqrt(cells.lowHz(first[g]) * cells.highHz(first[g + 1] - 1)));
    double[] width = Vectors.of(count, g -> cells.highHz(first[g + 1] - 1) - cells.lowHz(first[g]));
    double[] sigma =
        Vectors.map(width, own -> 1 / Math.sqrt(own * reduction.blocks().keptSeconds()));
    List<double[]> ratios =
        IntStream.range(0, expected.size())
            .mapToObj(
                c ->
                    Vectors.of(
                        count,
                        g ->
                            IntStream.range(first[g], first[g + 1])
                                    .mapToDouble(
                                        i ->
                                            cells.widthsHz()[i]
                                                * reduction.power()[c][i]
                                                / expected.get(c)[i])
                                    .sum()
                                / width[g]))
            .toList();
    double[] low = Vectors.map(sigma, own -> Math.max(0.1, 1 - 2 * own));
    double[] high = Vectors.map(sigma, own -> 1 + 2 * own);
    return new Sheet.Chart(
        "The spectrum over " + model,
        Scale.between(RunPlots.FREQUENCY, true, cells.band().lowHz(), cells.band().highHz()),
        ratio(Stream.concat(ratios.stream(), Stream.of(low, high)).toList()),
        outputs(reduction).area("$2\\sigma$ of scatter", Pen.OUTER),
        axes -> {
          axes.band(Pen.OUTER, hz, low, high);
          axes.horizontal(Pen.GUIDE, 1);
          for (int c = 0; c < ratios.size(); c++) {
            for (int g = 0; g < count; g++) {
              axes.dot(Pen.series(c, 1).color(), hz[g], ratios.get(c)[g], 1.4, true);
            }
          }
        });
  }

  private static Scale ratio(List<double[]> columns) {
    double most = columns.stream().mapToDouble(Vectors::max).reduce(1, Math::max);
    double least = columns.stream().mapToDouble(Vectors::min).reduce(1, Math::min);
    return Scale.around(
        Latex.upright("ratio"),
        most > 5 * least,
        Stream.concat(columns.stream(), Stream.of(new double[] {0.999, 1.001})).toList());
  }

  private static Sheet.Chart time(Reduction reduction) {
    Blocks blocks = reduction.blocks();
    double start = blocks.timeline().startSeconds();
    List<double[]> days =
        blocks.all().stream()
            .map(
                block ->
                    Vectors.map(
                        new double[] {0, blocks.seconds(block)},
                        seconds -> (block.startSeconds() + seconds - start) / 86_400))
            .toList();
    List<double[]> levels =
        IntStream.range(0, reduction.power().length).mapToObj(reduction::relativeLevels).toList();
    Scale height = ratio(levels);
    return new Sheet.Chart(
        "The power of each block over the mean",
        Scale.between(
            Latex.upright("days from the first row"),
            false,
            0,
            blocks.timeline().spanSeconds() / 86_400),
        height,
        outputs(reduction).area("Time kept", KEPT),
        axes -> {
          double from = days.get(0)[0];
          for (int b = 0; b < days.size(); b++) {
            if (b == days.size() - 1
                || days.get(b + 1)[0] - days.get(b)[1]
                    > blocks.timeline().intervalSeconds() / 86_400) {
              axes.band(
                  KEPT,
                  new double[] {from, days.get(b)[1]},
                  Vectors.filled(2, height.value(height.low())),
                  Vectors.filled(2, height.value(height.high())));
              from = days.get(Math.min(b + 1, days.size() - 1))[0];
            }
          }
          axes.horizontal(Pen.GUIDE, 1);
          for (int c = 0; c < levels.size(); c++) {
            for (int b = 0; b < days.size(); b++) {
              axes.line(Pen.series(c, 1.2), days.get(b), Vectors.filled(2, levels.get(c)[b]));
            }
          }
        });
  }
}
