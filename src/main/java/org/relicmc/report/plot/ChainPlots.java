package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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

  /** Long chains are ranked at evenly spaced steps, with at least so many rows in all. */
  private static final int RANKED_ROWS = 1 << 16;

  private static final int MOST_CHAINS = 14;

  private ChainPlots() {}

  /**
   * The corner, the traces with the ranks, and the autocorrelation, for some columns. Weighted
   * draws have only the first.
   */
  public static List<Plot> of(Summary summary, List<SampleSet.Column> columns, Corner corner) {
    String regions =
        "The posterior's 68% and 95% regions and its marginals, each scaled to its peak.";
    Plot first = new Plot("corner", regions, true, () -> CornerFigure.of(corner, remarks(summary)));
    if (summary.samples().independent()) {
      return List.of(first);
    }
    String paths =
        "The path of one walker of each chain, and the ranks of each chain's samples among all."
            + " Chains that agree have flat ranks.";
    String lags = "The autocorrelation along the walkers' paths.";
    return List.of(
        first,
        new Plot("traces", paths, false, () -> traces(summary.samples(), columns)),
        new Plot("autocorrelation", lags, false, () -> autocorrelation(summary, columns)));
  }

  static List<String> remarks(Summary summary) {
    boolean draws = summary.samples().independent();
    String remark = draws ? "The draws are too few." : "The chains have not converged.";
    return summary.converged() ? List.of() : List.of(remark);
  }

  static String inText(Variable variable) {
    return "$" + Labels.safe(variable.label()).replace("\\$", "") + "$";
  }

  private static Figure traces(SampleSet samples, List<SampleSet.Column> columns) {
    int chains = Math.min(MOST_CHAINS, samples.chains());
    List<Chart> charts = new ArrayList<>();
    for (SampleSet.Column column : columns) {
      Draws draws = samples.draws(column.values());
      Variable variable = column.variable();
      ChartBuilder chart = new ChartBuilder();
      List<double[]> paths = new ArrayList<>();
      double last = 0;
      for (int c = 0; c < chains; c++) {
        int start = draws.start(c);
        int[] steps = Vectors.evenRows(draws.steps(c), TRACE_POINTS);
        double[] times = Vectors.of(steps.length, i -> (double) steps[i] * samples.thin());
        paths.add(
            Vectors.of(steps.length, i -> draws.values()[(start + steps[i]) * draws.walkers()]));
        chart.named("chain " + (c + 1)).line(Pen.series(c, 0.45), times, paths.get(c));
        last = Math.max(last, Vectors.max(times));
      }
      Scale y = Scale.around(Labels.safe(variable.label()), variable.logarithmic(), paths);
      charts.add(chart.build("", Scale.between(Latex.upright("step"), false, 0, last), y));
      charts.add(ranks(draws.thinnedTo(RANKED_ROWS), chains, variable));
    }
    for (int c = 0; c < chains; c++) {
      charts.get(1).legend().line("chain " + (c + 1), Pen.series(c, 1.2));
    }
    return new Sheet(charts, 2, 240, 90);
  }

  private static Chart ranks(Draws draws, int chains, Variable variable) {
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
          double weight = (double) bins / draws.steps(chain) / draws.walkers();
          heights[chain][2 * bin] += weight;
          heights[chain][2 * bin + 1] += weight;
        }
      }
    }
    double[] edges = Vectors.of(2 * bins, i -> Math.ceil(i / 2.0) / bins);
    ChartBuilder chart = new ChartBuilder();
    chart.horizontal(Pen.GUIDE, 1);
    IntStream.range(0, chains)
        .forEach(c -> chart.named("chain " + (c + 1)).line(Pen.series(c, 0.9), edges, heights[c]));
    double highest = Arrays.stream(heights).mapToDouble(Vectors::max).max().orElse(0);
    Scale x = Scale.between(Latex.ofMixed("rank of " + inText(variable)), false, 0, 1);
    Scale y = Scale.between(Latex.upright("density"), false, 0, Math.max(2, 1.1 * highest));
    return chart.build("", x, y);
  }

  private static Figure autocorrelation(Summary summary, List<SampleSet.Column> columns) {
    SampleSet samples = summary.samples();
    double[] taus =
        columns.stream()
            .mapToDouble(column -> summary.entry(column.name()).orElseThrow().diagnosis().tau())
            .toArray();
    double available = Math.min(400, samples.steps() / 2.0);
    int lags = (int) Math.max(1, Math.min(available, Math.max(12, 4 * Vectors.max(taus))));
    double[] steps = Vectors.of(lags, lag -> (double) lag * samples.thin());
    List<double[]> curves = new ArrayList<>();
    ChartBuilder chart = new ChartBuilder();
    chart.horizontal(Pen.GUIDE, 0);
    for (int a = 0; a < taus.length; a++) {
      curves.add(Autocorrelation.function(samples.draws(columns.get(a).values()), lags));
      chart.named(columns.get(a).name()).line(Pen.series(a, 1.2), steps, curves.get(a));
      String name = inText(columns.get(a).variable());
      String tau = ", $\\tau = " + Numbers.fixed(taus[a] * samples.thin(), 1) + "$";
      chart.legend().line(Double.isNaN(taus[a]) ? name : name + tau, Pen.series(a, 1.2));
    }
    curves.add(new double[] {0, 1});
    Scale x = Scale.between(Latex.upright("lag in steps"), false, 0, steps[lags - 1]);
    Scale y = Scale.around(Latex.upright("autocorrelation"), false, curves);
    return new Sheet(List.of(chart.build("", x, y)), 1, 330, 190);
  }
}
