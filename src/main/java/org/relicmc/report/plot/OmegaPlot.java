package org.relicmc.report.plot;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.finished.FinishedRun;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.data.OmegaDensities;
import org.relicmc.data.PointEstimates;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.SnrTable;
import org.relicmc.signal.Signal;
import org.relicmc.support.Numbers;

/** The posterior of Ω(f) across the bands of all the data sets. */
public final class OmegaPlot {
  private static final double LIMIT_SIGMAS = 2;
  private static final Pen BOUND = new Pen(Color.DARK_GRAY, 1, true);
  private static final Color VIOLIN = new Color(0xF0C66B);
  private static final int VIOLIN_STEPS = 400;
  private static final String OMEGA = "\\Omega_\\mathrm{GW}";
  private static final String AT_THRESHOLD =
      "at SNR " + Numbers.significant(Detectability.defaultThreshold(), 3);

  private OmegaPlot() {}

  /** The plot of one run of this signal. */
  public static Plot of(Signal signal, Supplier<OmegaBand> band) {
    String caption =
        "The posterior of Ω(f) for %s, over what each data set could see and did see."
            .formatted(SnrTable.subject(signal));
    return new Plot("omega", caption, true, () -> figure(band.get(), signal.mixed()));
  }

  /** The backgrounds of several runs, if any has a spectrum, each with what its data could see. */
  public static Optional<Plot> compared(List<FinishedRun> runs) {
    String caption =
        "Each run's 68% and 95% bands of the background's Ω(f), and the sensitivity of its data.";
    return runs.stream().anyMatch(run -> run.omega().isPresent())
        ? Optional.of(new Plot("omega", caption, true, () -> overlay(runs)))
        : Optional.empty();
  }

  private static Figure overlay(List<FinishedRun> runs) {
    // By index, so that a run with no spectrum keeps its colour.
    Map<Integer, OmegaBand> bands = new TreeMap<>();
    IntStream.range(0, runs.size())
        .forEach(k -> runs.get(k).omega().ifPresent(band -> bands.put(k, band.get())));
    List<OmegaBand.Data> data = bands.values().stream().flatMap(b -> b.data().stream()).toList();
    List<OmegaDensities> violins = data.stream().flatMap(set -> set.densities().stream()).toList();
    ChartBuilder chart = new ChartBuilder();
    violins.forEach(bins -> chart.draw(axes -> violins(axes, bins)));
    for (var entry : bands.entrySet()) {
      int k = entry.getKey();
      OmegaBand band = entry.getValue();
      chart.legend().area(runs.get(k).label(), Pen.inner(k));
      posterior(chart, band.quantiles(), Pen.outer(k), Pen.inner(k), Pen.series(k, 0.8));
      injection(chart, band.quantiles());
      band.data().forEach(set -> reach(chart, set, Pen.series(k, 1.2).dashes()));
    }
    if (bands.values().stream().anyMatch(band -> band.quantiles().has("injection"))) {
      chart.legend().line("Injection", Pen.TRUTH);
    }
    if (!violins.isEmpty()) {
      chart.legend().area(violins.get(0).label(), VIOLIN);
    }
    if (violins.size() < data.size()) {
      chart.legend().line("Sensitivity, " + AT_THRESHOLD, new Pen(Color.GRAY, 1.2, true));
    }
    double lowHz = data.stream().mapToDouble(set -> set.band().lowHz()).min().orElseThrow();
    double highHz = data.stream().mapToDouble(set -> set.band().highHz()).max().orElseThrow();
    List<Scale> heights = bands.values().stream().map(OmegaPlot::height).toList();
    double low = heights.stream().mapToDouble(Scale::low).min().orElseThrow();
    double high = heights.stream().mapToDouble(Scale::high).max().orElseThrow();
    Scale x = frequencies(lowHz, highHz, !violins.isEmpty());
    Sheet sheet =
        new Sheet(List.of(chart.build("", x, new Scale(OMEGA, true, low, high))), 1, 400, 250);
    return new TabulatedFigure(sheet, OmegaTable.stacked(bands));
  }

