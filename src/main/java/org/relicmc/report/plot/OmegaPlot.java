package org.relicmc.report.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relicmc.analysis.detection.Detectability;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.data.OmegaDensities;
import org.relicmc.data.PointEstimates;
import org.relicmc.numerics.Curve;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.Sheet.Chart;
import org.relicmc.report.text.SnrTable;
import org.relicmc.signal.Signal;
import org.relicmc.support.Numbers;

/** The posterior of Ω(f) across the bands of all the data sets. */
public final class OmegaPlot {
  private static final double LIMIT_SIGMAS = 2;
  private static final Pen BOUND = new Pen(Color.DARK_GRAY, 1, true);
  private static final Color VIOLIN = new Color(0xF0C66B);
  private static final int VIOLIN_STEPS = 400;

  private OmegaPlot() {}

  /** Of a run of this signal. */
  public static Plot of(Signal signal, Supplier<OmegaBand> band) {
    return new Plot(
        "omega",
        "The posterior of Ω(f) for "
            + SnrTable.subject(signal)
            + ", over what each data set could see and did see.",
        true,
        () -> figure(band.get(), signal.mixed()));
  }

  /**
   * The backgrounds of several runs, each with what its data could see.
   *
   * @param bands by their labels, in order; empty for a posterior that has no spectrum, which keeps
   *     its colour
   */
  public static Plot compared(Map<String, Optional<Supplier<OmegaBand>>> bands) {
    return new Plot(
        "omega",
        "Each run's 68% and 95% bands of the background's Ω(f), and the sensitivity of its data.",
        true,
        () -> overlay(bands));
  }

  private static Figure overlay(Map<String, Optional<Supplier<OmegaBand>>> labelled) {
    List<Optional<OmegaBand>> all =
        labelled.values().stream().map(band -> band.map(Supplier::get)).toList();
    List<OmegaBand> bands = all.stream().flatMap(Optional::stream).toList();
    List<OmegaBand.Data> data = bands.stream().flatMap(band -> band.data().stream()).toList();
    List<OmegaDensities> violins = data.stream().flatMap(set -> set.densities().stream()).toList();
    Legend legend = new Legend();
    List<String> labels = List.copyOf(labelled.keySet());
    IntStream.range(0, all.size())
        .filter(k -> all.get(k).isPresent())
        .forEach(k -> legend.area(labels.get(k), Pen.inner(k)));
    if (bands.stream().anyMatch(band -> band.quantiles().has("injection"))) {
      legend.line("Injection", Pen.TRUTH);
    }
    if (!violins.isEmpty()) {
      legend.area(violins.get(0).label(), VIOLIN);
    }
    if (violins.size() < data.size()) {
      legend.line(
          "Sensitivity, at SNR " + Numbers.significant(Detectability.defaultThreshold(), 3),
          new Pen(Color.GRAY, 1.2, true));
    }
    List<Scale> heights = bands.stream().map(OmegaPlot::height).toList();

    Chart chart =
        new Chart(
            "",
            frequencies(
                data.stream().mapToDouble(set -> set.band().lowHz()).min().orElseThrow(),
                data.stream().mapToDouble(set -> set.band().highHz()).max().orElseThrow(),
                !violins.isEmpty()),
            new Scale(
                heights.get(0).label(),
                true,
                heights.stream().mapToDouble(Scale::low).min().orElseThrow(),
                heights.stream().mapToDouble(Scale::high).max().orElseThrow()),
            legend,
            axes -> {
              violins.forEach(bins -> violins(axes, bins));
              IntStream.range(0, all.size())
                  .forEach(
                      k ->
                          all.get(k)
                              .ifPresent(
                                  band -> {
                                    Table table = band.quantiles();
                                    double[] hz = table.column("frequency");
                                    posterior(
                                        axes,
                                        table,
                                        Pen.outer(k),
                                        Pen.inner(k),
                                        Pen.series(k, 0.8));
                                    if (table.has("injection")) {
                                      axes.line(Pen.TRUTH, hz, table.column("injection"));
                                    }
                                    band.data()
                                        .forEach(
                                            set -> reach(axes, set, Pen.series(k, 1.2).dashes()));
                                  }));
            });
    return new Sheet(List.of(chart), 1, 400, 250);
  }

