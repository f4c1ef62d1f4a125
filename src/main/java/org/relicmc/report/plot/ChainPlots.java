package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.SampleSet;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.diagnostics.Autocorrelation;
import org.relicmc.inference.diagnostics.Draws;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Ranking;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.support.Numbers;

/** The pictures of a set of chains. */
public final class ChainPlots {
  private static final int TRACE_POINTS = 500;
  private static final int RANK_BINS = 20;
  private static final int MOST_CHAINS = 14;

  private ChainPlots() {}

  /**
   * The corner, the traces with the ranks, and the autocorrelation, for some columns. Weighted
   * draws have only the first.
   */
  public static List<Plot> of(Summary summary, List<SampleSet.Column> columns, Corner corner) {
    List<Plot> plots =
        List.of(
            new Plot(
                "corner",
                "The posterior's 68% and 95% regions and its marginals, each scaled to its peak.",
                true,
                () -> new CornerFigure(corner, remarks(summary))),
            new Plot(
                "traces",
                "The path of one walker of each chain, and the ranks of each chain's samples among"
                    + " all. Chains that agree have flat ranks.",
                false,
                () -> traces(summary.samples(), columns)),
            new Plot(
                "autocorrelation",
                "The autocorrelation along the walkers' paths.",
                false,
                () -> autocorrelation(summary, columns)));
    return summary.samples().independent() ? plots.subList(0, 1) : plots;
  }

  static List<String> remarks(Summary summary) {
    return summary.converged()
        ? List.of()
        : List.of(
            summary.samples().independent()
                ? "The draws are too few."
                : "The chains have not converged.");
  }

  static String inText(Variable variable) {
    return "$" + Labels.safe(variable.label()).replace("\\$", "") + "$";
  }

  private static Figure traces(SampleSet samples, List<SampleSet.Column> columns) {
    int chains = Math.min(MOST_CHAINS, samples.chains());
    Draws layout = samples.draws(columns.get(0).values());
    List<int[]> stored =
        IntStream.range(0, chains)
            .mapToObj(c -> Vectors.evenRows(layout.steps(c), TRACE_POINTS))
            .toList();
    List<double[]> times =
        stored.stream()
            .map(steps -> Vectors.of(steps.length, i -> (double) steps[i] * samples.thin()))
            .toList();
    double last = times.stream().mapToDouble(Vectors::max).max().orElseThrow();
    Legend legend = new Legend();
    IntStream.range(0, chains).forEach(c -> legend.line("chain " + (c + 1), Pen.series(c, 1.2)));
    List<Chart> charts = new ArrayList<>();
    for (SampleSet.Column column : columns) {
      Draws draws = samples.draws(column.values());
      List<double[]> paths =
          IntStream.range(0, chains)
              .mapToObj(
                  c ->
                      Vectors.of(
                          stored.get(c).length,
                          i ->
                              draws
                                  .values()[
                                  (draws.start(c) + stored.get(c)[i]) * samples.walkers()]))
              .toList();
      charts.add(
          new Chart(
              "",
              Scale.between(Latex.upright("step"), false, 0, last),
              Scale.around(
                  Labels.safe(column.variable().label()), column.variable().logarithmic(), paths),
              new Legend(),
              axes ->
                  IntStream.range(0, chains)
                      .forEach(c -> axes.line(Pen.series(c, 0.45), times.get(c), paths.get(c)))));
      charts.add(
          ranks(draws, chains, column.variable(), charts.size() == 1 ? legend : new Legend()));
    }
    return new Sheet(charts, 2, 240, 90);
  }

  private static Chart ranks(Draws draws, int chains, Variable variable, Legend legend) {
    Ranking ranking = Ranking.of(draws.values());
    int total = draws.values().length;
    int length = total / draws.chains();
    int[] chainOf = new int[total / draws.walkers()];
    IntStream.range(0, draws.chains())
        .forEach(c -> Arrays.fill(chainOf, draws.start(c), draws.start(c + 1), c));
    int bins = Math.max(1, Math.min(RANK_BINS, length / 5));
    double[][] heights = new double[draws.chains()][2 * bins];
    int start = 0;
    for (int end = 1; end <= total; end++) {
      if (end == total || ranking.sorted()[end] != ranking.sorted()[start]) {
        // Ties share their mean rank.
        int bin = (int) ((start + end - 1L) * bins / (2L * total));
        for (; start < end; start++) {
          int chain = chainOf[ranking.origin()[start] / draws.walkers()];
          double share = (double) bins / draws.steps(chain) / draws.walkers();
          heights[chain][2 * bin] += share;
          heights[chain][2 * bin + 1] += share;
        }
      }
    }
    double[] edges = Vectors.of(2 * bins, i -> Math.ceil(i / 2.0) / bins);
    return new Chart(
        "",
        Scale.between(Latex.ofMixed("rank of " + inText(variable)), false, 0, 1),
        Scale.between(
            Latex.upright("density"),
            false,
            0,
            Math.max(2, 1.1 * Arrays.stream(heights).mapToDouble(Vectors::max).max().orElse(0))),
        legend,
        axes -> {
          axes.horizontal(Pen.GUIDE, 1);
          IntStream.range(0, chains).forEach(c -> axes.line(Pen.series(c, 0.9), edges, heights[c]));
        });
  }

  private static Figure autocorrelation(Summary summary, List<SampleSet.Column> columns) {
    SampleSet samples = summary.samples();
    double[] taus =
        columns.stream()
            .mapToDouble(column -> summary.entry(column.name()).orElseThrow().diagnosis().tau())
            .toArray();
    int lags =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(400, samples.steps() / 2.0), Math.max(12, 4 * Vectors.max(taus))));
    double[] steps = Vectors.of(lags, lag -> (double) lag * samples.thin());
    List<double[]> curves =
        columns.stream()
            .map(column -> Autocorrelation.function(samples.draws(column.values()), lags))
            .toList();
    Legend legend = new Legend();
    for (int a = 0; a < taus.length; a++) {
      legend.line(
          inText(columns.get(a).variable())
              + (Double.isNaN(taus[a])
                  ? ""
                  : ", $\\tau = " + Numbers.fixed(taus[a] * samples.thin(), 1) + "$"),
          Pen.series(a, 1.2));
    }
    Chart chart =
        new Chart(
            "",
            Scale.between(Latex.upright("lag in steps"), false, 0, steps[lags - 1]),
            Scale.around(
                Latex.upright("autocorrelation"),
                false,
                Stream.concat(curves.stream(), Stream.of(new double[] {0, 1})).toList()),
            legend,
            axes -> {
              axes.horizontal(Pen.GUIDE, 0);
              IntStream.range(0, curves.size())
                  .forEach(a -> axes.line(Pen.series(a, 1.2), steps, curves.get(a)));
            });
    return new Sheet(List.of(chart), 1, 330, 190);
  }
}
