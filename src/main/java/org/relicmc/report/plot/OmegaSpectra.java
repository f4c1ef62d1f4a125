package org.relicmc.report.plot;

import java.awt.Color;
import java.util.Map;
import java.util.Objects;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.numerics.Table;
import org.relicmc.signal.Signal;
import org.relicmc.signal.SignalPart;
import org.relicmc.support.Words;

/** The layers of the plot of Ω(f) that show spectra: the fitted ones, and the true ones. */
final class OmegaSpectra {
  /** The models whose names are not yet their words. */
  private static final Map<String, String> WORDS =
      Map.of(
          "galactic",
          "Galactic binaries",
          "relic",
          "Relic waves",
          "log-normal",
          "Log-normal peak",
          "tabulated",
          "Tabulated spectrum");

  private OmegaSpectra() {}

  /** The background's median, and its central 68% and 95%. */
  static void posterior(OmegaChart chart) {
    int k = chart.index();
    // Over violins, the band lets them show through.
    boolean opaque = chart.band().data().stream().allMatch(set -> set.densities().isEmpty());
    Color outer =
        chart.compared() ? Pen.outer(k) : opaque ? Pen.OUTER : Pen.translucent(Pen.INNER, 0.35);
    Color inner =
        chart.compared() ? Pen.inner(k) : opaque ? Pen.INNER : Pen.translucent(Pen.INNER, 0.7);
    String subject = subject(chart);
    chart
        .runLabel()
        .ifPresentOrElse(
            run -> chart.legend().area(run, inner),
            () -> chart.legend().area(subject + ", 68%", inner).area(subject + ", 95%", outer));

    Table table = chart.band().quantiles();
    double[] hz = chart.band().hz();
    chart.area(subject + " 95%", outer, hz, table.column("q0.025"), table.column("q0.975"));
    chart.area(subject + " 68%", inner, hz, table.column("q0.16"), table.column("q0.84"));
    chart.line(subject + " median", Pen.series(k, 0.8), hz, table.column("q0.5"));
  }

  /**
   * What the band is of. A background of one component goes by any label that the user gave that.
   */
  private static String subject(OmegaChart chart) {
    Signal signal = chart.band().experiment().signal();
    Map<String, SignalPart> sought = OmegaBand.components(signal);
    sought.keySet().removeAll(chart.band().medians().keySet());
    String usual = signal.parts().size() > 1 ? "Background" : "Posterior";
    return chart
        .style()
        .label(
            "background",
            sought.keySet().stream()
                .findFirst()
                .map(name -> label(chart, name, usual))
                .orElse(usual));
  }

  /** A component's label: from the command, from the run file, or else the usual one. */
  private static String label(OmegaChart chart, String name, String usual) {
    String stored = component(chart, name).label();
    return chart.style().label(name, stored.isEmpty() ? usual : stored);
  }

  private static SignalPart component(OmegaChart chart, String name) {
    return Objects.requireNonNull(
        OmegaBand.components(chart.band().experiment().signal()).get(name));
  }

  /** The median of each component that is not the whole background. */
  static void components(OmegaChart chart) {
    chart
        .band()
        .medians()
        .forEach(
            (name, median) -> {
              String model = component(chart, name).model();
              String words = WORDS.getOrDefault(model, Words.capitalised(model.replace('-', ' ')));
              String suffix = name.substring(model.length()).replace('_', ' ').strip();
              String label =
                  label(chart, name, suffix.isEmpty() ? words : words + " (" + suffix + ")");
              chart.curve(label, chart.pen(label), chart.band().hz(), median);
            });
  }

  static void injection(OmegaChart chart) {
    OmegaBand band = chart.band();
    band.injection()
        .ifPresent(
            omega ->
                chart.curve(
                    chart.style().label("injection", "Injection"), Pen.TRUTH, band.hz(), omega));
    band.injectedForegrounds()
        .ifPresent(
            omega -> chart.curve("Injected foregrounds", Pen.TRUTH.dashes(), band.hz(), omega));
  }
}
