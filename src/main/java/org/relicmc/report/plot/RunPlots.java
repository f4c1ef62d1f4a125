package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.report.text.FisherTables;
import org.relicmc.support.Workers;

/** The pictures of a run. */
public final class RunPlots {
  static final String FREQUENCY = "f\\ \\mathrm{[Hz]}";

  private RunPlots() {}

  /** All the pictures of a run, in the order of its report. */
  public static List<Plot> of(
      Posterior posterior, Corner corner, Corner measured, Workers workers) {
    Summary summary = posterior.summary();
    Experiment experiment = posterior.experiment();
    List<Plot> ofChains = ChainPlots.of(summary, posterior.shown(), corner);
    List<Plot> plots = new ArrayList<>(ofChains.subList(0, 1));
    if (!measured.marginals().isEmpty()) {
      plots.add(measured(posterior, measured));
    }
    Corner defined = posterior.definedCorner(workers);
    if (!defined.marginals().isEmpty()) {
      plots.add(defined(summary, defined));
    }
    if (OmegaBand.exists(experiment, posterior.observed().observations())) {
      plots.add(OmegaPlot.of(experiment.signal(), () -> OmegaBand.of(posterior)));
    }
    ResidualPlot.of(experiment, posterior.goodness()).ifPresent(plots::add);
    plots.addAll(HistoryPlot.of(posterior.observed(), posterior.bestFit()));
    SplinePlot.of(posterior).ifPresent(plots::add);
    plots.addAll(
        BModePlot.atBestFit(experiment, posterior.observed().observations(), posterior.bestFit()));
    plots.addAll(ofChains.subList(1, ofChains.size()));
    plots.addAll(SeriesPlot.atBestFit(experiment, posterior.bestFit()));
    posterior.compared().ifPresent(compared -> plots.add(newtonRaphson(compared.fisher())));
    return plots;
  }

  private static Plot measured(Posterior posterior, Corner corner) {
    List<String> remarks = new ArrayList<>(ChainPlots.remarks(posterior.summary()));
    int number = 0;
    var all = posterior.measured().eigenvectors();
    for (var combination : all.stream().limit(corner.marginals().size()).toList()) {
      number++;
      remarks.add(
          "$c_{" + number + "}$ = " + FisherTables.formula(posterior.fisher(), combination));
    }
    if (number < all.size()) {
      remarks.add("These are the best measured of " + all.size() + ".");
    }
    if (number > 0) {
      remarks.add("Rounded; summary.json has every term.");
    }
    remarks.add("Where the prior matters, this Fisher forecast includes its curvature.");
    String caption = "The same for the combinations that the data measure.";
    return new Plot("corner_measured", caption, true, () -> CornerFigure.of(corner, remarks));
  }

  private static Plot defined(Summary summary, Corner corner) {
    String forecast =
        corner.forecast() == null
            ? ""
            : ", with the Fisher forecast carried to them to first order";
    String caption = "The same for the quantities that the run file defines" + forecast + ".";
    List<String> remarks = ChainPlots.remarks(summary);
    return new Plot("corner_derived", caption, true, () -> CornerFigure.of(corner, remarks));
  }

  public static Plot newtonRaphson(FisherResult fisher) {
    String caption = "The Newton–Raphson search for the maximum of the likelihood.";
    return new Plot("newton_raphson", caption, false, () -> path(fisher));
  }

  private static Figure path(FisherResult fisher) {
    List<NewtonRaphson.Iteration> path = fisher.fit().path();

    Scale x =
        new Scale(Latex.upright("iteration"), false, -0.3, Math.max(4, path.size() - 1) + 0.3);
    List<Chart> charts = new ArrayList<>();
    List<Variable> variables = fisher.hypothesis().variables();
    for (int a = 0; a < Math.min(variables.size(), Corner.MOST_COLUMNS); a++) {
      int index = a;
      Variable variable = variables.get(a);
      double[] values =
          Vectors.of(path.size(), i -> fisher.valuesAt(path.get(i).coordinates())[index]);
      boolean logarithmic = fisher.hypothesis().space().free().get(a).logarithmic();
      Scale y = Scale.around(Labels.safe(variable.label()), logarithmic, List.of(values));
      charts.add(dotted(values, variable.minimum(), variable.maximum()).build("", x, y));
    }
    charts.get(0).legend().line("prior bound", Pen.GUIDE);
    double[] remaining = Vectors.of(path.size(), i -> Math.max(1e-12, path.get(i).remaining()));
    List<double[]> shown = List.of(remaining, new double[] {1e-4, 1});
    Scale y = Scale.around(Latex.ofMixed("next step in $\\sigma$"), true, shown);
    String unpeaked = fisher.converged() ? "converged on a bound" : "no maximum found";
    charts.add(dotted(remaining).build(fisher.peaked() ? "converged" : unpeaked, x, y));
    return new Sheet(charts, 2, 200, 110);
  }

  /** A dot for each iteration, over a guide at each bound. */
  private static ChartBuilder dotted(double[] values, double... bounds) {
    ChartBuilder chart = new ChartBuilder();
    Arrays.stream(bounds).forEach(bound -> chart.named("prior bound").horizontal(Pen.GUIDE, bound));
    double[] iterations = Vectors.of(values.length, i -> i);
    chart.named("path").line(new Pen(Pen.VERMILION, 1, false), iterations, values);
    chart.named("path").dots(Pen.VERMILION, iterations, values, 2, true);
    return chart;
  }
}
