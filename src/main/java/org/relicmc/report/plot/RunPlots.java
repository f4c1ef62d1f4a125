package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.Summary;
import org.relicmc.data.PointEstimates;
import org.relicmc.inference.density.Variable;
import org.relicmc.inference.fisher.NewtonRaphson;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.report.text.SnrTable;
import org.relicmc.support.Numbers;

/** The pictures of a run, beyond those of its chains. */
public final class RunPlots {
  static final String FREQUENCY = "f\\ \\mathrm{[Hz]}";

  private RunPlots() {}

  public static Plot measured(Summary summary, Corner corner, List<String> definitions) {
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

  public static Plot defined(Summary summary, Corner corner) {
    return new Plot(
        "corner_derived",
        "The same for the quantities that the run file defines, with the Fisher forecast carried to"
            + " them to first order.",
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

  public static Plot omega(Posterior posterior) {
    return new Plot(
        "omega",
        "The posterior of Ω(f) for "
            + SnrTable.subject(posterior.experiment().signal())
            + ", over the sensitivity and the binned data with 1σ errors.",
        true,
        () -> band(OmegaBand.of(posterior)));
  }

  private static Figure path(FisherResult fisher) {
    List<NewtonRaphson.Iteration> path = fisher.fit().path();
    double[] iterations = Vectors.of(path.size(), i -> i);
    Scale x =
        new Scale(Latex.upright("iteration"), false, -0.3, Math.max(4, path.size() - 1) + 0.3);
    List<Chart> charts = new ArrayList<>();
    List<Variable> variables = fisher.model().variables();
    for (int a = 0; a < variables.size(); a++) {
      int index = a;
      Variable variable = variables.get(a);
      double[] values =
          Vectors.of(path.size(), i -> fisher.valuesAt(path.get(i).coordinates())[index]);
      Scale y =
          Scale.around(
              Labels.safe(variable.label()),
              fisher.model().space().free().get(a).logarithmic(),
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

  private static Figure band(OmegaBand band) {
    Table table = band.quantiles();
    double[] hz = table.column("frequency");
    boolean mixed = table.has("foreground");
    String subject = mixed ? "Background" : "Posterior";
    Pen foreground = Pen.series(3, 1.2);
    Pen sensitivity = new Pen(Pen.GREEN, 1.2, true);
    Legend legend =
        new Legend().area(subject + ", 68%", Pen.INNER).area(subject + ", 95%", Pen.OUTER);
    legend
        .line("Power-law sensitivity,", sensitivity)
        .area("SNR " + Numbers.significant(Detectability.defaultThreshold(), 3), Color.WHITE);
    if (mixed) {
      legend.area("under the foregrounds", Color.WHITE).line("Foregrounds, best fit", foreground);
    }
    if (table.has("injection")) {
      legend.line("Injection", Pen.TRUTH);
    }
    if (!band.data().isEmpty()) {
      legend
          .dot(mixed ? "Binned data less foregrounds" : "Binned data", Color.BLACK, true)
          .dot("the same, negative", Pen.VERMILION, false);
    }
    // From a little below the best sensitivity to well above the signal there.
    double floor =
        band.sensitivity().stream()
            .mapToDouble(curve -> Vectors.min(curve.value()))
            .min()
            .orElseThrow();
    double ceiling =
        band.sensitivity().stream()
            .mapToDouble(curve -> Vectors.min(curve.value()))
            .max()
            .orElseThrow();
    double typical = Vectors.median(table.column("q0.84"));
    Scale y =
        Scale.between(
            "\\Omega_\\mathrm{GW}",
            true,
            Math.max(floor / 1e4, Math.min(floor / 30, typical / 10)),
            300 * Math.max(3 * ceiling, typical));
    Chart chart =
        new Chart(
            "",
            Scale.between(FREQUENCY, true, hz[0], hz[hz.length - 1]),
            y,
            legend,
            axes -> {
              axes.band(Pen.OUTER, hz, table.column("q0.025"), table.column("q0.975"));
              axes.band(Pen.INNER, hz, table.column("q0.16"), table.column("q0.84"));
              axes.line(new Pen(Pen.BLUE, 0.8, false), hz, table.column("q0.5"));
              band.sensitivity()
                  .forEach(curve -> axes.line(sensitivity, curve.frequencyHz(), curve.value()));
              if (mixed) {
                axes.line(foreground, hz, table.column("foreground"));
              }
              if (table.has("injection")) {
                axes.line(Pen.TRUTH, hz, table.column("injection"));
              }
              for (PointEstimates points : band.data()) {
                double[] sigma = Vectors.map(points.variance(), Math::sqrt);
                SpectrumPlots.signedPoints(axes, Color.BLACK, points.hz(), points.omega(), sigma);
              }
            });
    return new Sheet(List.of(chart), 1, 380, 250);
  }
}