  private static Figure figure(OmegaBand band, boolean mixed) {
    Table table = band.quantiles();
    double[] hz = table.column("frequency");
    boolean violins = band.data().stream().anyMatch(set -> set.densities().isPresent());

    Scale height = height(band);
    Chart chart =
        new Chart(
            "",
            frequencies(hz[0], hz[hz.length - 1], violins),
            height,
            legend(band, mixed, height),
            axes -> {
              band.data().forEach(set -> set.densities().ifPresent(bins -> violins(axes, bins)));
              // Over violins, the band lets them show through.
              posterior(
                  axes,
                  table,
                  violins ? Pen.translucent(Pen.INNER, 0.35) : Pen.OUTER,
                  violins ? Pen.translucent(Pen.INNER, 0.7) : Pen.INNER,
                  new Pen(Pen.BLUE, 0.8, false));
              int index = 0;
              for (double[] median : band.components().values()) {
                axes.line(component(index++), hz, median);
              }
              if (table.has("injection")) {
                axes.line(Pen.TRUTH, hz, table.column("injection"));
              }
              band.neutrinoBound().ifPresent(bound -> axes.horizontal(BOUND, bound.omega()));
              for (OmegaBand.Data set : band.data()) {
                reach(axes, set, sensitivity(set.index()));
                set.points().ifPresent(points -> points(axes, points));
              }
            });
    return new Sheet(List.of(chart), 1, band.data().size() > 1 ? 460 : 380, 250);
  }

  /** With room at the ends for any violins. */
  private static Scale frequencies(double low, double high, boolean violins) {
    return Scale.between(
        RunPlots.FREQUENCY, true, low / (violins ? 1.4 : 1), high * (violins ? 1.1 : 1));
  }

  private static void posterior(Axes axes, Table table, Color outer, Color inner, Pen median) {
    double[] hz = table.column("frequency");
    axes.band(outer, hz, table.column("q0.025"), table.column("q0.975"));
    axes.band(inner, hz, table.column("q0.16"), table.column("q0.84"));
    axes.line(median, hz, table.column("q0.5"));
  }

  private static void reach(Axes axes, OmegaBand.Data set, Pen pen) {
    set.sensitivity().ifPresent(curve -> axes.line(pen, set.band().grid(curve.length), curve));
  }

  private static Pen component(int index) {
    return Pen.series(3 + index, 1.2);
  }

  private static Pen sensitivity(int dataSet) {
    return Pen.series(new int[] {2, 1, 6, 5}[dataSet % 4], 1.2).dashes();
  }

