package org.relicmc.report.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.relicmc.report.typeset.MathText;

/**
 * Charts in a grid, each with its own axes.
 *
 * @param legendsBelow whether each legend stands below its chart, and not beside its row
 */
public record Sheet(
    List<Chart> charts, int columns, double panelWidth, double panelHeight, boolean legendsBelow)
    implements Figure {
  private static final double RIGHT = 18;
  private static final double TOP = 22;
  private static final double BOTTOM = 38;
  private static final double OVERHANG = 6;
  private static final double NARROWEST = 150;

  /** What a legend below its chart leaves free on each side. */
  private static final double LEGEND_MARGIN = 5;

  /** One pair of axes with what is drawn in it. */
  public record Chart(String title, Scale x, Scale y, Legend legend, Consumer<Axes> content) {}

  public Sheet(List<Chart> charts, int columns, double panelWidth, double panelHeight) {
    this(charts, columns, panelWidth, panelHeight, false);
  }

  /** The greatest value of a measure among the charts. */
  private double greatest(ToDoubleFunction<Chart> measure) {
    return charts.stream().mapToDouble(measure).max().orElseThrow();
  }

  private double left() {
    return 10 + greatest(chart -> Axes.labelDistance(chart.y(), panelHeight, OVERHANG));
  }

  private double legendWidth() {
    return greatest(chart -> chart.legend().width());
  }

  private double top() {
    return charts.stream().allMatch(chart -> chart.title().isEmpty()) ? 8 : TOP;
  }

  /** The width of a legend below its chart. */
  private double legendRoom() {
    return left() + panelWidth + RIGHT - 2 * LEGEND_MARGIN;
  }

  private double rowHeight() {
    double legend = legendsBelow ? greatest(chart -> chart.legend().heightIn(legendRoom())) : 0;
    return top() + panelHeight + BOTTOM + legend;
  }

  @Override
  public double width() {
    return columns * (left() + panelWidth + RIGHT) + (legendsBelow ? 0 : legendWidth() + 8);
  }

  @Override
  public double height() {
    int rows = (charts.size() + columns - 1) / columns;
    double legend = legendsBelow ? 0 : charts.get(0).legend().height();
    return Math.max(rows * rowHeight(), top() + legend) + 4;
  }

  @Override
  public Figure at(double width) {
    double margins = left() + RIGHT;
    double beside = (width - legendWidth() - 8) / columns - margins;
    boolean below = legendsBelow || beside < 0.7 * panelWidth;
    double panel = below ? Math.max(NARROWEST, width / columns - margins) : beside;
    return new Sheet(charts, columns, panel, Math.min(panelHeight, 0.8 * panel), below);
  }

  @Override
  public void draw(Graphics2D graphics, DrawnNumbers drawn) {
    double left = left();
    for (int i = 0; i < charts.size(); i++) {
      Chart chart = charts.get(i);
      int row = i / columns;
      double x = i % columns * (left + panelWidth + RIGHT) + left;
      Rectangle2D area =
          new Rectangle2D.Double(x, row * rowHeight() + top(), panelWidth, panelHeight);
      Axes axes = Axes.of(graphics, area, chart.x(), chart.y(), chart.legend(), drawn);
      axes.inside(chart.content());
      axes.xAxis(RIGHT - 2, true);
      axes.yAxis(OVERHANG, true, left - 10);
      axes.title(MathText.of(chart.title(), 10.5));
      Legend legend = chart.legend();
      if (legendsBelow) {
        legend.drawAcross(
            graphics, x - left + LEGEND_MARGIN, area.getMaxY() + BOTTOM, legendRoom());
      } else {
        legend.draw(graphics, columns * (left + panelWidth + RIGHT), area.getMinY());
      }
    }
  }
}
