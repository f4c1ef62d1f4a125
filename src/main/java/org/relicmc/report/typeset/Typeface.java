package org.relicmc.report.typeset;

import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;

/** The shapes and widths of characters. Lengths are for a size of 1, with y downwards. */
interface Typeface {

  /** DejaVu Serif if it has all of a text's characters, and otherwise the system's font. */
  static Typeface of(String text, boolean italic) {
    DejaVu wanted = italic ? DejaVu.ITALIC : DejaVu.ROMAN;
    return wanted.has(text) || !SystemFont.EXISTS ? wanted : SystemFont.SERIF;
  }

  /** The width of a text. */
  double advance(String text);

  /** The outline of a text that starts at the origin. */
  Shape outline(String text);

  /** Draws a text at a size in points, from the origin of some coordinates. */
  default void draw(Graphics2D graphics, String text, AffineTransform transform, double points) {
    transform.scale(points, points);
    graphics.fill(transform.createTransformedShape(outline(text)));
  }
}
