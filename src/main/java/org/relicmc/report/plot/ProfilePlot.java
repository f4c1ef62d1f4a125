package org.relicmc.report.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.relicmc.analysis.profile.ProfileResult;
import org.relicmc.inference.density.Density1D;
import org.relicmc.inference.profile.ProfileCurve;
import org.relicmc.io.text.Labels;
import org.relicmc.io.text.Latex;
import org.relicmc.numerics.Vectors;

/** A profile likelihood beside the marginal posterior and Fisher's parabola. */
public final class ProfilePlot {
  private static final Pen PROFILE = new Pen(Color.BLACK, 1.4, false);
  private static final Pen MARGINAL = new Pen(Pen.BLUE, 0.9, false);
  private static final Pen INTERVAL = new Pen(Pen.GREEN, 2.2, false);
  private static final double HIGHEST_SHOWN = 10;
  private static final int CURVE_POINTS = 300;

  private ProfilePlot() {}

  /** The figure across the rows of a profile, on a linear or a logarithmic axis. */
  public static Plot of(ProfileResult result, boolean logarithmic) {
    String caption =
        "The profile likelihood, the marginal posterior and Fisher's Gaussian, each scaled to its"
            + " peak; and below, as Δχ².";
    return new Plot("profile", caption, true, () -> sheet(result, logarithmic));
  }

  private static Figure sheet(ProfileResult result, boolean logarithmic) {
    double low = Vectors.min(result.rows().values());
    double high = Vectors.max(result.rows().values());
    Scale x = Scale.between(Labels.safe(result.axisLabel()), logarithmic, low, high);
    double[] fine = Vectors.map(Vectors.linear(x.low(), x.high(), CURVE_POINTS), x::value);
    ProfileCurve curve = result.curve();
    ChartBuilder scaled = new ChartBuilder();
    ChartBuilder rise = new ChartBuilder();
    Legend legend = rise.legend().line("Profile", PROFILE);
    Density1D density = result.marginal().density();
    if (density != null) {
      double[] values = Vectors.map(density.axis(), density.variable()::fromAxis);
      double[] relative = Vectors.times(1 / Vectors.max(density.density()), density.density());
      legend.area("Posterior", Pen.OUTER);
      scaled.named("Posterior").band(Pen.OUTER, values, new double[values.length], relative);
      scaled.named("Posterior").line(MARGINAL, values, relative);
    }
    intervals(rise, curve, ProfileCurve.THRESHOLD_68, "68%");
    intervals(rise, curve, ProfileCurve.THRESHOLD_95, "95%");
    result
        .parabola()
        .ifPresent(
            parabola -> {
              legend.line("Fisher", Pen.FISHER);
              draw(scaled.named("Fisher"), rise, Pen.FISHER, fine, Vectors.map(fine, parabola::at));
            });
    result
        .observed()
        .experiment()
        .trueValues()
        .find(result.parameter().name())
        .ifPresent(
            truth -> {
              legend.line("Injection", Pen.TRUTH);
              Stream.of(scaled, rise)
                  .forEach(
                      chart ->
                          chart.named("Injection").draw(axes -> axes.vertical(Pen.TRUTH, truth)));
            });
    legend.line("68% and 95%", INTERVAL);
    double[] drawn =
        DoubleStream.concat(Arrays.stream(fine), Arrays.stream(curve.values()))
            .filter(value -> value >= low && value <= high)
            .sorted()
            .toArray();
    double[] shown = curve.deltaChi2At(drawn);
    draw(scaled.named("Profile"), rise, PROFILE, drawn, shown);
    double least = Math.min(0, Vectors.min(shown));
    // A grid far from the best fit would otherwise leave the panel empty.
    double most =
        Vectors.min(shown) < HIGHEST_SHOWN
            ? HIGHEST_SHOWN
            : Vectors.max(Arrays.stream(shown).filter(Double::isFinite).toArray());
    Scale height = Scale.between(Latex.upright("ratio to peak"), false, 0, 1.08);
    Scale fall = Scale.between("\\Delta\\chi^2", false, least - 0.02 * (most - least), most);
    return new Sheet(
        List.of(scaled.build("", x, height), rise.build("", x, fall)), 1, 260, 110, true);
  }

  private static void draw(
      ChartBuilder scaled, ChartBuilder rise, Pen pen, double[] values, double[] deltaChi2) {
    scaled.line(pen, values, Vectors.map(deltaChi2, fall -> Math.exp(-fall / 2)));
    rise.line(pen, values, deltaChi2);
  }

  /** Draws a threshold, and a bar along it for each interval. */
  private static void intervals(
      ChartBuilder chart, ProfileCurve curve, double threshold, String name) {
    chart.horizontal(Pen.GUIDE, threshold);
    for (double[] ends : curve.intervals(threshold)) {
      chart.named(name + " interval").line(INTERVAL, ends, Vectors.filled(2, threshold));
    }
  }
}
