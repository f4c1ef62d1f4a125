package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.relicmc.analysis.Experiment;
import org.relicmc.data.AngularPower;
import org.relicmc.data.Observation;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;

/** The measured power of the B modes with its errors, over the parts of a model's. */
public final class BModePlot {
  /** Multipoles are joined in bands of about this width in ln ℓ. */
  private static final double LOG_BAND = 0.22;

  private static final double LIMIT_SIGMAS = 2;
  private static final Pen BAR = new Pen(Color.BLACK, 0.6, false);

  private BModePlot() {}

  /**
   * A plot for each data set that measures an angular power, over the fitted model at these values.
   */
  public static List<Plot> atBestFit(
      Experiment experiment, List<Observation> observations, double[] values) {
    String caption =
        "The power of the B modes less their noise, in bands of multipoles, over the best fit.";
    List<Plot> plots = new ArrayList<>();
    for (int d = 0; d < observations.size(); d++) {
      String stem = experiment.numbered("b_modes", d);
      observations
          .get(d)
          .angularPower(experiment.model(), values)
          .ifPresent(power -> plots.add(new Plot(stem, caption, true, () -> figure(power))));
    }
    return plots;
  }

  /**
   * One band: its multipole, its estimate of ℓ(ℓ + 1) C_ℓ/2π in µK² with no noise, and that one's
   * error.
   */
  private record BandPower(double multipole, double power, double sigma) {
    boolean measured() {
      return power > sigma;
    }

    double top() {
      return measured() ? power + sigma : Math.max(0, power) + LIMIT_SIGMAS * sigma;
    }
  }

  private static Figure figure(AngularPower data) {
    double[] ell = data.multipoles();
    UnaryOperator<double[]> banded =
        power -> Vectors.of(ell.length, i -> ell[i] * (ell[i] + 1) / (2 * Math.PI) * power[i]);
    double[] tensors = banded.apply(data.tensors());
    double[] lensing = banded.apply(data.lensing());
    double[] noise = banded.apply(data.noise());
    double[] sky = Vectors.of(ell.length, i -> tensors[i] + lensing[i]);
    double[] measured = banded.apply(data.measured());
    List<BandPower> bands =
        bands(
            ell,
            Vectors.of(ell.length, i -> measured[i] - noise[i]),
            banded.apply(data.sigma()),
            sky);

    ChartBuilder chart = new ChartBuilder();
    line(chart, "Best fit", Pen.POSTERIOR, ell, sky);
    line(chart, "Tensors", new Pen(Pen.VERMILION, 1, false), ell, tensors);
    line(chart, "Lensing", new Pen(Pen.GREEN, 1, false), ell, lensing);
    line(chart, "Noise", Pen.series(3, 1).dashes(), ell, noise);
    bands.forEach(band -> chart.draw(axes -> mark(axes, band)));
    if (bands.stream().anyMatch(BandPower::measured)) {
      chart.legend().dot("Data less noise, $1\\sigma$", Color.BLACK, true);
    }
    if (!bands.stream().allMatch(BandPower::measured)) {
      chart.legend().limit("$2\\sigma$ upper limit", Color.GRAY);
    }
    double[] tops = bands.stream().mapToDouble(BandPower::top).toArray();
    double low =
        Math.min(Vectors.min(tops) / 10, Math.max(Vectors.min(tops) / 300, Vectors.min(lensing)));
    double high =
        3 * Math.max(Vectors.max(sky), Math.min(Vectors.max(tops), 100 * Vectors.median(tops)));
    Scale x =
        Scale.between(
            Latex.ofMixed("multipole $\\ell$"), true, ell[0] / 1.1, ell[ell.length - 1] * 1.1);
    Scale y =
        Scale.between("\\ell(\\ell+1)\\,C_\\ell^{BB}/2\\pi\\ [\\mu\\mathrm{K}^2]", true, low, high);
    return new Sheet(List.of(chart.build("", x, y)), 1, 380, 250);
  }

  private static void line(ChartBuilder chart, String name, Pen pen, double[] ell, double[] power) {
    chart.line(pen, ell, power);
    chart.legend().line(name, pen);
  }

  /** Each band is the model at its central multipole, plus the weighted mean of the residuals. */
  private static List<BandPower> bands(
      double[] ell, double[] power, double[] sigma, double[] model) {
    List<BandPower> bands = new ArrayList<>();
    for (int from = 0; from < ell.length; ) {
      int to = Math.min(ell.length, from + (int) Math.max(1, Math.round(LOG_BAND * ell[from])));
      double weight = 0;
      double residual = 0;
      double position = 0;
      for (int i = from; i < to; i++) {
        double inverse = 1 / (sigma[i] * sigma[i]);
        weight += inverse;
        residual += inverse * (power[i] - model[i]);
        position += inverse * i;
      }
      int centre = (int) Math.round(position / weight);
      bands.add(
          new BandPower(ell[centre], model[centre] + residual / weight, 1 / Math.sqrt(weight)));
      from = to;
    }
    return bands;
  }

  private static void mark(Axes axes, BandPower band) {
    if (band.measured()) {
      axes.named("Error bar")
          .line(
              BAR,
              Vectors.filled(2, band.multipole),
              new double[] {band.power - band.sigma, band.top()});
      axes.dot(Color.BLACK, band.multipole, band.power, 1.8, true);
    } else {
      axes.limit(Color.GRAY, band.multipole, band.top());
    }
  }
}
