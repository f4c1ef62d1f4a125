package org.relicmc.report.plot;

import java.awt.Color;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.SplineBand;
import org.relicmc.inference.density.Marginal;
import org.relicmc.numerics.Table;
import org.relicmc.numerics.Vectors;
import org.relicmc.signal.SignalPart;

/**
 * A spectrum that was rebuilt through knots, with where the data limit it and where they do not.
 */
final class SplinePlot {
  private static final Color ONE_SIDED = new Color(0xFBF0D5);
  private static final Pen PRIOR = new Pen(Color.DARK_GRAY, 0.8, true);
  private static final Pen BAR = new Pen(Color.BLACK, 0.8, false);

  private SplinePlot() {}

  /** The plot, if the run fits a spectrum through knots. */
  static Optional<Plot> of(Posterior posterior) {
    List<SignalPart> parts = SplineBand.parts(posterior.experiment());
    String caption =
        "The spline's Ω(f) within its prior. Where it is shaded, the prior sets one end of the band"
            + " or both.";
    Supplier<Figure> sheet =
        () ->
            new Sheet(
                parts.stream()
                    .map(part -> chart(SplineBand.of(posterior, part), parts.size() > 1))
                    .toList(),
                1,
                380,
                230);
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of(new Plot("spline", caption, true, sheet));
  }

  private static Sheet.Chart chart(SplineBand band, boolean titled) {
    double[] hz = band.posterior().column("frequency");
    double[] knots = band.atKnots().column("frequency");
    Scale x = Scale.around(RunPlots.FREQUENCY, true, List.of(hz));
    List<double[]> shown =
        Stream.of(band.posterior(), band.prior())
            .flatMap(table -> Stream.of(table.column("q0.025"), table.column("q0.975")))
            .toList();
    Scale y = Scale.around("\\Omega_\\mathrm{GW}", true, shown);

    ChartBuilder chart = new ChartBuilder();
    chart
        .legend()
        .area("Posterior, 68%", Pen.INNER)
        .area("Posterior, 95%", Pen.OUTER)
        .line("Prior, 95%", PRIOR);
    band.truth().ifPresent(truth -> chart.legend().line("Truth", Pen.TRUTH));
    List<Marginal.Ends> kinds = band.ends().stream().flatMap(Optional::stream).toList();
    if (kinds.stream().anyMatch(Marginal.Ends::both)) {
      chart.legend().dot("Knot that the data measure, 95%", Color.BLACK, true);
    }
    if (kinds.stream().anyMatch(ends -> ends.upper() && !ends.lower())) {
      chart.legend().limit("95% upper limit", Color.BLACK);
    }
    if (kinds.stream().anyMatch(ends -> ends.lower() != ends.upper())) {
      chart.legend().area("The data limit one side", ONE_SIDED);
    }
    if (kinds.contains(Marginal.Ends.NEITHER)) {
      chart.legend().area("Only the prior limits it", Pen.SHADE);
    }
    for (int k = 0; k < knots.length; k++) {
      double[] around = {
        k == 0 ? x.value(x.low()) : Math.sqrt(knots[k - 1] * knots[k]),
        k + 1 == knots.length ? x.value(x.high()) : Math.sqrt(knots[k] * knots[k + 1])
      };
      band.ends()
          .get(k)
          .filter(ends -> !ends.both())
          .map(ends -> ends.lower() || ends.upper() ? ONE_SIDED : Pen.SHADE)
          .ifPresent(
              color ->
                  chart.band(
                      color,
                      around,
                      Vectors.filled(2, y.value(y.low())),
                      Vectors.filled(2, y.value(y.high()))));
    }
    chart.band(Pen.OUTER, hz, band.posterior().column("q0.025"), band.posterior().column("q0.975"));
    chart.band(Pen.INNER, hz, band.posterior().column("q0.16"), band.posterior().column("q0.84"));
    chart.line(PRIOR, hz, band.prior().column("q0.025"));
    chart.line(PRIOR, hz, band.prior().column("q0.975"));
    band.truth().ifPresent(truth -> chart.line(Pen.TRUTH, hz, truth));
    for (int k = 0; k < knots.length; k++) {
      mark(chart, band.atKnots(), k, band.ends().get(k).orElse(Marginal.Ends.NEITHER));
    }
    return chart.build(titled ? band.name() : "", x, y);
  }

  /** Draws a knot's interval, or its upper limit, if the data give one. */
  private static void mark(ChartBuilder chart, Table knots, int knot, Marginal.Ends ends) {
    ToDoubleFunction<String> at = column -> knots.column(column)[knot];
    double hz = at.applyAsDouble("frequency");
    if (ends.both()) {
      chart
          .named("Knot's interval")
          .line(
              BAR,
              new double[] {hz, hz},
              new double[] {at.applyAsDouble("q0.025"), at.applyAsDouble("q0.975")});
      chart.dot(Color.BLACK, hz, at.applyAsDouble("q0.5"), 1.8, true);
    } else if (ends.upper()) {
      chart.draw(axes -> axes.limit(Color.BLACK, hz, at.applyAsDouble("q0.95")));
    }
  }
}
