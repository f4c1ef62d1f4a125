package org.relicmc.report.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relicmc.analysis.forecast.Forecast;
import org.relicmc.analysis.posterior.Corner;
import org.relicmc.inference.density.Density1D;
import org.relicmc.inference.density.Density2D;
import org.relicmc.inference.density.Marginal;
import org.relicmc.inference.density.Region;
import org.relicmc.inference.density.Variable;
import org.relicmc.io.text.Labels;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.text.ConstraintText;
import org.relicmc.support.Numbers;

/** A triangle of joint and marginal densities, with the Fisher forecast and the injection. */
public final class CornerFigure implements Figure {
  private static final double LEFT = 66;
  private static final double TOP = 26;
  private static final double BOTTOM = 42;
  private static final double GAP = 5;
  private static final double NOTE_SIZE = 8.5;
  private static final double NOTE_ROW = 12;

  private final Corner corner;
  private final int count;
  private final double side;
  private final List<Scale> scales = new ArrayList<>();
  private final Legend legend = new Legend();
  private final List<String> notes = new ArrayList<>();

  /**
   * Lays out the figure.
   *
   * @param remarks lines to print below it
   */
  public CornerFigure(Corner corner, List<String> remarks) {
    this.corner = corner;
    this.count = corner.marginals().size();
    this.side = count == 1 ? 230 : count == 2 ? 175 : count <= 4 ? 145 : 125;
    for (int a = 0; a < count; a++) {
      scales.add(scale(corner.marginals().get(a), corner.truth()[a]));
    }
    legend.area("Posterior, 68%", Pen.INNER).area("Posterior, 95%", Pen.OUTER);
    if (IntStream.range(0, count).anyMatch(a -> forecastIndex(a) >= 0)) {
      legend.line(count == 1 ? "Fisher" : "Fisher, 68% and 95%", Pen.FISHER);
    }
    if (Arrays.stream(corner.truth()).anyMatch(Double::isFinite)) {
      legend.line("Injection", Pen.TRUTH);
    }
    Stream.concat(remarks.stream(), ownNotes().stream()).forEach(this::wrap);
  }

  /** The density's range, stretched to an injection that lies near it. */
  private static Scale scale(Marginal marginal, double truth) {
    Variable variable = marginal.variable();
    String label = Labels.safe(variable.label());
    Density1D density = marginal.density();
    if (density == null) {
      return Scale.between(label, false, marginal.mean(), marginal.mean());
    }
    double low = density.axis()[0];
    double high = density.axis()[density.axis().length - 1];
    double span = high - low;
    double at = variable.toAxis(truth);
    return new Scale(
        label,
        variable.logarithmic(),
        at < low && at > low - span ? at - 0.05 * span : low,
        at > high && at < high + span ? at + 0.05 * span : high);
  }

  private int forecastIndex(int a) {
    Forecast forecast = corner.forecast();
    return forecast == null ? -1 : forecast.drawable(corner.marginals().get(a).variable().name());
  }

  private List<String> ownNotes() {
    Forecast forecast = corner.forecast();
    List<String> wider = new ArrayList<>();
    List<String> away = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    List<String> injected = new ArrayList<>();
    for (int a = 0; a < count; a++) {
      Scale scale = scales.get(a);
      String label =
          "$" + scale.label().replace("\\ ", "\\,").replace(" ", "{}").replace("\\$", "") + "$";
      int k = forecastIndex(a);
      if (forecast != null && k >= 0) {
        double times = 4 * forecast.sigma(k) / (scale.high() - scale.low());
        if (times > 1) {
          wider.add(Numbers.significant(times, 2) + " in " + label);
        }
        if (Math.abs(scale.share(forecast.centre()[k]) - 0.5) > 0.5) {
          away.add(label);
        }
      } else if (forecast != null) {
        missing.add(label);
      }
      if (Math.abs(scale.share(scale.coordinate(corner.truth()[a])) - 0.5) > 0.5 + 1e-9) {
        injected.add(label);
      }
    }
    Map<String, List<String>> all = new LinkedHashMap<>();
    all.put("The Fisher ±2σ overflows the frame, by a factor of ", wider);
    all.put("The Fisher centre lies outside the frame in ", away);
    all.put("There is no Fisher Gaussian to draw for ", missing);
    all.put("The injection lies outside the frame in ", injected);
    return all.entrySet().stream()
        .filter(note -> !note.getValue().isEmpty())
        .map(note -> note.getKey() + String.join(", ", note.getValue()) + ".")
        .toList();
  }

  private void wrap(String note) {
    String line = "";
    for (String word : note.split(" ", -1)) {
      if (!line.isEmpty()
          && MathText.of(line + " " + word, NOTE_SIZE).width() > width() - LEFT - 8) {
        notes.add(line);
        line = "";
      }
      line += (line.isEmpty() ? "" : " ") + word;
    }
    notes.add(line);
  }

  private double triangle() {
    return count * (side + GAP) - GAP;
  }

  @Override
  public double width() {
    return LEFT + triangle() + 12 + (count == 1 ? legend.width() + 8 : 0);
  }