  private static Legend legend(OmegaBand band, boolean mixed, Scale height) {
    String subject = mixed ? "Background" : "Posterior";
    Legend legend =
        new Legend().area(subject + ", 68%", Pen.INNER).area(subject + ", 95%", Pen.OUTER);
    int index = 0;
    for (String name : band.components().keySet()) {
      legend.line(name + ", median", component(index++));
    }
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
      legend.remark(
          "to power laws, at SNR " + Numbers.significant(Detectability.defaultThreshold(), 3));
      if (mixed) {
        legend.remark("under the foregrounds");
      }
    }
    if (shows(band, height, true)) {
      legend.dot(
          "Binned data" + (mixed ? " less foregrounds" : "") + ", $1\\sigma$", Color.BLACK, true);
    }
    if (shows(band, height, false)) {
      legend.limit("$2\\sigma$ upper limit", Color.GRAY);
    }
    band.neutrinoBound()
        .ifPresent(
            bound ->
                legend
                    .line(
                        "$\\Delta N_\\mathrm{eff}$ = "
                            + Numbers.brief(bound.species())
                            + " in one e-fold",
                        BOUND)
                    .remark(bound.imposed() ? "imposed on the integral" : "not imposed"));
    return legend;
  }

  /** Whether any measured point, or any upper limit, lies below the top of the plot. */
  private static boolean shows(OmegaBand band, Scale height, boolean measured) {
    return band.data().stream()
        .flatMap(set -> set.points().stream())
        .anyMatch(
            points ->
                IntStream.range(0, points.hz().length)
                    .anyMatch(
                        i -> {
                          double omega = points.omega()[i];
                          double margin = LIMIT_SIGMAS * Math.sqrt(points.variance()[i]);
                          return (omega > margin) == measured
                              && (measured ? omega : Math.max(0, omega) + margin)
                                  < height.value(height.high());
                        }));
  }

  /** From a little below what each data set can see, to well above the signal there. */
  private static Scale height(OmegaBand band) {
    double[] hz = band.quantiles().column("frequency");
    double[] upper = band.quantiles().column("q0.84");
    DoubleStream.Builder ends = DoubleStream.builder();
    for (OmegaBand.Data set : band.data()) {
      double typical =
          Vectors.median(
              Arrays.stream(set.band().grid(21)).map(new Curve("", hz, upper)::at).toArray());
      set.sensitivity()
          .map(Vectors::min)
          .ifPresent(
              best ->
                  ends.add(Math.max(best / 1e4, Math.min(best / 30, typical / 10)))
                      .add(300 * Math.max(3 * best, typical)));
      set.densities()
          .ifPresent(
              bins -> {
                double[] tops = Vectors.of(bins.hz().length, bins::highestOmega);
                ends.add(Vectors.min(tops) / 1e4).add(3 * Vectors.max(tops));
              });
    }
    band.neutrinoBound().ifPresent(bound -> ends.add(10 * bound.omega()));
    double[] all = ends.build().toArray();
    return Scale.between("\\Omega_\\mathrm{GW}", true, Vectors.min(all), Vectors.max(all));
  }

  /**
   * A violin's width is its density over ln Ω. The widest fills most of the way to the next bin.
   */
  private static void violins(Axes axes, OmegaDensities bins) {
    double[] hz = bins.hz();
    double[] omega =
        Vectors.logarithmic(
            axes.y().value(axes.y().low()), axes.y().value(axes.y().high()), VIOLIN_STEPS);
    for (int b = 0; b < hz.length; b++) {
      int bin = b;

      double gap =
          bin + 1 < hz.length ? hz[bin + 1] / hz[bin] : bin > 0 ? hz[bin] / hz[bin - 1] : 2;
      double[] spread =
          Vectors.map(
              omega,
              value -> Math.pow(Math.min(1.4, gap), 0.45 * bins.relativeDensity(bin, value)));
      axes.sidewaysBand(
          VIOLIN,
          Vectors.map(spread, s -> hz[bin] / s),
          Vectors.map(spread, s -> hz[bin] * s),
          omega);
    }
  }

  /** A point that is consistent with zero is drawn as an upper limit. */
  private static void points(Axes axes, PointEstimates points) {
    for (int i = 0; i < points.hz().length; i++) {
      double hz = points.hz()[i];
      double omega = points.omega()[i];
      double sigma = Math.sqrt(points.variance()[i]);
      if (omega > LIMIT_SIGMAS * sigma) {
        axes.line(
            new Pen(Color.BLACK, 0.6, false),
            new double[] {hz, hz},
            new double[] {omega - sigma, omega + sigma});
        axes.dot(Color.BLACK, hz, omega, 1.8, true);
      } else {
        axes.limit(Color.GRAY, hz, Math.max(0, omega) + LIMIT_SIGMAS * sigma);
      }
    }
  }
}
