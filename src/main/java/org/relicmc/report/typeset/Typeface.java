package org.relicmc.report.typeset;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.relicmc.support.Resources;
import org.relicmc.support.RunFailure;

/**
 * DejaVu Serif comes with the program, so that a figure looks the same everywhere. The system's
 * font stands in for what it lacks, as outlines.
 */
enum Typeface {
  ROMAN("DejaVuSerif.ttf"),
  ITALIC("DejaVuSerif-Italic.ttf"),
  SYSTEM("");

  private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);
  private static final float DESIGN_SIZE = 100;
  private static final Map<Typeface, Font> FONTS = new ConcurrentHashMap<>();
  private static final Map<String, Double> ADVANCES = new ConcurrentHashMap<>();

  private final String file;

  Typeface(String file) {
    this.file = file;
  }

  static Typeface of(String text, boolean italic) {
    Typeface wanted = italic ? ITALIC : ROMAN;
    return wanted.font().canDisplayUpTo(text) < 0 ? wanted : SYSTEM;
  }

  InputStream open() {
    return new ByteArrayInputStream(Resources.bytes("/net/sf/jasperreports/fonts/dejavu/" + file));
  }

  Font font() {
    return FONTS.computeIfAbsent(
        this,
        unused -> {
          try {
            return file.isEmpty()
                ? new Font(Font.SERIF, Font.PLAIN, (int) DESIGN_SIZE)
                : Font.createFont(Font.TRUETYPE_FONT, open()).deriveFont(DESIGN_SIZE);
          } catch (IOException | FontFormatException e) {
            throw new RunFailure("cannot load the font: " + e.getMessage());
          }
        });
  }

  /** The width of a text at a size of 1. */
  double advance(String text) {
    return ADVANCES.computeIfAbsent(
        name() + text,
        unused ->
            font().createGlyphVector(CONTEXT, text).getLogicalBounds().getWidth() / DESIGN_SIZE);
  }

  /** Draws a text from the origin of some coordinates. */
  void draw(Graphics2D graphics, String text, AffineTransform transform, double points) {
    if (this != SYSTEM && graphics instanceof PdfBoxGraphics2D) {
      AffineTransform before = graphics.getTransform();
      graphics.transform(transform);
      graphics.setFont(font().deriveFont((float) points));
      graphics.drawString(text, 0f, 0f);
      graphics.setTransform(before);
    } else {
      transform.scale(points / DESIGN_SIZE, points / DESIGN_SIZE);
      graphics.fill(
          transform.createTransformedShape(font().createGlyphVector(CONTEXT, text).getOutline()));
    }
  }
}