  @Override
  public double height() {
    return TOP + triangle() + BOTTOM + notes.size() * NOTE_ROW + 4;
  }

  @Override
  public void draw(Graphics2D graphics) {
    for (int row = 0; row < count; row++) {
      for (int column = 0; column <= row; column++) {
        Rectangle2D area =
            new Rectangle2D.Double(
                LEFT + column * (side + GAP), TOP + row * (side + GAP), side, side);
        Axes axes =
            new Axes(
                graphics,
                area,
                scales.get(column),
                row == column ? new Scale("", false, 0, 1.1) : scales.get(row));
        int a = column;
        int b = row;
        if (row == column) {
          axes.inside(clipped -> marginal(clipped, a));
          axes.title(
              MathText.math(
                  scales.get(a).label() + " " + ConstraintText.latex(corner.marginals().get(a)),
                  10));
        } else {
          axes.inside(clipped -> joint(clipped, a, b));
          axes.yAxis(1, column == 0, LEFT - 12);
        }
        axes.xAxis(count == 1 ? 10 : 0, row == count - 1);
      }
    }
    legend.draw(graphics, width() - legend.width() - 12, TOP + (count == 1 ? 0 : 4));
    for (int i = 0; i < notes.size(); i++) {
      MathText.of(notes.get(i), NOTE_SIZE)
          .draw(graphics, LEFT, TOP + triangle() + BOTTOM + (i + 0.4) * NOTE_ROW, 0);
    }
  }

  /**
   * Each curve is scaled to its own peak. Shading marks the equal-tailed intervals, or the limit.
   */
  private void marginal(Axes axes, int a) {
    Marginal marginal = corner.marginals().get(a);
    Density1D density = marginal.density();
    if (density == null) {
      axes.vertical(Pen.POSTERIOR, marginal.mean());
      return;
    }
    double peak = Vectors.max(density.density());
    double[] values = Vectors.map(density.axis(), marginal.variable()::fromAxis);
    double[] heights = Vectors.map(density.density(), height -> height / peak);
    double[] outer =
        switch (marginal.kind()) {
          case UPPER_LIMIT -> new double[] {values[0], marginal.quantile(0.95)};
          case LOWER_LIMIT -> new double[] {marginal.quantile(0.05), values[values.length - 1]};
          default -> new double[] {marginal.quantile(0.025), marginal.quantile(0.975)};
        };
    shade(axes, Pen.OUTER, values, heights, outer[0], outer[1]);
    if (marginal.kind() == Marginal.Kind.INTERVAL
        || marginal.kind() == Marginal.Kind.UNCONSTRAINED) {
      shade(axes, Pen.INNER, values, heights, marginal.quantile(0.16), marginal.quantile(0.84));
    }
    axes.line(Pen.POSTERIOR, values, heights);
    Forecast forecast = corner.forecast();
    int k = forecastIndex(a);
    if (forecast != null && k >= 0) {
      double centre = forecast.centre()[k];
      double sigma = forecast.sigma(k);
      double[] axis =
          Vectors.linear(
              Math.max(axes.x().low(), centre - 6 * sigma),
              Math.min(axes.x().high(), centre + 6 * sigma),
              200);
      axes.line(
          Pen.FISHER,
          Vectors.map(axis, axes.x()::value),
          Vectors.map(axis, x -> Math.exp(-Math.pow((x - centre) / sigma, 2) / 2)));
    }
    axes.vertical(Pen.TRUTH, corner.truth()[a]);
  }

  private static void shade(
      Axes axes, Color color, double[] values, double[] heights, double from, double to) {
    int[] rows =
        IntStream.range(0, values.length)
            .filter(i -> values[i] >= from && values[i] <= to)
            .toArray();
    axes.band(
        color,
        Vectors.select(values, rows),
        new double[rows.length],
        Vectors.select(heights, rows));
  }

  private void joint(Axes axes, int a, int b) {
    for (Corner.Joint joint : corner.joints()) {
      if (joint.column() == a && joint.row() == b) {
        for (int k = Density2D.MASSES.size() - 1; k >= 0; k--) {
          Region region = joint.density().region(Density2D.MASSES.get(k));
          axes.fill(k == 0 ? Pen.INNER : Pen.OUTER, region);
          axes.outline(new Pen(Pen.BLUE, 0.5, false), region);
        }
        Density2D.MASSES.forEach(
            mass ->
                corner
                    .ellipse(joint, mass)
                    .ifPresent(ellipse -> axes.outline(Pen.FISHER, ellipse)));
      }
    }
    if (corner.marginals().get(a).density() == null) {
      axes.vertical(Pen.POSTERIOR, corner.marginals().get(a).mean());
    }
    if (corner.marginals().get(b).density() == null) {
      axes.horizontal(Pen.POSTERIOR, corner.marginals().get(b).mean());
    }
    axes.vertical(Pen.TRUTH, corner.truth()[a]);
    axes.horizontal(Pen.TRUTH, corner.truth()[b]);
  }
}
