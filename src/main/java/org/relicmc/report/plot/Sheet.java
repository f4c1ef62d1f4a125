package org.relicmc.report.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.Consumer;

/** Charts in a grid, each with its own axes, and a legend beside the last of each row. */
public record Sheet(List<Chart> charts, int columns, double panelWidth, double panelHeight)
    implements Figure {
  private static final double LEFT = 68;
  private static final double RIGHT = 18;
  private static final double TOP = 22;
  private static final double BOTTOM = 38;

  /** One pair of axes with what is drawn in it. */
  public record Chart(String title, Scale x, Scale y, Legend legend, Consumer<Axes> content) {}

  private int rows() {
    return (charts.size() + columns - 1) / columns;
  }

  private double rowHeight() {
    return TOP + panelHeight + BOTTOM;
  }

  @Override
  public double width() {
    return columns * (LEFT + panelWidth + RIGHT)
        + charts.stream().mapToDouble(chart -> chart.legend().width()).max().orElse(0)
        + 8;
  }

  @Override
  public double height() {
    return Math.max(rows() * rowHeight(), TOP + charts.get(0).legend().height()) + 4;
  }

  @Override
  public void draw(Graphics2D graphics) {
    for (int i = 0; i < charts.size(); i++) {
      Chart chart = charts.get(i);
      int row = i / columns;
      Rectangle2D area =
          new Rectangle2D.Double(
              i % columns * (LEFT + panelWidth + RIGHT) + LEFT,
              row * rowHeight() + TOP,
              panelWidth,
              panelHeight);
      Axes axes = new Axes(graphics, area, chart.x(), chart.y());
      axes.inside(chart.content());
      axes.xAxis(RIGHT - 2, true);
      axes.yAxis(6, true, LEFT - 13);
      axes.title(MathText.of(chart.title(), 10.5));
      chart.legend().draw(graphics, columns * (LEFT + panelWidth + RIGHT), area.getMinY());
    }
  }
}
