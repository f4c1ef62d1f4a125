package org.relicmc.report.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers a chart's legend and its layers, the lowest first, before its scales are known. */
public final class ChartBuilder {
  private final Legend legend = new Legend();
  private final List<Consumer<Axes>> layers = new ArrayList<>();

  public Legend legend() {
    return legend;
  }

  void draw(Consumer<Axes> layer) {
    layers.add(layer);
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
