package org.relicmc.report.plot;

import java.util.ArrayList;
import java.util.List;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.data.PowerHistory;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;
import org.relicmc.support.Unit;

/** The power of each channel against time, with the best fit over it. */
public final class HistoryPlot {
  private HistoryPlot() {}

  /** One plot for each data set that has a history, under the fitted model at some values. */
  public static List<Plot> of(ObservedExperiment observed, double[] values) {
    Experiment experiment = observed.experiment();
    List<Plot> plots = new ArrayList<>();
    for (int d = 0; d < experiment.dataSets().size(); d++) {
      List<PowerHistory> channels =
          observed.observations().get(d).histories(experiment.model(), values);
      if (!channels.isEmpty()) {
        plots.add(
            new Plot(
                experiment.numbered("power_by_period", d),
                "The power in each period with its 1σ scatter, and the best fit. Frequencies are"
                    + " weighted to show the signal best.",
                true,
                () -> new Sheet(channels.stream().map(HistoryPlot::chart).toList(), 1, 400, 130)));
      }
    }
    return plots;
  }

  private static Sheet.Chart chart(PowerHistory history) {
    double[] years = Vectors.times(1 / Unit.YEAR_SECONDS, history.edgesSeconds());
    int spans = years.length - 1;
    double[] measured = history.measured();
    double[] lows = Vectors.of(spans, s -> measured[s] - history.sigma()[s]);
    double[] highs = Vectors.of(spans, s -> measured[s] + history.sigma()[s]);
    double[] middles = Vectors.of(spans, s -> (years[s] + years[s + 1]) / 2);
    ChartBuilder chart = new ChartBuilder();
    Pen fit = new Pen(Pen.VERMILION, 1.2, false);
    Pen bar = new Pen(Pen.BLUE, 0.6, false);
    chart.legend().dot("Data", bar.color(), true);
    chart.legend().line("Best fit", fit);
    if (history.steady() < 1 - 1e-9) {
      chart.legend().line("Its noise and isotropic part", Pen.GUIDE);
      chart.horizontal(Pen.GUIDE, history.steady());
    }
    chart.line(
        fit,
        Vectors.of(2 * spans, k -> years[(k + 1) / 2]),
        Vectors.of(2 * spans, k -> history.model()[k / 2]));
    for (int s = 0; s < spans; s++) {
      chart
          .named("1 sigma")
          .line(bar, Vectors.filled(2, middles[s]), new double[] {lows[s], highs[s]});
    }
    chart.dots(bar.color(), middles, measured, 1.8, true);
    Scale x = new Scale("t\\ \\mathrm{[yr]}", false, years[0], years[spans]);
    Scale y =
        Scale.around(
            Latex.upright("power over its mean"),
            false,
            List.of(lows, highs, history.model(), new double[] {history.steady()}));
    return chart.build("Channel " + history.channel(), x, y);
  }
}
