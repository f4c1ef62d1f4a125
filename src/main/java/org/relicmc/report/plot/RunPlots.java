package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
import org.relicmc.model.Truth;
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
      plots.add(
          measured(
              summary,
              measured,
              posterior.measured().eigenvectors().stream()
                  .map(one -> FisherTables.formula(posterior.fisher(), one))
                  .toList()));
    }
    Corner defined = posterior.definedCorner(workers);
    if (!defined.marginals().isEmpty()) {
      plots.add(defined(summary, defined));
    }
    if (OmegaBand.exists(experiment, posterior.observed().observations())) {
      plots.add(OmegaPlot.of(experiment.signal(), () -> OmegaBand.of(posterior)));
    }
    plots.addAll(ofChains.subList(1, ofChains.size()));
    plots.addAll(
        SeriesPlot.of(
            experiment, Truth.of(experiment.model(), posterior.bestFit()), "the best fit"));
    posterior.compared().ifPresent(compared -> plots.add(newtonRaphson(compared.fisher())));
    return plots;
  }

  private static Plot measured(Summary summary, Corner corner, List<String> definitions) {
    List<String> remarks = new ArrayList<>(ChainPlots.remarks(summary));
    IntStream.range(0, definitions.size())
        .forEach(k -> remarks.add("$c_{" + (k + 1) + "}$ = " + definitions.get(k)));
    if (!definitions.isEmpty()) {
      remarks.add("Rounded; summary.json has every term.");
    }
    remarks.add("Where the prior matters, this Fisher forecast includes its curvature.");
    return new Plot(
        "corner_measured",
        "The same for the combinations that the data measure.",
        true,
        () -> new CornerFigure(corner, remarks));
  }

  private static Plot defined(Summary summary, Corner corner) {
    return new Plot(
        "corner_derived",
        "The same for the quantities that the run file defines"
            + (corner.forecast() == null
                ? "."
                : ", with the Fisher forecast carried to them to first order."),
        true,
        () -> new CornerFigure(corner, ChainPlots.remarks(summary)));
  }

  public static Plot newtonRaphson(FisherResult fisher) {
    return new Plot(
        "newton_raphson",
        "The Newton–Raphson search for the maximum of the likelihood.",
        false,
        () -> path(fisher));
  }

  private static Figure path(FisherResult fisher) {
    List<NewtonRaphson.Iteration> path = fisher.fit().path();
    double[] iterations = Vectors.of(path.size(), i -> i);
    Scale x =
        new Scale(Latex.upright("iteration"), false, -0.3, Math.max(4, path.size() - 1) + 0.3);
    List<Chart> charts = new ArrayList<>();
    List<Variable> variables = fisher.hypothesis().variables();
    for (int a = 0; a < variables.size(); a++) {
      int index = a;
      Variable variable = variables.get(a);
      double[] values =
          Vectors.of(path.size(), i -> fisher.valuesAt(path.get(i).coordinates())[index]);
      Scale y =
          Scale.around(
              Labels.safe(variable.label()),
              fisher.hypothesis().space().free().get(a).logarithmic(),
              List.of(values));
      Legend legend = a == 0 ? new Legend().line("prior bound", Pen.GUIDE) : new Legend();
      charts.add(
          new Chart(
              "",
              x,
              y,
              legend,
              axes -> {
                axes.horizontal(Pen.GUIDE, variable.minimum());
                axes.horizontal(Pen.GUIDE, variable.maximum());
                dotted(axes, iterations, values);
              }));
    }
    double[] remaining = Vectors.of(path.size(), i -> Math.max(1e-12, path.get(i).remaining()));
    Scale y =
        Scale.around(
            Latex.ofMixed("next step in $\\sigma$"),
            true,
            List.of(remaining, new double[] {1e-4, 1}));
    charts.add(
        new Chart(
            fisher.peaked()
                ? "converged"
                : fisher.converged() ? "converged on a bound" : "no maximum found",
            x,
            y,
            new Legend(),
            axes -> dotted(axes, iterations, remaining)));
    return new Sheet(charts, 2, 200, 110);
  }

  private static void dotted(Axes axes, double[] xs, double[] ys) {
    axes.line(new Pen(Pen.VERMILION, 1, false), xs, ys);
    IntStream.range(0, xs.length).forEach(i -> axes.dot(Pen.VERMILION, xs[i], ys[i], 2, true));
  }
}