  private static Figure figure(OmegaBand band, boolean mixed) {
    Table table = band.quantiles();
    double[] hz = table.column("frequency");
    var violins = band.data().stream().flatMap(set -> set.densities().stream()).toList();
    ChartBuilder chart = new ChartBuilder();
    violins.forEach(bins -> chart.draw(axes -> violins(axes, bins)));
    // Over violins, the band lets them show through.
    Color outer = violins.isEmpty() ? Pen.OUTER : Pen.translucent(Pen.INNER, 0.35);
    Color inner = violins.isEmpty() ? Pen.INNER : Pen.translucent(Pen.INNER, 0.7);
    posterior(chart, table, outer, inner, new Pen(Pen.BLUE, 0.8, false));
    String subject = mixed ? "Background" : "Posterior";
    chart.legend().area(subject + ", 68%", Pen.INNER).area(subject + ", 95%", Pen.OUTER);
    int series = 3;
    for (var component : band.components().entrySet()) {
      Pen pen = Pen.series(series++, 1.2);
      chart.line(pen, hz, component.getValue());
      chart.legend().line(component.getKey() + ", median", pen);
    }
    injection(chart, table);
    band.neutrinoBound().ifPresent(bound -> chart.horizontal(BOUND, bound.omega()));
    for (OmegaBand.Data set : band.data()) {
      reach(chart, set, sensitivity(set.index()));
      set.points().ifPresent(points -> chart.draw(axes -> points(axes, points)));
    }
    Scale x = frequencies(hz[0], hz[hz.length - 1], !violins.isEmpty());
    Scale y = height(band);
    explain(chart.legend(), band, mixed, y.value(y.high()));
    Sheet sheet =
        new Sheet(List.of(chart.build("", x, y)), 1, band.data().size() > 1 ? 460 : 380, 250);
    return new TabulatedFigure(sheet, OmegaTable.of(band));
  }

  /** With room at the ends for any violins. */
  private static Scale frequencies(double low, double high, boolean violins) {
    return Scale.between(
        RunPlots.FREQUENCY, true, low / (violins ? 1.4 : 1), high * (violins ? 1.1 : 1));
  }

  private static void posterior(
      ChartBuilder chart, Table table, Color outer, Color inner, Pen median) {
    double[] hz = table.column("frequency");
    chart.band(outer, hz, table.column("q0.025"), table.column("q0.975"));
    chart.band(inner, hz, table.column("q0.16"), table.column("q0.84"));
    chart.line(median, hz, table.column("q0.5"));
  }

  private static void injection(ChartBuilder chart, Table table) {
    if (table.has("injection")) {
      chart.line(Pen.TRUTH, table.column("frequency"), table.column("injection"));
    }
  }

  private static void reach(ChartBuilder chart, OmegaBand.Data set, Pen pen) {
    set.sensitivity().ifPresent(curve -> chart.line(pen, set.band().grid(curve.length), curve));
  }

  private static Pen sensitivity(int dataSet) {
    return Pen.series(new int[] {2, 1, 6, 5}[dataSet % 4], 1.2).dashes();
  }

  /** Adds the injection, the data and the bound to a legend, for a plot with Ω up to a top. */
  private static void explain(Legend legend, OmegaBand band, boolean mixed, double top) {
    if (band.quantiles().has("injection")) {
      legend.line("Injection", Pen.TRUTH);
    }
    for (OmegaBand.Data set : band.data()) {
      String which = band.data().size() > 1 ? " of data set " + (set.index() + 1) : "";
      set.densities()
          .ifPresentOrElse(
              bins -> legend.area(bins.label() + which, VIOLIN),
              () -> legend.line("Sensitivity" + which, sensitivity(set.index())));
    }
    if (band.data().stream().anyMatch(set -> set.sensitivity().isPresent())) {
      legend.remark("to power laws, " + AT_THRESHOLD);
      if (mixed) {
        legend.remark("under the foregrounds");
      }
    }
    if (shows(band, top, true)) {
      legend.dot(
          "Binned data" + (mixed ? " less foregrounds" : "") + ", $1\\sigma$", Color.BLACK, true);
    }
    if (shows(band, top, false)) {
      legend.limit("$2\\sigma$ upper limit", Color.GRAY);
    }
    for (var bound : band.neutrinoBound().stream().toList()) {
      String species = Numbers.brief(bound.species());
      legend.line("$\\Delta N_\\mathrm{eff}$ = " + species + " in one e-fold", BOUND);
      legend.remark(bound.imposed() ? "imposed on the integral" : "not imposed");
    }
  }

