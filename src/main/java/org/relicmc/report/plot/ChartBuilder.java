package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers a chart's legend and its layers, the lowest first, before its scales are known. */
public final class ChartBuilder {
  private final Legend legend;
  private final List<Consumer<Axes>> layers;
  private final String series;

  public ChartBuilder() {
    this(new Legend(), new ArrayList<>(), "");
  }

  private ChartBuilder(Legend legend, List<Consumer<Axes>> layers, String series) {
    this.legend = legend;
    this.layers = layers;
    this.series = series;
  }

  /** This chart, with a name for the numbers of marks that the legend does not name. */
  public ChartBuilder named(String name) {
    return new ChartBuilder(legend, layers, name);
  }

  public Legend legend() {
    return legend;
  }

  void draw(Consumer<Axes> layer) {
    layers.add(axes -> layer.accept(axes.named(series)));
  }

  void line(Pen pen, double[] xs, double[] ys) {
    draw(axes -> axes.line(pen, xs, ys));
  }

  public void horizontal(Pen pen, double y) {
    draw(axes -> axes.horizontal(pen, y));
  }

  void band(Color color, double[] xs, double[] lows, double[] highs) {
    draw(axes -> axes.band(color, xs, lows, highs));
  }

  /** Adds a disc at each point, with a radius in points. */
  void dots(Color color, double[] xs, double[] ys, double radius, boolean filled) {
    for (int i = 0; i < xs.length; i++) {
      dot(color, xs[i], ys[i], radius, filled);
    }
  }

  public void dot(Color color, double x, double y, double radius, boolean filled) {
    draw(axes -> axes.dot(color, x, y, radius, filled));
  }

  public Sheet.Chart build(String title, Scale x, Scale y) {
    return new Sheet.Chart(
        title, x, y, legend, axes -> layers.forEach(layer -> layer.accept(axes)));
  }
}
