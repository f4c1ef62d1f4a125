package org.relicmc.report.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.util.List;

/** How a line is drawn. */
public record Pen(Color color, double width, boolean dashed) {
  // Okabe and Ito's colours, which stay distinct for colour-blind readers.
  static final Color BLUE = new Color(0x0072B2);
  static final Color VERMILION = new Color(0xD55E00);
  static final Color GREEN = new Color(0x009E73);
  static final Color INNER = new Color(0x3F90C4);
  static final Color OUTER = new Color(0xB9D8EC);
  static final Color SHADE = new Color(0xE2E2E2);

  static final Pen POSTERIOR = new Pen(BLUE, 1.4, false);
  static final Pen FISHER = new Pen(VERMILION, 0.9, true);
  static final Pen TRUTH = new Pen(new Color(0x222222), 0.6, false);
  public static final Pen GUIDE = new Pen(Color.GRAY, 0.6, true);

  private static final Color PURPLE = new Color(0xCC79A7);
  private static final Color ORANGE = new Color(0xE69F00);
  private static final List<Color> CYCLE =
      List.of(BLUE, VERMILION, GREEN, PURPLE, ORANGE, new Color(0x56B4E9), new Color(0x666666));

  /** The pen of one series among several; the colours come round again dashed. */
  public static Pen series(int index, double width) {
    return new Pen(CYCLE.get(index % CYCLE.size()), width, index / CYCLE.size() % 2 == 1);
  }

  static Color translucent(Color color, double opacity) {
    return new Color(color.getRed(), color.getGreen(), color.getBlue(), (int) (255 * opacity));
  }

  Pen dashes() {
    return new Pen(color, width, true);
  }

  static void fill(Graphics2D graphics, Color color, Shape shape) {
    graphics.setColor(color);
    graphics.fill(shape);
  }

  void draw(Graphics2D graphics, Shape shape) {
    apply(graphics);
    graphics.draw(shape);
  }

  void apply(Graphics2D graphics) {
    graphics.setColor(color);
    float[] dashes = dashed ? new float[] {4, 2.5f} : null;
    float miter = dashed ? 1 : 10;
    graphics.setStroke(
        new BasicStroke(
            (float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, miter, dashes, 0));
  }

  /** The fill of the 68% region of one posterior among several. */
  static Color inner(int index) {
    return translucent(series(index, 1).color, 0.55);
  }

  /** The fill of the 95% region of one posterior among several. */
  static Color outer(int index) {
    return translucent(series(index, 1).color, 0.25);
  }
}
