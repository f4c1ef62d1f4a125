package org.relicmc.report.typeset;

import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.AffineTransform;

/** The system's font, which stands in for characters that DejaVu lacks. It is drawn as outlines. */
enum SystemFont implements Typeface {
  SERIF;

  private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);
  private static final int DESIGN_SIZE = 100;

  /** Whether the system has fonts, and Java the libraries to read them. */
  static final boolean EXISTS = exists();

  private static boolean exists() {
    try {
      return SERIF.advance("x") > 0;
    } catch (RuntimeException | LinkageError | InternalError e) {
      return false;
    }
  }

  private static GlyphVector glyphs(String text) {
    return new Font(Font.SERIF, Font.PLAIN, DESIGN_SIZE).createGlyphVector(CONTEXT, text);
  }

  @Override
  public double advance(String text) {
    return glyphs(text).getLogicalBounds().getWidth() / DESIGN_SIZE;
  }

  @Override
  public Shape outline(String text) {
    return AffineTransform.getScaleInstance(1.0 / DESIGN_SIZE, 1.0 / DESIGN_SIZE)
        .createTransformedShape(glyphs(text).getOutline());
  }
}