  /** Whether any measured point, or any upper limit, lies below the top of the plot. */
  private static boolean shows(OmegaBand band, double top, boolean measured) {
    for (var points : band.data().stream().flatMap(set -> set.points().stream()).toList()) {
      for (int i = 0; i < points.hz().length; i++) {
        double omega = points.omega()[i];
        double margin = LIMIT_SIGMAS * Math.sqrt(points.variance()[i]);
        if ((omega > margin) == measured
            && (measured ? omega : Math.max(0, omega) + margin) < top) {
          return true;
        }
      }
    }
    return false;
  }

  /** From a little below what each data set can see, to well above the signal there. */
  private static Scale height(OmegaBand band) {
    double[] hz = band.quantiles().column("frequency");
    Curve upper = new Curve("", hz, band.quantiles().column("q0.84"));
    DoubleStream.Builder ends = DoubleStream.builder();
    for (OmegaBand.Data set : band.data()) {
      double typical = Vectors.median(Vectors.map(set.band().grid(21), upper::at));
      if (set.sensitivity().isPresent()) {
        double best = Vectors.min(set.sensitivity().get());
        ends.add(Math.max(best / 1e4, Math.min(best / 30, typical / 10)));
        ends.add(300 * Math.max(3 * best, typical));
      }
      if (set.densities().isPresent()) {
        OmegaDensities bins = set.densities().get();
        double[] tops = Vectors.of(bins.hz().length, bins::highestOmega);
        ends.add(Vectors.min(tops) / 1e4).add(3 * Vectors.max(tops));
      }
    }
    band.neutrinoBound().ifPresent(bound -> ends.add(10 * bound.omega()));
    double[] all = ends.build().toArray();
    return Scale.between(OMEGA, true, Vectors.min(all), Vectors.max(all));
  }

  /** A violin's width is its density over ln Ω. The widest nearly reaches the next bin. */
  private static void violins(Axes axes, OmegaDensities bins) {
    double[] hz = bins.hz();
    Scale y = axes.y();
    double[] omega = Vectors.logarithmic(y.value(y.low()), y.value(y.high()), VIOLIN_STEPS);
    for (int b = 0; b < hz.length; b++) {
      int bin = b;
      double gap = b + 1 < hz.length ? hz[b + 1] / hz[b] : b > 0 ? hz[b] / hz[b - 1] : 2;
      double[] density = Vectors.map(omega, value -> bins.relativeDensity(bin, value));
      double[] spread = Vectors.map(density, p -> Math.pow(Math.min(1.4, gap), 0.45 * p));
      double[] lefts = Vectors.map(spread, factor -> hz[bin] / factor);
      axes.sidewaysBand(VIOLIN, lefts, Vectors.map(spread, factor -> hz[bin] * factor), omega);
    }
  }

  /** A point that is consistent with zero is drawn as an upper limit. */
  private static void points(Axes axes, PointEstimates points) {
    for (int i = 0; i < points.hz().length; i++) {
      double hz = points.hz()[i];
      double omega = points.omega()[i];
      double sigma = Math.sqrt(points.variance()[i]);
      if (omega > LIMIT_SIGMAS * sigma) {
        double[] bar = {omega - sigma, omega + sigma};
        axes.line(new Pen(Color.BLACK, 0.6, false), new double[] {hz, hz}, bar);
        axes.dot(Color.BLACK, hz, omega, 1.8, true);
      } else {
        axes.limit(Color.GRAY, hz, Math.max(0, omega) + LIMIT_SIGMAS * sigma);
      }
    }
  }
}
