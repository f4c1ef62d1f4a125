package org.relicmc.report.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.function.Consumer;
import org.relicmc.inference.density.Box;
import org.relicmc.inference.density.Region;
import org.relicmc.numerics.Vectors;
import org.relicmc.report.plot.DrawnNumbers.Mark;
import org.relicmc.report.plot.Legend.Style;
import org.relicmc.report.typeset.MathText;

/**
 * A rectangle with two scales. Regions are given in axis coordinates, and all else in values.
 *
 * @param numbers where all that is drawn is entered
 * @param series the name under which it is entered; if empty, that of the legend's entry in its
 *     style
 */
public record Axes(
    Graphics2D graphics,
    Rectangle2D area,
    Scale x,
    Scale y,
    DrawnNumbers.Panel numbers,
    String series) {
  static final double LABEL_SIZE = 11.5;

  /**
   * Points further out than this many panel sizes are drawn there; dashing a longer line is slow.
   */
  private static final double REACH = 20;

  /** The axes of a figure's next panel. */
  static Axes of(
      Graphics2D graphics, Rectangle2D area, Scale x, Scale y, Legend legend, DrawnNumbers drawn) {
    return new Axes(graphics, area, x, y, drawn.panel(x, y, legend), "");
  }

  /** These axes, with a name for the numbers of marks that the legend does not name. */
  Axes named(String name) {
    return new Axes(graphics, area, x, y, numbers, name);
  }

  private double across(double coordinate) {
    return area.getMinX() + area.getWidth() * fraction(x, coordinate);
  }

  private double up(double coordinate) {
    return area.getMaxY() - area.getHeight() * fraction(y, coordinate);
  }

  private static double fraction(Scale scale, double coordinate) {
    return Math.max(-REACH, Math.min(REACH, scale.fraction(coordinate)));
  }

  /** Draws with everything outside the panel cut off. */
  void inside(Consumer<Axes> drawing) {
    Graphics2D clipped = (Graphics2D) graphics.create();
    clipped.clip(area);
    drawing.accept(new Axes(clipped, area, x, y, numbers, series));
    clipped.dispose();
  }

  /** A path through points, broken where one is NaN. */
  private Path2D path(double[] xs, double[] ys) {
    Path2D path = new Path2D.Double();
    boolean joined = false;
    for (int i = 0; i < xs.length; i++) {
      double px = across(x.coordinate(xs[i]));
      double py = up(y.coordinate(ys[i]));
      if (Double.isNaN(px + py)) {
        joined = false;
      } else if (joined) {
        path.lineTo(px, py);
      } else {
        path.moveTo(px, py);
        joined = true;
      }
    }
    return path;
  }

  void line(Pen pen, double[] xs, double[] ys) {
    numbers.add(series, Style.line(pen), Mark.LINE, xs, ys);
    pen.draw(graphics, path(xs, ys));
  }

  void vertical(Pen pen, double value) {
    line(pen, new double[] {value, value}, new double[] {y.value(y.low()), y.value(y.high())});
  }

  public void horizontal(Pen pen, double value) {
    line(pen, new double[] {x.value(x.low()), x.value(x.high())}, new double[] {value, value});
  }

  void band(Color color, double[] xs, double[] lows, double[] highs) {
    numbers.add(series, Style.area(color), Mark.LOWER, xs, lows);
    numbers.add(series, Style.area(color), Mark.UPPER, xs, highs);
    Pen.fill(graphics, color, path(thereAndBack(xs, xs), thereAndBack(lows, highs)));
  }

  /** Fills the area between a left and a right edge, which are given at the heights {@code ys}. */
  void sidewaysBand(Color color, double[] lefts, double[] rights, double[] ys) {
    numbers.add(series, Style.area(color), Mark.LEFT, lefts, ys);
    numbers.add(series, Style.area(color), Mark.RIGHT, rights, ys);
    Pen.fill(graphics, color, path(thereAndBack(lefts, rights), thereAndBack(ys, ys)));
  }

  private static double[] thereAndBack(double[] there, double[] back) {
    int n = there.length;
    return Vectors.of(2 * n, i -> i < n ? there[i] : back[2 * n - 1 - i]);
  }

  /** An upper limit. */
  void limit(Color color, double xValue, double yValue) {
    numbers.add(
        series, Style.limit(color), Mark.LIMIT, new double[] {xValue}, new double[] {yValue});
    arrow(graphics, color, across(x.coordinate(xValue)), up(y.coordinate(yValue)));
  }

  /** A bar with an arrow that points down from it. */
  static void arrow(Graphics2D graphics, Color color, double px, double py) {
    if (!Double.isNaN(px + py)) {
      Path2D path = new Path2D.Double();
      path.moveTo(px - 2, py);
      path.lineTo(px + 2, py);
      path.moveTo(px, py);
      path.lineTo(px, py + 7);
      path.moveTo(px - 1.6, py + 4.5);
      path.lineTo(px, py + 7);
      path.lineTo(px + 1.6, py + 4.5);
      new Pen(color, 0.7, false).draw(graphics, path);
    }
  }

  public void dot(Color color, double xValue, double yValue, double radius, boolean filled) {
    numbers.add(
        series, Style.dot(color, filled), Mark.POINT, new double[] {xValue}, new double[] {yValue});
    marker(graphics, color, across(x.coordinate(xValue)), up(y.coordinate(yValue)), radius, filled);
  }

  static void marker(
      Graphics2D graphics, Color color, double px, double py, double radius, boolean filled) {
    if (!Double.isNaN(px + py)) {
      Ellipse2D disc = new Ellipse2D.Double(px - radius, py - radius, 2 * radius, 2 * radius);
      Pen.fill(graphics, filled ? color : Color.WHITE, disc);
      if (!filled) {
        new Pen(color, 0.7, false).draw(graphics, disc);
      }
    }
  }

  /** The path of a region's part that lies near the panel, which is entered in the numbers. */
  private Path2D path(Region region, Style style) {
    double width = x.high() - x.low();
    double height = y.high() - y.low();
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    Box near = new Box(x.low() - width, x.high() + width, y.low() - height, y.high() + height);
    for (double[][] ring : region.clippedTo(near).paths()) {
      double[] xs = Vectors.of(ring.length, i -> x.value(ring[i][0]));
      numbers.add(
          series, style, Mark.OUTLINE, xs, Vectors.of(ring.length, i -> y.value(ring[i][1])));
      path.moveTo(across(ring[0][0]), up(ring[0][1]));
      Arrays.stream(ring, 1, ring.length).forEach(p -> path.lineTo(across(p[0]), up(p[1])));
      path.closePath();
    }
    return path;
  }

  /** Fills a region, and draws its edge. */
  void fill(Color color, Pen edge, Region region) {
    Path2D path = path(region, Style.area(color));
    Pen.fill(graphics, color, path);
    edge.draw(graphics, path);
  }

  void outline(Pen pen, Region region) {
    pen.draw(graphics, path(region, Style.line(pen)));
  }

  /** Draws the lower and upper edges with their ticks, and the labels below if asked. */
  void xAxis(double overhang, boolean labelled) {
    Ticks ticks = Ticks.of(x, new Ticks.Room(area.getWidth(), true, overhang));
    marks(ticks, true);
    if (labelled) {
      for (Ticks.Tick tick : ticks.major()) {
        MathText.math(tick.label(), Ticks.SIZE)
            .draw(graphics, across(tick.coordinate()), area.getMaxY() + 10, 0.5);
      }
      MathText.math(ticks.axisLabel(), LABEL_SIZE)
          .draw(graphics, area.getCenterX(), area.getMaxY() + 27, 0.5, area.getWidth() - 4, false);
    }
  }

  /** How far to the left of a panel its axis label stands, to clear the labels of the ticks. */
  static double labelDistance(Scale y, double height, double overhang) {
    return Ticks.of(y, new Ticks.Room(height, false, overhang)).widest() + 16;
  }

  /** Draws the left and right edges with their ticks, and the labels on the left if asked. */
  void yAxis(double overhang, boolean labelled, double labelDistance) {
    Ticks ticks = Ticks.of(y, new Ticks.Room(area.getHeight(), false, overhang));
    marks(ticks, false);
    if (labelled) {
      for (Ticks.Tick tick : ticks.major()) {
        MathText.math(tick.label(), Ticks.SIZE)
            .draw(
                graphics, area.getMinX() - 4, up(tick.coordinate()), 1, labelDistance - 13, false);
      }
      double left = area.getMinX() - labelDistance;
      MathText.math(ticks.axisLabel(), LABEL_SIZE)
          .draw(graphics, left, area.getCenterY(), 0.5, area.getHeight() - 4, true);
    }
  }

  private void marks(Ticks ticks, boolean horizontal) {
    new Pen(Color.BLACK, 0.7, false).draw(graphics, area);
    ticks.major().forEach(tick -> mark(tick.coordinate(), 4, horizontal));
    new Pen(Color.BLACK, 0.4, false).apply(graphics);
    Scale scale = horizontal ? x : y;
    Arrays.stream(ticks.minor())
        .filter(c -> c >= scale.low() && c <= scale.high())
        .forEach(c -> mark(c, 2, horizontal));
  }

  /** Draws a tick inwards from each of two opposite edges. */
  private void mark(double c, double length, boolean horizontal) {
    double px = across(c);
    double py = up(c);
    if (horizontal) {
      graphics.draw(new Line2D.Double(px, area.getMaxY(), px, area.getMaxY() - length));
      graphics.draw(new Line2D.Double(px, area.getMinY(), px, area.getMinY() + length));
    } else {
      graphics.draw(new Line2D.Double(area.getMinX(), py, area.getMinX() + length, py));
      graphics.draw(new Line2D.Double(area.getMaxX(), py, area.getMaxX() - length, py));
    }
  }

  void title(MathText text) {
    text.draw(graphics, area.getCenterX(), area.getMinY() - 11, 0.5, area.getWidth() - 4, false);
  }
}
