package org.relicmc.report.plot;

import java.awt.Color;
import java.util.HashSet;
import java.util.Set;
import org.relicmc.analysis.posterior.OmegaBand;
import org.relicmc.data.OmegaDensities;
import org.relicmc.data.PointEstimates;
import org.relicmc.numerics.Vectors;

/** The layers of the plot of Ω(f) that show the data. */
final class OmegaData {
  private static final double LIMIT_SIGMAS = 2;
  private static final Pen BAR = new Pen(Color.BLACK, 0.6, false);
  private static final Color VIOLIN = new Color(0xF0C66B);
  private static final int VIOLIN_STEPS = 400;

  private OmegaData() {}

  /** The density of Ω in each bin, for data that are given so. */
  static void violins(OmegaChart chart) {
    boolean several = chart.band().data().size() > 1 && !chart.compared();
    for (OmegaBand.Data set : chart.band().data()) {
      set.densities()
          .filter(unused -> chart.shows(set.band()))
          .ifPresent(
              bins -> {
                String label = bins.label() + (several ? " of data set " + (set.index() + 1) : "");
                chart.legend().area(label, VIOLIN);
                chart.named(label).draw(axes -> violins(axes, bins, chart.unit()));
              });
    }
  }

  /** A violin's width is its density over ln Ω. The widest nearly reaches the next bin. */
  private static void violins(Axes axes, OmegaDensities bins, double unit) {
    double[] hz = bins.hz();
    Scale y = axes.y();
    double[] heights = Vectors.logarithmic(y.value(y.low()), y.value(y.high()), VIOLIN_STEPS);
    for (int b = 0; b < hz.length; b++) {
      int bin = b;
      double gap = b + 1 < hz.length ? hz[b + 1] / hz[b] : b > 0 ? hz[b] / hz[b - 1] : 2;
      double[] density = Vectors.map(heights, height -> bins.relativeDensity(bin, height / unit));
      double[] spread = Vectors.map(density, p -> Math.pow(Math.min(1.4, gap), 0.45 * p));
      double[] lefts = Vectors.map(spread, factor -> hz[bin] / factor);
      axes.sidewaysBand(VIOLIN, lefts, Vectors.map(spread, factor -> hz[bin] * factor), heights);
    }
  }

  /**
   * The binned data of a lone run. A point that is consistent with zero is drawn as an upper limit.
   */
  static void points(OmegaChart chart) {
    if (chart.compared()) {
      return;
    }
    String measured =
        "Binned data"
            + (chart.band().experiment().signal().mixed() ? " less foregrounds" : "")
            + ", $1\\sigma$";
    String limited = "$2\\sigma$ upper limit";
    double unit = chart.unit();
    Set<String> seen = new HashSet<>();
    for (PointEstimates points :
        chart.band().data().stream().flatMap(set -> set.points().stream()).toList()) {
      for (int i = 0; i < points.hz().length; i++) {
        double hz = points.hz()[i];
        double omega = points.omega()[i];
        double sigma = Math.sqrt(points.variance()[i]);
        boolean detected = omega > LIMIT_SIGMAS * sigma;
        double height = detected ? omega : Math.max(0, omega) + LIMIT_SIGMAS * sigma;
        if (detected) {
          chart.line(
              "Binned data",
              BAR,
              new double[] {hz, hz},
              new double[] {omega - sigma, omega + sigma});
          chart.named("Binned data").dot(Color.BLACK, hz, unit * height, 1.8, true);
        } else {
          chart.named("Upper limit").draw(axes -> axes.limit(Color.GRAY, hz, unit * height));
        }
        if (chart.shows(hz, height)) {
          seen.add(detected ? measured : limited);
        }
      }
    }
    if (seen.contains(measured)) {
      chart.legend().dot(measured, Color.BLACK, true);
    }
    if (seen.contains(limited)) {
      chart.legend().limit(limited, Color.GRAY);
    }
  }
}
