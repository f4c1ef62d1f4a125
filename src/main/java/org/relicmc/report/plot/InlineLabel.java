package org.relicmc.report.plot;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import org.relicmc.report.typeset.MathText;

/** A few characters inside a panel, on a pale patch that hides the line which they name. */
final class InlineLabel {
  private static final double SIZE = 8.5;

  private InlineLabel() {}

  /** Draws a text with its centre at a point, which is given in the axes' values. */
  static void draw(Axes axes, String text, double xValue, double yValue) {
    Rectangle2D area = axes.area();
    double x = area.getMinX() + area.getWidth() * axes.x().fraction(axes.x().coordinate(xValue));
    double y = area.getMaxY() - area.getHeight() * axes.y().fraction(axes.y().coordinate(yValue));
    MathText label = MathText.of(text, SIZE);
    double width = label.width() + 3;
    Pen.fill(
        axes.graphics(),
        Pen.translucent(Color.WHITE, 0.85),
        new RoundRectangle2D.Double(x - width / 2, y - 0.6 * SIZE, width, 1.2 * SIZE, 4, 4));
    label.draw(axes.graphics(), x, y, 0.5);
  }
}
